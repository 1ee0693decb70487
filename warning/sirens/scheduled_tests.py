"""Scheduled tests. One must never sound by itself in bad weather, or long after its time."""

from datetime import date, datetime, timedelta

from django.db import transaction
from django.utils import timezone

from directory.models import Agency
from notifications.models import Mode
from warning.procedures import engine
from warning.procedures.facts.triggers import Trigger
from warning.procedures.models.runs import log
from warning.sirens.models import Activation, ScheduledTest
from warning.weather.feed.polling import SILENCE, feed_age
from warning.weather.standing import standing

_TOO_LATE = timedelta(minutes=10)
_AFTER_A_REAL_ONE = timedelta(hours=2)
_TIME_TO_DECIDE = timedelta(hours=4)


def weather_of(agency: Agency) -> str:
    if standing(agency).filter(level__in=["watch", "warning"]).exists():
        return "bad"
    # A tornado can be reported, or a gas released, with no warning from the NWS.
    real = Activation.objects.filter(
        agency=agency,
        mode=Mode.LIVE,
        signal__in=[Activation.Signal.WARNING, Activation.Signal.EMERGENCY],
        due_at__gt=timezone.now() - _AFTER_A_REAL_ONE,
    )
    if real.exclude(state=Activation.State.WITHDRAWN).exists():
        return "bad"
    age = feed_age()
    return "unknown" if age is None or age > SILENCE else "fair"


def falls_on(test: ScheduledTest, day: date) -> bool:
    in_week = test.week in (0, (day.day + 6) // 7)
    return (
        day.isoweekday() == test.weekday and in_week and day.month in (test.months or [day.month])
    )


def run_due() -> None:
    for test in ScheduledTest.objects.select_related("agency"):
        now = timezone.localtime(timezone=test.agency.zone)
        due_at = datetime.combine(now.date(), test.at, now.tzinfo)
        if (
            now >= due_at
            and test.last_day != now.date()
            and (test.owed or falls_on(test, now.date()))
        ):
            _run(test, due_at)


@transaction.atomic
def _run(test: ScheduledTest, due_at: datetime) -> None:
    agency, weather = test.agency, weather_of(test.agency)
    reference, late = (
        f"siren-test:{test.slug}:{due_at:%Y-%m-%d}",
        timezone.now() - due_at > _TOO_LATE,
    )
    test.last_day, test.owed = due_at.date(), test.postpone and (late or weather == "bad")
    test.save(update_fields=["last_day", "owed"])
    if late or test.owed:
        why = "we were not running at its time" if late else "the weather is bad"
        log(agency, reference, f"{test} is {'postponed' if test.owed else 'missed'}: {why}.")
        return
    facts = {"test": test.slug, "weather": weather, "summary": f"{test}. Weather: {weather}."}
    ends = due_at + _TIME_TO_DECIDE
    engine.fire(
        agency, Trigger("siren-test", Mode.LIVE, reference, test.name, facts, expires_at=ends)
    )
