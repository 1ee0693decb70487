from django.urls import path

from warning.sirens import hooks

urlpatterns = [path("hooks/sirens/<slug:slug>/", hooks.report)]
