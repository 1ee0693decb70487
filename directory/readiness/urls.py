from django.contrib import admin
from django.http import HttpRequest, HttpResponse
from django.template.response import TemplateResponse
from django.urls import path

from directory.base.admin.scoped import member_of


def report(request: HttpRequest) -> HttpResponse:
    member_of(request)
    context = admin.site.each_context(request) | {"title": "Readiness"}
    return TemplateResponse(request, "readiness/page.html", context)


# Not under /admin/, whose last route takes every path that it does not know.
urlpatterns = [path("readiness/", admin.site.admin_view(report), name="readiness")]
