from collections.abc import Iterator
from datetime import date, timedelta

from django.urls import reverse
from django.utils import timezone

from directory.base.findings import Finding, check
from directory.models import Agency
from warning.eas.area_plan.logbook import month_was_tested, untested_stations
from warning.eas.area_plan.monthly_tests import sunset_on, turn_on
from warning.eas.audio.narration import synthesizer
from warning.eas.delivery.follow_up import waiting
from warning.eas.models import AreaPlan, Line

_DAYS_OF_WARNING = 10
_NAMES_SHOWN = 8


def _plans(agency: Agency) -> Iterator[tuple[AreaPlan, date, date]]:
    """The plan, if there is one, with today and the day since which its records are kept."""
    for plan in AreaPlan.objects.filter(agency=agency):
        since = timezone.localdate(plan.kept_since, agency.zone)
        yield plan, timezone.localdate(timezone=agency.zone), since


@check
def eas_lines(agency: Agency) -> Iterator[Finding]:
    for plan, _, _ in _plans(agency):
        if not plan.primaries():
            why = f"The network “{plan.network}” has no LP-1 or LP-2 station to air EAS messages."
            yield Finding("eas-no-primary", "error", why, reverse("admin:sites_station_changelist"))
        for station in plan.primaries():
            line = Line.objects.filter(station=station).first()
            if line is None:
                why = f"{station} ({station.designation}) has no EAS line, so it gets words only."
                fix = f"{reverse('admin:eas_line_add')}?station={station.pk}"
                yield Finding("eas-line-missing", "error", why, fix)
            elif owner := line.also_rings():
                why = f"{line} will not be called: its number is also listed for {owner}."
                fix = reverse("admin:eas_line_change", args=[line.pk])
                yield Finding("eas-line-shared", "error", why, fix)


@check
def eas_means(agency: Agency) -> Iterator[Finding]:
    for plan, today, _ in _plans(agency):
        fix = reverse("admin:eas_areaplan_change", args=[plan.pk])
        if not synthesizer():
            why = "espeak-ng is not installed, so EAS audio downloads need a recording."
            yield Finding("eas-no-voice", "warning", why, fix)
        if sunset_on(agency, today) is None:
            why = "Local sunset is unknown, so monthly tests' hours are not checked. Add a county."
            fix = reverse("admin:directory_place_changelist")
            yield Finding("eas-no-sunset", "warning", why, fix)


@check
def eas_monthly_tests(agency: Agency) -> Iterator[Finding]:
    for plan, today, since in _plans(agency):
        fix, before = reverse("admin:eas_stationtest_add"), today.replace(day=1) - timedelta(days=1)
        watched = since <= before.replace(day=1) and turn_on(plan, before)
        if watched and not month_was_tested(plan, before):
            why = f"No monthly EAS test is on record for {before:%B %Y}."
            yield Finding("eas-monthly-test-missed", "warning", why, fix)
        ending = (today + timedelta(days=_DAYS_OF_WARNING)).month != today.month
        if ending and (turn := turn_on(plan, today)) and not month_was_tested(plan, today):
            why = f"{today:%B}'s EAS test is still to run, {turn.window}, by {turn.originator}."
            yield Finding("eas-monthly-test-due", "warning", why, fix)


@check
def eas_weekly_tests(agency: Agency) -> Iterator[Finding]:
    for plan, today, since in _plans(agency):
        sunday = today - timedelta(days=today.isoweekday() % 7 + 7)
        if since <= sunday and (names := [one.name for one in untested_stations(plan, sunday)]):
            shown = ", ".join(names[:_NAMES_SHOWN]) + (", …" if names[_NAMES_SHOWN:] else "")
            why = f"Stations with no EAS test on record for the week of {sunday}: {len(names)}"
            fix = reverse("admin:eas_stationtest_add")
            yield Finding("eas-weekly-test-missed", "warning", f"{why} ({shown}).", fix)


@check
def eas_undelivered(agency: Agency) -> Iterator[Finding]:
    for item in waiting(agency):
        if item.kind == "undelivered":
            fix = reverse("admin:eas_message_change", args=[item.message.pk])
            yield Finding("eas-undelivered", "error", item.text, fix)
