from django.urls import path

from warning.operations.metrics import metrics

urlpatterns = [path("metrics", metrics)]
