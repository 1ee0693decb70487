"""Taking in an alert, from whichever source."""

from collections.abc import Iterator
from typing import Any

from django.db import transaction

from directory.models import Agency
from warning.procedures import duties, engine
from warning.procedures.models import Duty
from warning.procedures.models.runs import log
from warning.weather import all_clear
from warning.weather.alerts.alert import Alert
from warning.weather.coverage import Territory
from warning.weather.models import AlertRecord
from warning.weather.tracking.blocks import blocks_of
from warning.weather.tracking.effects import Effect
from warning.weather.tracking.endings import end
from warning.weather.tracking.events import track
from warning.weather.tracking.identity import referred_to, same_name
from warning.weather.tracking.memory import Memory

FEED = "api.weather.gov"


def effects_of(
    territory: Territory, alert: Alert, memory: Memory | None = None
) -> Iterator[Effect]:
    """One at a time, since each block must see what the one before it did."""
    by_zone = any(info.vtec for info in alert.infos)
    if alert.status == "Actual" and alert.msg_type == "Cancel" and not by_zone:
        for event in referred_to(territory.agency, alert, memory):
            yield end(event, alert, "cancelled", memory=memory)
    blocks, acts = blocks_of(territory, alert), False
    for info in blocks:
        yield (effect := track(territory, alert, info, memory))
        acts = acts or effect.trigger is not None
    # An order to shelter must stop going out once an update makes it an order to evacuate.
    if acts and alert.msg_type == "Update" and not by_zone:
        for event in referred_to(territory.agency, alert, memory):
            if not any(same_name(event.name, info.event) for info in blocks):
                yield end(event, alert, "replaced", memory=memory)


def receive(territory: Territory, alert: Alert, source: Any) -> dict[str, Any]:
    """Hearing an alert again does nothing more. Returns what was done, and why."""
    agency, begun, effects = territory.agency, [], []
    with transaction.atomic():
        engine.lock_agency(agency)
        for effect in effects_of(territory, alert):
            effects.append(effect)
            begun += _apply(agency, effect, source)
        telling = [e for e in effects if e.is_news] or [e for e in effects if e.event] or effects
        why = " ".join(dict.fromkeys(e.why for e in telling)) or "It names nothing that we know of."
        event = next((effect.event for effect in telling if effect.event), None)
        acted = bool(begun) or any(effect.ended for effect in effects)
        again = AlertRecord.objects.filter(agency=agency, identifier=alert.key).exists()
        if acted or source != FEED or (event and not again):
            AlertRecord.objects.create(
                agency=agency,
                identifier=alert.key,
                name=event.name if event else alert.event,
                source=str(source),
                sent_at=alert.sent,
                acted=acted,
                why=why,
                event=event,
            )
    engine.perform_quick(begun)
    return {"id": alert.id, "event": alert.event, "acted": acted, "why": why} | {
        "reference": event.reference if event else "",
        "duties": [duty.name for duty in begun],
    }


def _apply(agency: Agency, effect: Effect, source: Any) -> list[Duty]:
    if effect.event is None:
        return []
    effect.event.save()
    reference = effect.event.reference
    if effect.ended:
        duties.stand_down(agency, reference, f"{effect.event}: {effect.why}", source)
    if effect.all_clear:
        return all_clear.offer(effect.event, source)
    if effect.shrank and effect.event.area:
        duties.narrow(agency, reference, effect.event.area)
    if effect.counties is not None:
        log(agency, reference, f"{effect.event}: {effect.why}", source)
        duties.follow_partial_ending(
            agency, reference, effect.event.ends_at, effect.counties, source
        )
    if effect.trigger is None:
        return []
    if effect.is_news:
        log(agency, reference, f"{effect.trigger.title} {effect.why}", source)
    effect.trigger.reference, effect.trigger.facts["link"] = reference, effect.event.link
    if effect.trigger.whole:
        duties.leave_dropped_places(agency, effect.trigger, source)
    return engine.begin(agency, effect.trigger, source)


def rehearse(territory: Territory, alert: Alert) -> dict[str, Any]:
    effects, steps = list(effects_of(territory, alert)), []
    for effect in effects:
        if effect.trigger and effect.event:
            effect.trigger.reference = effect.event.reference
            effect.trigger.facts["link"] = effect.event.link
            steps += engine.rehearse(territory.agency, effect.trigger)
    why = " ".join(dict.fromkeys(effect.why for effect in effects))
    return {"id": alert.id, "event": alert.event, "why": why, "steps": steps}
