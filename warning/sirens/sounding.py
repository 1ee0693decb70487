"""Passing due activations to the controller, or else to the dispatcher."""

from datetime import datetime, timedelta

from django.db.models import F
from django.utils import timezone

from notifications.models import Mode
from warning.procedures.duties import stands
from warning.procedures.facts.triggers import Trigger
from warning.procedures.fallback import fire_or_page
from warning.procedures.models import Run
from warning.sirens import activations, controller, polling
from warning.sirens.activations import Signal, State, note, system_of
from warning.sirens.models import Activation

_TRIES = 3
# After this long, a siren would be a surprise: a person decides.
_TOO_LATE = timedelta(minutes=2)
_BUTTON_WAIT = timedelta(seconds=60)
_QUIET_SECONDS = 15


def sound_due() -> None:
    now = timezone.now()
    unsounded = Activation.objects.filter(state__in=activations.UNSOUNDED, due_at__lte=now)
    for activation in unsounded.select_related("agency").order_by("pk"):
        this = Activation.objects.filter(pk=activation.pk)
        if _is_over(activation):
            activations.withdraw(this, why="not sounded, as the warning has ended.")
        elif activation.state == State.DUE:
            _send(activation)
        elif now - activation.due_at >= _BUTTON_WAIT:
            _tell_of_failure(activation, "Nobody has confirmed sounding them by hand.")


def _is_over(activation: Activation) -> bool:
    runs = Run.objects.filter(agency=activation.agency, reference=activation.reference)
    # An incident that was closed and has flared up again has runs of both kinds.
    has_an_end = activation.cycle > 1 or (runs.exists() and not runs.filter(expires_at=None))
    return has_an_end and not stands(activation.agency, activation.reference)


def _send(activation: Activation) -> None:
    system, now = system_of(activation.agency), timezone.now()
    this = Activation.objects.filter(pk=activation.pk, state=State.DUE)
    if later := _put_off_until(activation):
        this.update(due_at=later)
        return
    if not system.controller_url or now - activation.due_at > _TOO_LATE:
        if this.update(state=State.MANUAL, due_at=now):
            note(activation, "waiting for the dispatcher to press the button.")
        return
    if not this.update(tries=F("tries") + 1):
        return
    try:
        results = controller.command(
            system,
            id=activation.command_id,
            command="cancel" if activation.signal == Signal.CANCEL else "sound",
            signal=activation.signal,
            seconds=_QUIET_SECONDS if activation.signal == Signal.QUIET else system.seconds,
            signals=system.signals,
            sites=activation.sites,
        )
        expected = results or polling.unanswered(system, activation.sites)
        if expected and "ok" not in results.values():
            raise controller.NoAnswer("No site answered.")
    except controller.NoAnswer as why:
        if activation.tries + 1 >= _TRIES and this.update(state=State.MANUAL):
            _tell_of_failure(activation, str(why))
        return
    if not activations.sounded(activation, results, "the controller"):
        note(activation, "the controller sounded it just as it was withdrawn.")
    polling.chase_alarms(system, polling.unanswered(system, activation.sites) | results)


def _put_off_until(activation: Activation) -> datetime | None:
    """Two warnings at once must not double the repeats."""
    if activation.cycle == 1:
        return None
    wait = timedelta(seconds=activation.repeat[0])
    others = Activation.objects.filter(
        agency=activation.agency,
        signal=activation.signal,
        sites=[],
        sounded_at__gt=timezone.now() - wait,
    ).exclude(reference=activation.reference)
    last = others.order_by("sounded_at").last()
    return last.sounded_at + wait if last and last.sounded_at and activation.cycle > 2 else None


def _tell_of_failure(activation: Activation, why: str) -> None:
    if activation.failure_told:
        return
    summary = f"The sirens have not sounded ({activation}) for: {activation.reason} {why}"
    reference = f"siren-failure:{activation.pk}"
    fire_or_page(
        activation.agency,
        Trigger(
            "siren-failure", Mode.LIVE, reference, "The sirens did not sound", {"summary": summary}
        ),
    )
    note(activation, why)
    Activation.objects.filter(pk=activation.pk).update(failure_told=True)
