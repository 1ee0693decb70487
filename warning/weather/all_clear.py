"""When a warning is cancelled, the dispatcher may tell those who were called out."""

from contextlib import suppress
from datetime import timedelta
from typing import Any

from django.db.models import QuerySet
from django.utils import timezone

from directory.base.errors import Conflict
from directory.models import Agency
from notifications.compose.followups import correct
from notifications.models import Mode, Notification
from warning.procedures.actions.registry import NothingToDo
from warning.procedures.models import Duty, Run
from warning.procedures.models.procedures import Authority
from warning.weather.alerts.standards import standard_for
from warning.weather.models import WeatherEvent
from warning.weather.standing import standing
from warning.weather.words.times import moment

ACTION = "all-clear"
_OFFERED_FOR = timedelta(minutes=30)


def _call_outs(agency: Agency, reference: str) -> QuerySet[Notification]:
    duties = Duty.objects.filter(agency=agency, run__reference=reference, action="callout")
    return Notification.objects.filter(pk__in=duties.values("notification"), corrections=None)


def offer(event: WeatherEvent, by: Any) -> list[Duty]:
    if (
        not _call_outs(event.agency, event.reference)
        .filter(deliveries__sent_at__isnull=False)
        .exists()
    ):
        return []
    run = Run.objects.create(
        agency=event.agency,
        procedure=ACTION,
        name="All-clear",
        mode=Mode.LIVE,
        # Its own, since a run that has not expired means that its warning stands.
        reference=f"{event.reference}:{ACTION}",
        title=f"The {event} was cancelled"[:300],
        started_by=str(by),
        expires_at=timezone.now() + _OFFERED_FOR,
    )
    duty = run.duties.create(
        agency=event.agency,
        name=f"Send an all-clear for the {event}"[:200],
        section="Built in",
        action=ACTION,
        authority=Authority.DISPATCHER,
    )
    return [duty]


def send(agency: Agency, reference: str) -> str:
    # A thunderstorm warning is often cancelled because a tornado warning has replaced it.
    events = standing(agency).filter(level="warning")
    if other := events.first():
        raise NothingToDo(f"A {other} stands. If it is safe, send one from the call-out itself.")
    sent, reference = [], reference.removesuffix(f":{ACTION}")
    text, spanish = _words(WeatherEvent.objects.get(pk=reference.rpartition(":")[2]))
    for call_out in _call_outs(agency, reference):
        with suppress(Conflict):  # It went to nobody.
            sent.append(str(correct(call_out, None, "all_clear", text, {"es": spanish})))
    if not sent:
        raise NothingToDo("There is nobody to tell who has not been told.")
    return f"{', '.join(sent)}."


def _words(event: WeatherEvent) -> tuple[str, str]:
    """An all-clear has the same five parts as the warning. The agency's name opens it."""
    now = timezone.now().astimezone(event.agency.zone)
    english, spanish = (moment(event.ends_at, now, language) for language in ("en", "es"))
    return (
        f"The {event} for your address was cancelled at {english}. Keep "
        "away from any damage, flood water or fallen lines.",
        f"{standard_for(event.name).name_es}: ya no rige para su domicilio desde {spanish}. "
        "Evite daños, zonas inundadas y cables sueltos.",
    )
