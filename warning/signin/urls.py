from django.contrib import admin
from django.urls import path

from warning.signin.views import two_step

urlpatterns = [path("account/two-step/", admin.site.admin_view(two_step), name="two-step")]
