from django.urls import path

from directory.oncall import feeds

urlpatterns = [path("on-call/<slug:secret>.ics", feeds.serve, name="on-call-feed")]
