from django.urls import path

from warning.public import alerts, signup

urlpatterns = [
    path("signup/<slug:slug>/", signup.start),
    path("signup/<slug:slug>/code/", signup.verify),
    path("signup/<slug:slug>/me/", signup.record),
    path("alerts/<slug:slug>/", alerts.page),
    path("alerts/<slug:slug>/feed.xml", alerts.feed),
]
