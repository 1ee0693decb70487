"""From a trigger to duties, and performing them."""

import logging
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import timedelta
from typing import Any

from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.utils import timezone

from directory.base.errors import OUTAGES, Conflict, describe
from directory.base.locks import hold_briefly, long_write
from directory.models import Agency
from notifications.alarms.kinds import AlarmKind
from notifications.alarms.raising import Cause, raise_alarms
from notifications.models import Mode
from warning.procedures import authority
from warning.procedures.actions.messages import tell_fallback_group
from warning.procedures.actions.registry import Action, NothingToDo, all_actions
from warning.procedures.facts.conditions import unmet
from warning.procedures.facts.triggers import Trigger
from warning.procedures.models import Duty, Procedure, Run, Step
from warning.procedures.models.procedures import Authority

logger = logging.getLogger(__name__)

STEP_FAILED = AlarmKind("step-failed", "Do it by hand now, or try it again from the checklist.")


@dataclass
class Verdict:
    """What a trigger means for one step: a duty, and any reason for it not to act."""

    procedure: Procedure
    step: Step
    duty: Duty | None = None
    why_not: str = ""


def consider(
    agency: Agency, trigger: Trigger, by: Any = "", supposed: Iterable[Duty] = ()
) -> Iterator[Verdict]:
    """Stores nothing. A rehearsal gives the duties that it `supposed` earlier in the round."""
    earlier = Duty.objects.filter(
        agency=agency, run__reference=trigger.reference, run__round=trigger.round
    ).exclude(replaced=True)
    made = list(earlier.values_list("run__procedure", "name", "action", "params"))
    made += [(one.run.procedure, one.name, one.action, one.params) for one in supposed]
    before = {(procedure, name) for procedure, name, *_ in made}
    planned = [(action, params) for *_, action, params in made]
    procedures = Procedure.objects.filter(agency=agency, trigger=trigger.kind)
    for procedure in procedures.prefetch_related("steps"):
        runs = {again: _run(procedure, trigger, again, by) for again in (False, True)}
        for step in procedure.steps.all():
            again, action = (procedure.slug, step.name) in before, all_actions().get(step.action)
            params = (action or Action()).fill(step.params, trigger)
            if not (procedure.enabled and step.enabled):
                why_not = "It is switched off."
            elif reason := unmet(procedure.when, trigger.facts) or unmet(step.when, trigger.facts):
                why_not = f"It does not apply: {reason}."
            elif trigger.staff_only and not (action and action.for_staff):
                why_not = "It names our area, but its polygon covers none of it."
            elif again:
                follows = trigger.grew and action and action.follows_area
                why_not = "" if follows else "It has already acted on this."
            else:
                why_not = ""
            duty = None if why_not else _duty(runs[again], step, params)
            if duty and trigger.area_due and action and action.follows_area:
                duty.due_at, duty.awaits_area = trigger.area_due, True
                duty.outcome = "It waits a little for the warning's own area."
            if duty and not again and (step.action, params) in planned:
                # Kept, so that it does not act later, when an update changes the words.
                duty.state, duty.awaits_area = Duty.State.SKIPPED, False
                duty.outcome = why_not = "Another step does the same."
            elif duty:
                planned.append((step.action, params))
            yield Verdict(procedure, step, duty, why_not)


def _run(procedure: Procedure, trigger: Trigger, extends: bool, by: Any) -> Run:
    return Run(
        agency=procedure.agency,
        procedure=procedure.slug,
        name=procedure.name,
        mode=trigger.mode,
        reference=trigger.reference,
        round=trigger.round,
        title=trigger.title[:300],
        facts=trigger.facts,
        area=trigger.area,
        extends=extends,
        started_by=str(by or ""),
        expires_at=trigger.expires_at,
    )


def _duty(run: Run, step: Step, params: Any) -> Duty:
    copied = ("name", "section", "action", "authority", "officials")
    duty = Duty(agency=run.agency, run=run, params=params, **{n: getattr(step, n) for n in copied})
    if step.act_after is not None:
        duty.act_at = timezone.now() + timedelta(seconds=step.act_after)
    return duty


@transaction.atomic
def begin(agency: Agency, trigger: Trigger, by: Any = "") -> list[Duty]:
    """Store the duties. If we die before `perform`, a scheduled job finishes them."""
    lock_agency(agency)
    follow_expiry(agency, trigger)
    if not trigger.rough:
        _drop_held(agency, trigger)
    duties = [verdict.duty for verdict in consider(agency, trigger, by) if verdict.duty]
    for duty in duties:
        if duty.run.pk is None:
            duty.run.save()
        duty.save()
    return duties


