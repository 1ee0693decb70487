"""What people do about duties."""

from datetime import datetime, timedelta
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from directory.base.errors import Conflict
from directory.models import Agency, Membership, Role
from notifications.audience.finding import named_contacts
from warning.procedures import engine
from warning.procedures.actions.messages import withdraw
from warning.procedures.actions.registry import Action, all_actions
from warning.procedures.facts.conditions import unmet
from warning.procedures.facts.triggers import Trigger
from warning.procedures.models import Duty, Procedure, Run
from warning.procedures.models.procedures import Authority
from warning.procedures.models.runs import OPEN, WAITING, log

_PLACES = ("cities", "counties")
_LEFT = "left"


def waiting(agency: Agency) -> QuerySet[Duty]:
    return Duty.objects.filter(agency=agency, state__in=WAITING).select_related("run")


def _take(duty: Duty, by: Membership, *states: str) -> None:
    by.require(Role.DISPATCHER)
    duty.lock()
    if duty.state == Duty.State.AWAITING_AUTHORITY:
        duty.lapse_if_stale()
    if duty.state not in states:
        raise Conflict(f"“{duty}” is {duty.get_state_display().lower()}.")


def may_decide(duty: Duty, by: Membership) -> bool:
    """On their own authority, rather than by passing on an official's word."""
    if duty.authority != Authority.OFFICIAL or by.can(Role.APPROVER):
        return True
    officials = named_contacts(duty.agency, duty.officials, timezone.now())
    return officials.filter(pk=by.contact_id or 0).exists()


def _decider(duty: Duty, by: Membership, given_by: str) -> str:
    if given_by.strip():
        return f"{given_by.strip()[:100]}, recorded by {by}"
    if may_decide(duty, by):
        return str(by)
    raise ValidationError({"given_by": "Name the official who gave this decision."})


@transaction.atomic
def authorize(duty: Duty, by: Membership, given_by: str = "") -> None:
    _take(duty, by, Duty.State.AWAITING_AUTHORITY)
    if duty.must_act and not given_by.strip() and not may_decide(duty, by):
        # The page goes on: an official must still be found.
        grant(duty, f"{by}, as no official answered in time")
    else:
        grant(duty, _decider(duty, by, given_by))
        withdraw(duty.request)


def grant(duty: Duty, who: str) -> None:
    """Use under the duty's lock."""
    duty.state, duty.authorised_by = Duty.State.DUE, who
    duty.save()
    log(duty.agency, duty.run.reference, f"{duty}: authorized.", who)
    engine.perform_quick([duty])


@transaction.atomic
def refuse(duty: Duty, by: Membership, given_by: str = "", note: str = "") -> None:
    _take(duty, by, Duty.State.AWAITING_AUTHORITY)
    duty.move_to(Duty.State.REFUSED, note, _decider(duty, by, given_by))
    withdraw(duty.request)


@transaction.atomic
def finish(duty: Duty, by: Membership, note: str = "") -> None:
    """A failed step can be marked as done too, once it has been done by hand."""
    _take(duty, by, Duty.State.TO_DO, Duty.State.FAILED)
    duty.move_to(Duty.State.DONE, note, by)
    if minutes := duty.params.get("every_minutes"):
        due_at = timezone.now() + timedelta(minutes=minutes)
        if duty.run.expires_at is None or due_at < duty.run.expires_at:
            same = {name: getattr(duty, name) for name in ("name", "section", "action", "params")}
            duty.run.duties.create(agency=duty.agency, due_at=due_at, **same)


@transaction.atomic
def skip(duty: Duty, by: Membership, note: str = "") -> None:
    if not note.strip():
        raise ValidationError({"note": "Say why this is not being done."})
    _take(duty, by, Duty.State.TO_DO, Duty.State.FAILED)
    duty.move_to(Duty.State.SKIPPED, note, by)


@transaction.atomic
def retry(duty: Duty, by: Membership) -> None:
    _take(duty, by, Duty.State.FAILED)
    # Officials who are asked afresh get their full time again.
    late = timezone.now() - duty.due_at
    duty.due_at, duty.act_at = duty.due_at + late, duty.act_at and duty.act_at + late
    duty.move_to(Duty.State.DUE, "Trying again.", by)
    engine.perform_quick([duty])


@transaction.atomic
def stand_down(agency: Agency, reference: str, why: str, by: Any = "") -> None:
    """Stop everything that is unsent or still waiting."""
    log(agency, reference, why, by)
    _stop(Run.objects.filter(agency=agency, reference=reference), why, by)


def leave_dropped_places(agency: Agency, trigger: Trigger, by: Any = "") -> None:
    """Stop the procedures for a city or county that the warning turns out not to cover."""
    runs = Run.objects.filter(agency=agency, reference=trigger.reference).exclude(round=_LEFT)
    for procedure in Procedure.objects.filter(agency=agency, slug__in=runs.values("procedure")):
        places = {name: procedure.when[name] for name in _PLACES if name in procedure.when}
        if reason := unmet(places, trigger.facts):
            why, its = f"It no longer applies: {reason}.", runs.filter(procedure=procedure.slug)
            log(agency, trigger.reference, f"{procedure}: {why}", by)
            _stop(its, why, by)
            # Out of every round, so that it acts again if the place is covered again.
            its.update(round=_LEFT)


def narrow(agency: Agency, reference: str, area: dict[str, Any]) -> None:
    """Nothing more goes to where the warning has left, though it be yet to start."""
    runs = Run.objects.filter(agency=agency, reference=reference).exclude(area=None)
    runs.update(area=area)
    sent = Duty.objects.filter(run__in=runs, notification__isnull=False)
    for duty in sent.select_related("notification__agency").order_by("pk"):
        if action := all_actions().get(duty.action):
            action.narrow(duty, area)


def follow_partial_ending(
    agency: Agency, reference: str, ends: datetime, counties: list[str], by: Any = ""
) -> None:
    """What is left of the warning may end sooner than what was called off."""
    runs = Run.objects.filter(agency=agency, reference=reference, expires_at__gt=ends)
    sent = Duty.objects.filter(run__in=runs, notification__isnull=False).order_by("pk")
    for duty in sent.select_related("run", "agency", "notification__agency"):
        duty.run.expires_at = ends
        all_actions().get(duty.action, Action()).follow_expiry(duty, duty.params)
    runs.update(expires_at=ends)
    if counties:
        leave_dropped_places(
            agency, Trigger("weather", "", reference, "", {"counties": counties}), by
        )


def _stop(runs: QuerySet[Run], why: str, by: Any) -> None:
    for duty in Duty.objects.filter(run__in=runs):
        duty.lock()
        withdraw(duty.request)
        if duty.state in OPEN:
            duty.move_to(Duty.State.WITHDRAWN, why, by)
        elif action := all_actions().get(duty.action):
            action.stand_down(duty)
    runs.update(expires_at=timezone.now())


def stands(agency: Agency, reference: str) -> bool:
    """Whether the warning behind this reference is still in force."""
    runs = Run.objects.filter(agency=agency, reference=reference)
    return runs.filter(expires_at__gt=timezone.now()).exists()
