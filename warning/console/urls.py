from django.urls import include, path

from warning.console import boards, buttons, composing, desk, inbox, incidents, reports, watching

pages = [
    path("", desk.desk),
    path("alarms/", desk.alarms),
    path("page/", desk.page),
    path("me/", desk.mine),
    path("switch/", desk.switch),
    path("do/<slug:button>/<int:pk>/", buttons.do),
    path("inbox/", inbox.inbox),
    path("inbox/close-all/<int:newest>/", inbox.close_all),
    path("inbox/<int:pk>/<slug:button>/", inbox.do),
    path("situations/", incidents.situations),
    path("situations/<slug:slug>/", incidents.situation),
    path("log/<str:reference>/", incidents.checklist),
    path("reports/", reports.reports),
    path("report/<str:reference>/", reports.report),
    path("compose/", composing.compose),
    path("drafts/<int:pk>/", composing.confirm),
    path("sent/<int:pk>/", watching.sent),
    path("sent/<int:pk>/progress/", watching.progress),
    path("sent/<int:pk>/unreached.<slug:kind>", watching.unreached),
    path("ground/", watching.ground),
    path("sirens/", boards.sirens),
    path("bridges/", boards.bridges),
    path("eas/", boards.eas),
]
urlpatterns = [path("console/", include(pages))]
