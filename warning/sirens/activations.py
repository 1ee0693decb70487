"""Asking for the sirens, and what people then say about it."""

from datetime import timedelta
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from directory.base.errors import Conflict
from directory.models import Agency, Membership, Role
from notifications.content.sentences import ended
from notifications.models import Mode
from warning.procedures import duties, engine
from warning.procedures.facts.triggers import Trigger
from warning.procedures.models import Run
from warning.procedures.models.runs import log
from warning.sirens.models import Activation, Siren, SirenSystem

State, Signal = Activation.State, Activation.Signal
UNSOUNDED = (State.DUE, State.MANUAL)
ALERTS = (Signal.WARNING, Signal.EMERGENCY)


def system_of(agency: Agency) -> SirenSystem:
    return SirenSystem.objects.filter(agency=agency).first() or SirenSystem(agency=agency)


def waiting(agency: Agency) -> QuerySet[Activation]:
    return Activation.objects.filter(agency=agency, state=State.MANUAL)


def note(activation: Activation, words: str, by: Any = "") -> None:
    log(activation.agency, activation.reference, f"Sirens ({activation}): {words}", by)


def has_ended(activation: Activation) -> bool:
    """Whether the warning behind it has ended, or its incident been closed."""
    runs = Run.objects.filter(agency=activation.agency, reference=activation.reference)
    # An incident that was closed and has flared up again has runs of both kinds.
    has_an_end = runs.exists() and not runs.filter(expires_at=None).exists()
    return has_an_end and not duties.stands(activation.agency, activation.reference)


def check_sites(agency: Agency, sites: list[int]) -> None:
    known = Siren.objects.filter(agency=agency).values_list("number", flat=True)
    if unknown := sorted(set(sites) - set(known)):
        raise ValidationError({"sites": f"There is no siren {unknown[0]}."})


def order(
    agency: Agency, mode: str, signal: str, reason: str, by: Any = "", **fields: Any
) -> Activation:
    """A scheduled job passes it to the controller, or to the dispatcher, within a second."""
    check_sites(agency, fields.get("sites", []))
    if mode == Mode.LIVE and signal in ALERTS:
        # A cancel that is still being tried would silence it, and a test would belie it.
        lesser = Activation.objects.filter(agency=agency, signal__in=[Signal.TEST, Signal.CANCEL])
        withdraw(lesser, why="withdrawn, as there is a warning.")
        _stop_silencing(lesser, "There is a new warning, so the sirens must not be silenced.")
    activation = Activation.objects.create(
        agency=agency, mode=mode, signal=signal, reason=reason[:300], **fields
    )
    activation.reference = activation.reference or f"sirens:{activation.pk}"
    if mode == Mode.DRILL:
        activation.state = State.WITHDRAWN
    activation.save()
    note(
        activation,
        "a drill, so nothing sounds." if mode == Mode.DRILL else f"ordered. {reason}",
        by,
    )
    return activation


def _stop_silencing(activations: QuerySet[Activation], why: str) -> None:
    """Withdraw what people were asked to do about a cancel that failed."""
    for cancel in activations.filter(signal=Signal.CANCEL, failure_told=True):
        reference = cancel.failure_reference
        if Run.objects.filter(agency=cancel.agency_id, reference=reference, expires_at=None):
            duties.stand_down(cancel.agency, reference, why)


def check(
    by: Membership,
    signal: str,
    sites: list[int],
    directed_by: str = "",
    media_release: str = "",
    **_: Any,
) -> None:
    by.require(Role.DISPATCHER)
    check_sites(by.agency, sites)
    office = system_of(by.agency).directed_by if signal == Signal.EMERGENCY else ""
    if office and not (directed_by or by.can(Role.APPROVER)):
        raise ValidationError({"directed_by": f"Name who at {office} directed this."})
    if office and not media_release:
        raise ValidationError({"media_release": "The public must be told why, and what to do."})


@transaction.atomic
def activate(
    by: Membership,
    mode: str,
    signal: str,
    reason: str,
    sites: list[int],
    directed_by: str = "",
    media_release: str = "",
    reference: str = "",
) -> Activation:
    """With a `reference`, that incident's log has it too."""
    check(by, signal, sites, directed_by, media_release)
    if signal == Signal.CANCEL and mode == Mode.LIVE:
        withdraw(_only_at(by.agency, sites), by)
    who = f"{by}, directed by {directed_by}" if directed_by else by
    activation = order(by.agency, mode, signal, reason, who, sites=sites)
    if reference:
        activation.noted_in = reference
        activation.save(update_fields=["noted_in"])
        log(by.agency, reference, f"Sirens ({activation}): ordered, {mode}. {reason}", who)
    facts = {"signal": signal, "sites": activation.where, "reason": ended(reason)}
    facts["summary"] = f"{activation}, ordered by {who} for: {facts['reason']}"
    engine.fire(by.agency, Trigger("siren-ordered", mode, activation.reference, reason, facts), who)
    if signal == Signal.EMERGENCY:
        facts = {"summary": reason, "media_release": media_release}
        engine.fire(
            by.agency, Trigger("siren-emergency", mode, activation.reference, reason, facts), who
        )
    return activation


def _only_at(agency: Agency, sites: list[int]) -> QuerySet[Activation]:
    """Silencing some sites must not stop a warning at the others."""
    rows = Activation.objects.filter(agency=agency, state__in=UNSOUNDED)
    within = [row.pk for row in rows if row.sites and set(row.sites) <= set(sites)]
    return rows.filter(pk__in=within) if sites else rows


def withdraw(activations: QuerySet[Activation], by: Any = "", why: str = "withdrawn.") -> None:
    for activation in activations.filter(state__in=UNSOUNDED):
        if Activation.objects.filter(pk=activation.pk, state__in=UNSOUNDED).update(
            state=State.WITHDRAWN
        ):
            note(activation, why, by)


@transaction.atomic
def sounded(activation: Activation, results: dict[str, str], by: Any) -> bool:
    """Record it, and set up the next cycle. False if it had been withdrawn or recorded."""
    now = timezone.now()
    unsounded = Activation.objects.filter(pk=activation.pk, state__in=UNSOUNDED)
    if not unsounded.update(state=State.SOUNDED, sounded_at=now, results=results):
        return False
    activation.refresh_from_db()
    is_cancel = activation.signal == Signal.CANCEL
    note(activation, "sent." if is_cancel else f"cycle {activation.cycle} began.", by)
    _stop_silencing(Activation.objects.filter(pk=activation.pk), "The cancel has been sent.")
    if activation.repeat:
        same = {
            name: getattr(activation, name)
            for name in ("agency", "mode", "signal", "sites", "reason", "reference", "repeat_until")
        }
        Activation.objects.create(
            **same,
            cycle=activation.cycle + 1,
            repeat=activation.repeat[1:] or activation.repeat,
            due_at=now + timedelta(seconds=activation.repeat[0]),
        )
    return True


def confirm(activation: Activation, by: Membership) -> None:
    """The dispatcher has pressed the vendor's button, or the backup has."""
    by.require(Role.DISPATCHER)
    if activation.state != State.MANUAL or not sounded(activation, {}, by):
        raise Conflict("It is not waiting to be sounded by hand.")


def confirm_heard(activation: Activation, by: Membership, heard_by: str) -> None:
    by.require(Role.DISPATCHER)
    if activation.state != State.SOUNDED:
        raise Conflict("It has not been sounded.")
    activation.heard_by = heard_by
    activation.save(update_fields=["heard_by"])
    note(activation, f"heard in the field by {heard_by}.", by)
