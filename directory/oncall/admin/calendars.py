from typing import Any

from django import forms
from django.contrib import admin, messages
from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.http import HttpRequest
from django.urls import reverse
from django.utils.html import format_html, format_html_join

from directory.base.admin.scoped import AgencyAdmin, AgencyFilter
from directory.base.turns import in_turn
from directory.oncall.calendars import importing
from directory.oncall.calendars.fetching import read_url
from directory.oncall.models import Calendar, Feed


class CalendarForm(forms.ModelForm[Calendar]):
    address = forms.CharField(
        required=False,
        max_length=2000,
        help_text="Google’s “secret address in iCal format”, Outlook’s published ICS link or "
        "Apple’s public calendar link. It is read every 15 minutes, and never shown again.",
    )
    file = forms.FileField(required=False, help_text="Or an .ics file, of at most 5 MB.")

    def clean(self) -> None:
        super().clean()
        if self.errors:
            return
        given, calendar = self.cleaned_data, self.instance
        address, file = given["address"], given["file"]
        if (address and file) or not (address or file or calendar.pk):
            raise ValidationError("Give an address or a file, but not both.")
        calendar.tier = given["tier"]
        calendar.schedule = given.get("schedule") or calendar.schedule
        try:
            if address or file:
                calendar.url = address and str(read_url(address))
            self.draft = importing.prepare(calendar, file)
        except ValidationError as error:
            self.add_error("file" if file else "address", error)


@admin.register(Calendar)
class CalendarAdmin(AgencyAdmin):
    lengthy = True  # It downloads.
    form = CalendarForm
    list_display = ["name", "schedule", "tier", "source", "read_at", "state"]
    list_filter = [("schedule", AgencyFilter), "tier"]
    search_fields = ["name"]
    actions = ["refresh"]

    def get_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        sources = ["address", "file"] if self.has_change_permission(request) else []
        return [*self.get_readonly_fields(request, obj)[1:], "schedule", "name", "tier", *sources]

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        return ["schedule", "source", "read_at", "state", "to_mend"] if obj else []

    def source(self, calendar: Calendar) -> str:
        return calendar.host or "A file"

    def state(self, calendar: Calendar) -> str:
        if calendar.error:
            return f"Broken: {calendar.error} The last good copy is in use."
        titles = len(importing.to_review(calendar))
        return f"Shifts: {calendar.shifts.count()}. Titles to review: {titles}."

    @admin.display(description="Report")
    def to_mend(self, calendar: Calendar) -> str:
        lines = [(problem,) for problem in importing.problems(calendar)]
        return format_html("{}{}", _review_link(calendar), format_html_join("", "<p>{}</p>", lines))

    def save_model(self, request: HttpRequest, obj: Calendar, form: Any, change: bool) -> None:
        importing.store(obj, form.draft)
        self._report(request, obj)

    def delete_queryset(self, request: HttpRequest, queryset: QuerySet[Calendar]) -> None:
        for calendar in queryset:
            with in_turn():
                calendar.delete()

    @admin.action(description="Read the selected calendars now", permissions=["change"])
    def refresh(self, request: HttpRequest, rows: QuerySet[Calendar]) -> None:
        for calendar in rows:
            importing.refresh(calendar)
            self._report(request, calendar)

    def _report(self, request: HttpRequest, calendar: Calendar) -> None:
        level = messages.ERROR if calendar.error else messages.INFO
        self.message_user(request, f"{calendar}: {self.state(calendar)}", level)
        for problem in importing.problems(calendar)[:10]:
            self.message_user(request, problem, messages.WARNING)
        if calendar.unmatched:
            self.message_user(request, _review_link(calendar), messages.WARNING)


def _review_link(calendar: Calendar) -> str:
    page = reverse("admin:oncall_schedule_titles", args=[calendar.schedule_id])
    return format_html('<a href="{}">Review titles</a>', page)


@admin.register(Feed)
class FeedAdmin(AgencyAdmin):
    list_display = ["__str__", "issued_at"]
    list_select_related = ["schedule", "contact"]
    search_fields = ["schedule__name", "contact__name"]
    autocomplete_fields = ["contact"]
    actions = ["reset"]

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        return ["schedule", "contact", "address", "issued_at"] if obj else []

    def address(self, feed: Feed) -> str:
        return format_html(
            '<code>{}</code><p><a href="webcal:{}">Open in a calendar app</a>. '
            "Anyone who has this address can read these shifts.</p>",
            feed.url,
            feed.url.partition(":")[2],
        )

    @admin.action(description="Reset the selected feeds’ addresses", permissions=["change"])
    def reset(self, request: HttpRequest, rows: QuerySet[Feed]) -> None:
        for feed in rows:
            feed.reset()
        self.message_user(request, "The old addresses no longer work.")