def follow_expiry(agency: Agency, trigger: Trigger) -> None:
    """What is still going out lasts as long as its warning, and says how long that is."""
    runs = Run.objects.filter(agency=agency, reference=trigger.reference, round=trigger.round)
    moved = list(runs.exclude(expires_at=trigger.expires_at).values_list("pk", flat=True))
    runs.update(expires_at=trigger.expires_at)
    sent = Duty.objects.filter(
        run__in=moved if trigger.expires_at else [], notification__isnull=False
    )
    for duty in sent.select_related("run", "agency", "notification__agency").order_by("pk"):
        steps = Step.objects.filter(procedure__agency=agency, procedure__slug=duty.run.procedure)
        step = steps.filter(name=duty.name, action=duty.action).first()
        if action := all_actions().get(duty.action):
            action.follow_expiry(duty, action.fill(step.params, trigger) if step else duty.params)


def _drop_held(agency: Agency, trigger: Trigger) -> None:
    """They are made again, with the better area and words."""
    held = Duty.objects.filter(agency=agency, run__reference=trigger.reference, awaits_area=True)
    for duty in held:
        duty.lock()
        if duty.state == Duty.State.DUE:
            duty.replaced = True
            why = "The warning's own area came in time, and is used instead."
            duty.move_to(Duty.State.WITHDRAWN, why)


def lock_agency(agency: Agency) -> None:
    """So that the same news from two sources at once acts once."""
    hold_briefly()
    list(Agency.objects.select_for_update(no_key=True).filter(pk=agency.pk).values("pk"))


def fire(agency: Agency, trigger: Trigger, by: Any = "") -> list[Duty]:
    duties = begin(agency, trigger, by)
    perform_quick(duties)
    return duties


def is_slow(duty: Duty) -> bool:
    action = all_actions().get(duty.action)
    return bool(action and action.slow)


def perform_quick(duties: list[Duty]) -> None:
    for duty in duties:
        if not is_slow(duty):
            perform(duty)


@transaction.atomic
def perform(duty: Duty) -> None:
    """One duty, on its own: whatever goes wrong, it holds up no other."""
    duty.lock()
    if duty.state != Duty.State.DUE or duty.due_at > timezone.now():
        return
    try:
        with long_write():
            _perform(duty)
    except NothingToDo as reason:
        duty.move_to(Duty.State.SKIPPED, str(reason))
    except OUTAGES:
        raise
    except Exception as error:
        why = describe(error)
        if not isinstance(error, ValidationError | Conflict | PermissionDenied):
            logger.exception("Duty %s met a fault of ours", duty.pk)
            why = "A fault in Warning Point; see its log."
        duty.refresh_from_db()
        duty.move_to(Duty.State.FAILED, why)
        words = f"FAILED: {duty.name}, for {duty.run.title}. {duty.outcome}"
        if duty.run.mode == Mode.LIVE:
            raise_alarms([Cause(STEP_FAILED, duty.agency_id, words, str(duty.pk), past=True)])
        else:
            tell_fallback_group(duty.agency, duty.run.mode, duty.run.reference, words)


def _perform(duty: Duty) -> None:
    if duty.run.expires_at and duty.run.expires_at <= timezone.now():
        raise NothingToDo("Its time has passed.")
    if duty.authority != Authority.AUTOMATIC and not duty.authorised_by:
        duty.move_to(Duty.State.AWAITING_AUTHORITY, authority.ask(duty))
        return
    action = all_actions()[duty.action]
    duty.move_to(action.leaves, action.perform(duty), duty.authorised_by)


def rehearse(agency: Agency, trigger: Trigger) -> list[dict[str, Any]]:
    """What each step would do, to whom, and why. Nothing is sent or stored."""
    return [
        {
            "procedure": verdict.procedure.name,
            "step": verdict.step.name,
            "section": verdict.step.section,
            "action": verdict.step.action,
            "authority": verdict.step.authority,
            "applies": not verdict.why_not,
            "what": verdict.why_not or (verdict.duty and would(verdict.duty)),
        }
        for verdict in consider(agency, trigger)
    ]


def would(duty: Duty) -> str:
    try:
        return authority.rehearse(duty) + all_actions()[duty.action].rehearse(duty)
    except NothingToDo as reason:
        return f"Nothing: {reason}"
    except (ValidationError, Conflict) as error:
        return f"It would fail: {describe(error)}"
