"""Code words and PINs: setting them, checking them, and limiting wrong tries."""

import math
import re
from collections.abc import Sequence
from datetime import timedelta
from typing import TypeVar

from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.utils import timezone

from directory.base.errors import Conflict
from directory.models import Contact
from notifications.bridge.models import Network, Pin, Refusal
from notifications.bridge.models.network import Guarded, folded

MOST_TRIES, WINDOW = 5, timedelta(minutes=15)
Secret = TypeVar("Secret", bound=Guarded)


class Refused(PermissionDenied):
    """It is on the record. Catch it inside any transaction, or the record is rolled back."""

    def __init__(self, message: str, retry_after: int = 0) -> None:
        super().__init__(message)
        self.retry_after = retry_after


def validate_code_word(word: str) -> None:
    if not 8 <= len(folded(word)) <= 200:
        raise ValidationError("A code word has 8 to 200 characters, not counting spaces.")


def validate_pin(pin: str) -> None:
    digits = folded(pin)
    if not re.fullmatch(r"[0-9]{6,12}", digits):
        raise ValidationError("A PIN has 6 to 12 digits.")
    if len(set(digits)) == 1 or digits in "01234567890" or digits in "09876543210":
        raise ValidationError("A repeated digit or a run of digits is too easy to guess.")


def set_code_word(network: Network, word: str) -> None:
    validate_code_word(word)
    network.keep(word)
    network.save()


def set_pin(official: Contact, digits: str) -> None:
    validate_pin(digits)
    pin = Pin.objects.filter(contact=official).first() or Pin(contact=official)
    pin.agency_id = official.agency_id
    pin.keep(digits)
    pin.save()


def check_code_word(network: Network, official: Contact, word: str, caller: str) -> None:
    if not network.digest:
        raise Conflict(f"{network} has no code word yet. An admin sets one with set_code_word.")
    if not network.designated().filter(pk=official.pk).exists():
        _note(official, caller, Refusal.Reason.NOT_DESIGNATED)
        raise Refused(f"{official} is not a designated official of {network}.")
    _try([network], word, official, caller, Refusal.Reason.CODE_WORD)


def check_pin(pins: Sequence[Pin], digits: str, number: str) -> Pin:
    """Of the officials who share this phone, the one whose PIN it is."""
    return _try(pins, digits, pins[0].contact, number, Refusal.Reason.PIN)


def _try(
    secrets: Sequence[Secret], given: str, official: Contact, caller: str, reason: Refusal.Reason
) -> Secret:
    # Counted as wrong until found right, so that guesses sent at once cannot outrun the limit.
    with transaction.atomic():
        Contact.objects.select_for_update(no_key=True).get(pk=official.pk)
        wait = _seconds_barred(official, caller)
        refusal = _note(official, caller, Refusal.Reason.TOO_MANY if wait else reason)
    if wait:
        again = f"Try again in {math.ceil(wait / 60)} minutes, or ask another official."
        raise Refused(f"Too many wrong tries. {again}", wait)
    for secret in secrets:
        if secret.matches(given):
            refusal.delete()
            return secret
    raise Refused(f"{reason.label}. Nobody was called.")


def _seconds_barred(official: Contact, caller: str) -> int:
    now = timezone.now()
    wrong = Refusal.objects.filter(
        official=official,
        caller=caller,
        at__gt=now - WINDOW,
        reason__in=[Refusal.Reason.CODE_WORD, Refusal.Reason.PIN],
    )
    oldest = wrong.order_by("-at")[MOST_TRIES - 1 :].first()
    return math.ceil((oldest.at + WINDOW - now).total_seconds()) if oldest else 0


def _note(official: Contact, caller: str, reason: str) -> Refusal:
    return Refusal.objects.create(
        agency_id=official.agency_id, official=official, caller=caller, reason=reason
    )
