"""Past alerts through the real tracking and procedures, each at the time that it was sent."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any

from django.core.exceptions import ValidationError

from directory.base.errors import Conflict
from directory.models import Agency
from notifications.audience.recipients import audience_of, router_for
from notifications.compose.drafts import build
from notifications.content.wording import sms_text
from warning.procedures import authority, engine
from warning.procedures.actions.messages import Sends
from warning.procedures.actions.registry import NothingToDo, all_actions
from warning.procedures.models import Duty
from warning.weather.alerts.alert import Alert
from warning.weather.coverage import Territory
from warning.weather.models import WeatherEvent
from warning.weather.tracking.effects import Effect
from warning.weather.tracking.memory import Past
from warning.weather.tracking.receiving import effects_of

_NIGHT_FROM, _NIGHT_UNTIL = 22, 6


@dataclass
class Story:
    """One event."""

    event: WeatherEvent
    messages: int = 0
    steps: list[dict[str, Any]] = field(default_factory=list)
    people: set[int] = field(default_factory=set)
    # Those who would have been texted or called at night.
    woken: set[int] = field(default_factory=set)
    duties: dict[str, list[Duty]] = field(default_factory=lambda: defaultdict(list))
    # Whom each kind of step has told, in each round.
    told: dict[tuple[str, str], set[int]] = field(default_factory=lambda: defaultdict(set))

    def as_json(self) -> dict[str, Any]:
        event, zone = self.event, self.event.agency.zone
        return {
            "event": event.name,
            "key": event.key,
            "issued_at": event.issued_at.astimezone(zone).isoformat(),
            "ends_at": event.ends_at.astimezone(zone).isoformat(),
            "messages": self.messages,
            "people": len(self.people),
            "woken": len(self.woken),
            "steps": self.steps,
        }


def replay(agency: Agency, alerts: Iterable[Alert]) -> list[Story]:
    territory, past, stories = Territory(agency), Past(agency), dict[int, Story]()
    ours = {one.key: one for one in alerts if _may_concern(territory, one)}
    for alert in sorted(ours.values(), key=lambda one: one.sent):
        past.time = alert.sent
        for effect in effects_of(territory, alert, past):
            if effect.event:
                past.keep(effect.event, alert.key)
                story = stories.setdefault(effect.event.pk, Story(effect.event))
                story.messages += 1
                _play(story, effect, alert.sent.astimezone(agency.zone))
    return [story for story in stories.values() if story.event.round]


def _may_concern(territory: Territory, alert: Alert) -> bool:
    """A follow-up that does not name us may be the one that drops us."""
    return alert.msg_type == "Cancel" or any(
        territory.zones_in(info) or not alert.begins(info) for info in alert.infos
    )


def _play(story: Story, effect: Effect, at: datetime) -> None:
    if effect.ended or effect.shrank:
        what = effect.why if effect.ended else "Its area shrank."
        story.steps.append({"at": at.isoformat(), "step": "Stop what is unsent", "what": what})
    if trigger := effect.trigger:
        # No stored duty has this reference.
        trigger.reference, trigger.facts["link"] = "rehearsal", story.event.link
        earlier = story.duties[trigger.round]
        verdicts = engine.consider(story.event.agency, trigger, supposed=list(earlier))
        for verdict in (one for one in verdicts if one.duty):
            assert verdict.duty
            earlier.append(verdict.duty)
            if not verdict.why_not and (step := _would(story, verdict.duty, at)):
                story.steps.append({"at": at.isoformat(), "step": verdict.step.name} | step)


def _would(story: Story, duty: Duty, at: datetime) -> dict[str, Any]:
    action = all_actions().get(duty.action)
    try:
        if not isinstance(action, Sends):
            words = {"text": duty.params["text"]} if duty.params.get("text") else {}
            return {"what": engine.would(duty)} | words
        sent = build(action.draft(duty))
    except (NothingToDo, ValidationError, Conflict):
        return {} if duty.run.extends else {"what": engine.would(duty)}
    router = router_for(sent, sent.channels)
    lines = {
        person.contact_id or 0: {line[0] for line in router.route(person.points)[0]}
        for batch in audience_of(sent, sent.to, in_order=False)
        for person in batch
    }
    people = {pk for pk, channels in lines.items() if channels}
    if action.follows_area:
        told = story.told[duty.action, duty.run.round]
        people -= told
        told |= people
    if duty.run.extends and not people:
        return {}
    story.people |= people
    if not _NIGHT_UNTIL <= at.hour < _NIGHT_FROM:
        story.woken |= {pk for pk in people if lines[pk] != {"email"}}
    sent.code = "0000"
    texts = {code: sms_text(sent, code) for code in ("en", *sent.translations)}
    what = f"{authority.rehearse(duty)}To {len(people):,}, by {', '.join(sent.channels)}."
    return {"what": what, "people": len(people), "text": sent.text} | (
        {"texts": texts} if "sms" in sent.channels else {}
    )
