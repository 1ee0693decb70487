import calendar
from typing import Any

from django import forms
from django.contrib import admin, messages
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils import timezone

from directory.base.admin.scoped import AgencyAdmin, AgencyFilter, AgencyInline
from directory.models import Role
from directory.oncall import roster
from directory.oncall.checks import describe_unused
from directory.oncall.models import WEEKDAYS, Duty, Member, Override, Rotation, Shift, validate_year


class DutyAdmin(AgencyAdmin):
    list_filter = [("schedule", AgencyFilter), "tier"]
    list_select_related = ["agency", "contact", "schedule"]
    search_fields = ["contact__name", "note"]
    date_hierarchy = "start"
    ordering = ["-start"]

    def get_changeform_initial_data(self, request: HttpRequest) -> dict[str, Any]:
        """A gap in the month view links here with its times."""
        initial: dict[str, Any] = super().get_changeform_initial_data(request)
        for name in ("start", "end"):
            try:
                initial[name] = forms.DateTimeField(validators=[validate_year]).clean(
                    initial.pop(name, None)
                )
            except ValidationError:
                continue
        return initial

    def response_add(self, request: HttpRequest, obj: Duty, *args: Any, **kw: Any) -> HttpResponse:
        response = super().response_add(request, obj, *args, **kw)
        if "_save" in request.POST and "schedule" in request.GET:
            page = reverse("admin:oncall_schedule_month", args=[obj.schedule_id])
            return redirect(f"{page}?month={timezone.localtime(obj.start):%Y-%m}")
        return response


@admin.register(Shift)
class ShiftAdmin(DutyAdmin):
    list_display = ["contact", "schedule", "tier", "start", "end", "calendar"]
    list_select_related = [*DutyAdmin.list_select_related, "calendar"]
    autocomplete_fields = ["contact"]

    def get_queryset(self, request: HttpRequest) -> Any:
        return (
            super()
            .get_queryset(request)
            .select_related(*self.list_select_related)
            .defer("calendar__last_good_copy")
        )

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        # The next refresh would undo the change.
        return super().has_change_permission(request) and not (obj and obj.calendar_id)

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        # Django asks this too when a shift would go with its calendar, schedule or contact.
        match = request.resolver_match
        own_page = match and (match.url_name or "").startswith("oncall_shift_")
        return self.has_change_permission(request, obj if own_page else None)


@admin.register(Override)
class OverrideAdmin(DutyAdmin):
    write_role = Role.DISPATCHER
    list_display = ["contact", "replaces", "schedule", "tier", "start", "end", "note"]
    list_select_related = [*DutyAdmin.list_select_related, "replaces"]
    fields = ["schedule", "tier", "contact", "replaces", "start", "end", "note"]
    autocomplete_fields = ["contact", "replaces"]

    def save_model(self, request: HttpRequest, obj: Override, form: Any, change: bool) -> None:
        super().save_model(request, obj, form, change)
        if roster.covers_nothing(obj):
            self.message_user(request, describe_unused(obj), messages.WARNING)


class MemberInline(AgencyInline):
    model = Member
    autocomplete_fields = ["contact"]
    min_num = 1
    extra = 2

    def get_formset(self, request: HttpRequest, obj: Any = None, **kwargs: Any) -> Any:
        return super().get_formset(request, obj, validate_min=True, **kwargs)


class RotationForm(forms.ModelForm[Rotation]):
    weekdays = forms.MultipleChoiceField(
        label="Only on",
        choices=list(zip(WEEKDAYS, calendar.day_name, strict=True)),
        required=False,
        widget=forms.CheckboxSelectMultiple,
        help_text="Check none for every day. A night belongs to the day on which it starts.",
    )


@admin.register(Rotation)
class RotationAdmin(AgencyAdmin):
    form = RotationForm
    list_display = [
        "schedule",
        "tier",
        "people",
        "length",
        "unit",
        "covers",
        "starts_on",
        "ends_on",
    ]
    list_filter = [("schedule", AgencyFilter), "tier"]
    search_fields = ["schedule__name", "members__contact__name"]
    fields = [
        "schedule",
        "tier",
        "starts_on",
        "handover_time",
        ("length", "unit"),
        "weekdays",
        ("from_time", "until_time"),
        "ends_on",
    ]
    inlines = [MemberInline]
    history_includes = ("members",)

    def save_formset(self, request: HttpRequest, form: Any, formset: Any, change: bool) -> None:
        """Someone added with no order joins the end of the line."""
        last = max(row.instance.position for row in formset.forms)
        for row in formset.extra_forms:
            if row.has_changed() and not row.instance.position:
                row.instance.position = last = last + 1
        super().save_formset(request, form, formset, change)

    def covers(self, rotation: Rotation) -> str:
        days = ", ".join(WEEKDAYS[day].title() for day in rotation.days)
        opens, closes = rotation.from_time, rotation.until_time
        hours = f", {opens:%H:%M}–{closes:%H:%M}" if opens and closes else ""
        return (days if rotation.weekdays else "Every day") + hours

    def people(self, rotation: Rotation) -> str:
        return ", ".join(map(str, rotation.members.select_related("contact")))
