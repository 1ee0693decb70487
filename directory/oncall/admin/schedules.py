from datetime import date, timedelta
from typing import Any

from django import forms
from django.contrib import admin, messages
from django.core.exceptions import ValidationError
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.template.response import TemplateResponse
from django.urls import path, reverse
from django.utils import timezone
from django.utils.dateformat import format as format_date
from django.utils.html import format_html
from django.views.decorators.http import require_POST

from directory.base.admin.scoped import AgencyAdmin, has_role, member_of
from directory.models import Role
from directory.oncall import roster, swaps
from directory.oncall.admin import month, titles
from directory.oncall.calendars.importing import to_review
from directory.oncall.models import Feed, Schedule, Tier, validate_year
from directory.oncall.spans import Span


class SwapForm(forms.Form):
    first = forms.ChoiceField(label="This turn")
    second = forms.ChoiceField(label="Is traded for")

    def __init__(self, schedule: Schedule, data: Any) -> None:
        super().__init__(data)
        now = timezone.now()
        turns = swaps.whole_turns(roster.spans(schedule, now, now + roster.HORIZON))
        # Keyed by its end, since the start of the present turn moves with the clock.
        keys = [f"{s.contact.pk} {s.tier} {s.end.timestamp():.0f}" for *_, s in turns]
        self.spans = {key: parts[-1] for key, parts in zip(keys, turns, strict=True)}
        choices = [("", "Choose a turn"), *zip(keys, map(_label, turns), strict=True)]
        for name in ("first", "second"):
            self.fields[name] = forms.ChoiceField(choices=choices, label=self.fields[name].label)

    def turns(self) -> list[swaps.Turn]:
        spans = [self.spans[self.cleaned_data[name]] for name in ("first", "second")]
        return [(span.contact, span.end - timedelta.resolution) for span in spans]

    def tier(self) -> str | None:
        tiers = {self.spans[key].tier for key in self.cleaned_data.values()}
        return tiers.pop() if len(tiers) == 1 else None


def _label(parts: list[Span]) -> str:
    first, last = parts[0], parts[-1]
    start, end = (
        format_date(timezone.localtime(at), "D M j, H:i") for at in (first.start, last.end)
    )
    shifts = f", {len(parts)} shifts" if len(parts) > 1 else ""
    return f"{start} to {end}: {first.contact} ({first.tier}{shifts})"


@admin.register(Schedule)
class ScheduleAdmin(AgencyAdmin):
    list_display = ["name", "slug", "primary_now", "backup_now", "month_view"]
    search_fields = ["name", "slug"]
    fields = ["name", "slug"]
    prepopulated_fields = {"slug": ["name"]}
    change_form_template = "oncall/schedule.html"

    def primary_now(self, schedule: Schedule) -> str:
        return ", ".join(map(str, roster.on_call(schedule, timezone.now()))) or "Nobody"

    def backup_now(self, schedule: Schedule) -> str:
        return (
            ", ".join(map(str, roster.on_call(schedule, timezone.now(), Tier.BACKUP))) or "Nobody"
        )

    def month_view(self, schedule: Schedule) -> str:
        page = reverse("admin:oncall_schedule_month", args=[schedule.pk])
        return format_html('<a href="{}">Month view</a>', page)

    def get_urls(self) -> list[Any]:
        views = {
            "month": self.show_month,
            "swap": self.swap,
            "titles": self.review_titles,
            "feed": require_POST(self.feed),
        }
        own = [
            path(
                f"<int:pk>/{name}/",
                self.admin_site.admin_view(view),
                name=f"oncall_schedule_{name}",
            )
            for name, view in views.items()
        ]
        return [*own, *super().get_urls()]

    def _schedule(self, request: HttpRequest, pk: int, role: str = Role.VIEWER) -> Schedule:
        member_of(request, role)
        schedule: Schedule | None = self.get_object(request, str(pk))
        if schedule is None:
            raise Http404
        return schedule

    def _page(self, request: HttpRequest, template: str, **context: Any) -> HttpResponse:
        context |= self.admin_site.each_context(request) | {"opts": self.opts}
        return TemplateResponse(request, f"oncall/{template}.html", context)

    def show_month(self, request: HttpRequest, pk: int) -> HttpResponse:
        schedule, today = self._schedule(request, pk), timezone.localdate()
        try:
            first = date.fromisoformat(f"{request.GET.get('month') or f'{today:%Y-%m}'}-01")
            validate_year(first)
        except (ValueError, ValidationError):
            messages.error(request, "Give the month like 2027-03.")
            first = today.replace(day=1)
        calendars = schedule.calendars.defer("last_good_copy")
        return self._page(
            request,
            "month",
            title=f"{schedule}: {format_date(first, 'F Y')}",
            schedule=schedule,
            weeks=month.weeks(schedule, first),
            month=first,
            earlier=first - timedelta(days=1),
            later=first + timedelta(days=31),
            today=today,
            to_review={entry["summary"] for one in calendars for entry in to_review(one)},
            has_calendars=bool(calendars),
            may_edit=has_role(request, Role.ADMIN),
            may_override=has_role(request, Role.DISPATCHER),
        )

    def swap(self, request: HttpRequest, pk: int) -> HttpResponse:
        schedule = self._schedule(request, pk, Role.DISPATCHER)
        form = SwapForm(schedule, request.POST or None)
        if form.is_valid():
            first, second = form.turns()
            try:
                swaps.swap(schedule, first, second, form.tier())
            except ValidationError as error:
                form.add_error(None, error)
            else:
                messages.success(request, f"{first[0]} and {second[0]} have swapped.")
                return redirect("admin:oncall_schedule_month", pk)
        return self._page(request, "swap", title="Swap two turns", schedule=schedule, form=form)

    def review_titles(self, request: HttpRequest, pk: int) -> HttpResponse:
        if request.method == "POST":
            schedule = self._schedule(request, pk, Role.ADMIN)
            try:
                messages.success(request, titles.settle(schedule, request.POST))
            except ValidationError as error:
                messages.error(request, " ".join(error.messages))
            return redirect("admin:oncall_schedule_titles", pk)
        schedule = self._schedule(request, pk)
        return self._page(
            request,
            "titles",
            title="Review titles",
            schedule=schedule,
            may_edit=has_role(request, Role.ADMIN),
            **titles.context(schedule),
        )

    def feed(self, request: HttpRequest, pk: int) -> HttpResponse:
        """Anyone who may see the schedule may have it, or their own part of it, on their phone."""
        schedule, member = self._schedule(request, pk), member_of(request)
        if "mine" in request.POST and member.contact:
            feed, _ = Feed.objects.get_or_create(agency=member.agency, contact=member.contact)
        else:
            feed, _ = Feed.objects.get_or_create(agency=member.agency, schedule=schedule)
        return redirect("admin:oncall_feed_change", feed.pk)
