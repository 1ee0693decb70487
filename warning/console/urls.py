from django.urls import include, path

from warning.console import (
    boards,
    buttons,
    desk,
    inbox,
    incidents,
    maps,
    reports,
    swapping,
    watching,
    zones,
)
from warning.console.composing import confirming
from warning.console.composing import views as composing

pages = [
    path("", desk.desk),
    path("alarms/", desk.alarms),
    path("page/", desk.page),
    path("me/", desk.mine),
    path("me/swap/<int:pk>/<slug:tier>/", swapping.ask),
    path("me/swaps/<int:pk>/", swapping.answer),
    path("switch/", desk.switch),
    path("do/<slug:button>/<int:pk>/", buttons.do),
    path("inbox/", inbox.inbox),
    path("inbox/close-all/<int:newest>/", inbox.close_all),
    path("inbox/<int:pk>/<slug:button>/", inbox.do),
    path("situations/", incidents.situations),
    path("situations/<slug:slug>/", incidents.situation),
    path("log/<str:reference>/", incidents.checklist),
    path("log/<str:reference>/note/", incidents.note),
    path("reports/", reports.reports),
    path("report/<str:reference>/", reports.report),
    path("compose/", composing.compose),
    path("drafts/<int:pk>/", confirming.confirm),
    path("locate/", composing.locate),
    path("sent/<int:pk>/update/", composing.compose),
    path("sent/<int:pk>/correct/", composing.correct),
    path("sent/<int:pk>/", watching.sent),
    path("sent/<int:pk>/progress/", watching.progress),
    path("sent/<int:pk>/unreached.<slug:kind>", watching.unreached),
    path("ground/", maps.ground),
    path("roads/<int:zoom>/<int:column>/<int:row>.svg", maps.tile),
    path("zones/", zones.board),
    path("zones/<int:pk>/review/", zones.review),
    path("sirens/", boards.sirens),
    path("bridges/", boards.bridges),
    path("eas/", boards.eas),
    path("eas/<int:pk>/", boards.change_eas),
]
urlpatterns = [path("console/", include(pages))]
