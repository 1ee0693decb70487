"""Telling people that a signal failed. Each has its own failure, and its own remedy."""

from django.db import transaction

from notifications.content.sentences import ended
from notifications.models import Mode
from warning.procedures.facts.triggers import Trigger
from warning.procedures.fallback import fire_or_page
from warning.sirens import stand_ins
from warning.sirens.activations import ALERTS, Signal, note
from warning.sirens.models import Activation

# Only `siren-failure` may be answered by sounding them, so no other signal ever triggers it.
_UNSOUNDED = (
    "siren-failure",
    "The sirens did not sound",
    "The sirens have not sounded ({signal}) for: {reason} {why} Have them sounded another way now.",
)
_UNSILENCED = (
    "siren-cancel-failure",
    "The sirens may still be sounding",
    "The sirens may still be sounding: the cancel signal to {where} has not gone through. {why} "
    "Have them silenced another way now. The reason for the cancel: {reason}",
)
_UNTESTED = (
    "siren-alarm",
    "A siren test failed",
    "A siren test has not run ({signal}): {reason} {why} There is no emergency. "
    "Have the system checked, as it may not work in one.",
)


@transaction.atomic
def tell(activation: Activation, why: str) -> None:
    """Once for each activation."""
    this = Activation.objects.filter(pk=activation.pk, failure_told=False)
    if not this.update(failure_told=True):
        return
    if activation.signal in ALERTS:
        kind, title, words = _UNSOUNDED
        stand_ins.follow(activation)
    else:
        kind, title, words = _UNSILENCED if activation.signal == Signal.CANCEL else _UNTESTED
    summary = words.format(
        signal=activation, where=activation.where, reason=ended(activation.reason), why=why
    )
    trigger = Trigger(kind, Mode.LIVE, activation.failure_reference, title, {"summary": summary})
    fire_or_page(activation.agency, trigger)
    note(activation, why)
