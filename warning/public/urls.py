from django.urls import path

from warning.public import alerts, policies, signup

urlpatterns = [
    path("signup/<slug:slug>/", signup.start),
    path("signup/<slug:slug>/code/", signup.verify),
    path("signup/<slug:slug>/me/", signup.record),
    path("signup/<slug:slug>/terms/", policies.page, {"name": "terms"}),
    path("signup/<slug:slug>/privacy/", policies.page, {"name": "privacy"}),
    path("alerts/<slug:slug>/", alerts.page),
    path("alerts/<slug:slug>/feed.xml", alerts.feed),
    path("alerts/<slug:slug>/feed.geojson", alerts.geojson),
    path("alerts/<slug:slug>/map.svg", alerts.drawing),
    path("map/<slug:slug>/<int:zoom>/<int:column>/<int:row>.svg", alerts.tile),
    path("w/<int:pk>", alerts.weather),
]
