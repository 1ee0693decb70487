"""Passing due activations to the controller, or else to the dispatcher."""

from datetime import datetime, timedelta

from django.db import transaction
from django.db.models import F
from django.utils import timezone

from warning.procedures.duties import stands
from warning.sirens import activations, controller, failures, polling, repeats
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
        elif activation.cycle > 1 and activation.repeat_until and activation.repeat_until < now:
            with transaction.atomic():
                activations.withdraw(this, why="not sounded, as its time has run out.")
                repeats.ask_to_go_on(activation)
        elif activation.state == State.DUE:
            _send(activation)
        elif now - activation.due_at >= _BUTTON_WAIT and not activation.failure_told:
            failures.tell(activation, "Nobody has confirmed pressing its button.")


def _is_over(activation: Activation) -> bool:
    if activation.cycle > 1 and not activation.repeat_until:
        return not stands(activation.agency, activation.reference)
    return activations.has_ended(activation)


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
            failures.tell(activation, str(why))
        return
    words = polling.unanswered(system, activation.sites) | results
    unsure = [number for number, word in words.items() if word != "ok"]
    if not activations.sounded(activation, results, "the controller"):
        note(activation, "the controller sent it just as it was withdrawn.")
    elif unsure and activation.signal == Signal.CANCEL:
        # A poll may find such a site well, and it would still not have been silenced.
        failures.tell(activation, f"These sites did not confirm it: {', '.join(unsure)}.")
    polling.chase_alarms(system, words)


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
