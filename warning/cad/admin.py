from typing import Any

from django.contrib import admin
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.template.response import TemplateResponse
from django.urls import path, reverse
from django.utils.html import format_html

from directory.base.admin.scoped import AgencyAdmin, ReadOnly, member_of
from directory.models import Role
from notifications.mail.letters import html_to_text
from warning.cad import reporting
from warning.cad.admin_pages import teach, unmatched_natures
from warning.cad.mailboxes import fields_of
from warning.cad.models import Incident, Layout, Source, Synonym, UnmatchedNature
from warning.cad.natures import open_to_general_words, topic_of


@admin.register(Incident)
class IncidentAdmin(ReadOnly, AgencyAdmin):
    list_display = ["created_at", "mode", "number", "__str__", "facility"]
    list_filter = ["mode", "unread"]
    search_fields = ["number", "nature", "address", "text"]


@admin.register(Source)
class SourceAdmin(AgencyAdmin):
    read_role = Role.ADMIN  # Whoever knows the address can page.
    list_display = ["name", "mode", "trial"]
    readonly_fields = ["send_to", "trial"]
    search_fields = ["name"]

    def send_to(self, source: Source) -> str:
        if not source.pk:
            return "Shown once this is saved."
        return source.address or "The operator must first set EMAIL_INBOUND."

    @admin.display(description="Try it")
    def trial(self, source: Source) -> str:
        if not source.pk:
            return "-"
        url = reverse("admin:cad_source_try", args=[source.pk])
        return format_html('<a href="{}">Try it on a pasted message</a>', url)

    def get_urls(self) -> list[Any]:
        view = self.admin_site.admin_view(self.try_view)
        return [path("<int:pk>/try/", view, name="cad_source_try"), *super().get_urls()]

    def try_view(self, request: HttpRequest, pk: int) -> HttpResponse:
        agency = member_of(request, Role.ADMIN).agency
        source = get_object_or_404(self.get_queryset(request), pk=pk)
        subject, body = (request.POST.get(n, "").replace("\0", "") for n in ("subject", "body"))
        context: dict[str, Any] = {"title": f"Try {source}", "subject": subject, "body": body}
        if body:
            fields = fields_of(source, subject, html_to_text(body) if "</" in body else body)
            steps = [one for one in reporting.rehearse(agency, fields, source) if one["applies"]]
            context |= {"fields": fields, "steps": steps}
        return TemplateResponse(
            request, "cad/try.html", self.admin_site.each_context(request) | context
        )


@admin.register(Layout)
class LayoutAdmin(AgencyAdmin):
    list_display = ["name"]
    search_fields = ["name"]

    def add_view(self, request: HttpRequest, form_url: str = "", extra_context: Any = None) -> Any:
        return teach(self, request)


@admin.register(Synonym)
class SynonymAdmin(AgencyAdmin):
    list_display = ["words", "scope", "situation", "facility", "routine"]
    list_select_related = ["situation", "facility"]
    list_filter = ["routine"]
    search_fields = ["words", "situation__name", "facility__name"]
    change_list_template = "cad/synonyms.html"

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        general = [(one, topic_of(one)) for one in open_to_general_words(member_of(request).agency)]
        return super().changelist_view(request, {"general": general})


@admin.register(UnmatchedNature)
class UnmatchedNatureAdmin(ReadOnly, AgencyAdmin):
    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        return unmatched_natures(self, request)
