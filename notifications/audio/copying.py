"""Copying Twilio's recordings into our own storage, from a scheduled job and with retries.

An app hears the outcome with @on_copied.
"""

import re
import tempfile
import time
from collections.abc import Callable
from datetime import timedelta
from typing import IO

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone

from directory.base.registry import Registry
from directory.models import Agency
from notifications.audio.models import TAKE, Copy
from notifications.audio.recordings import store_recording
from notifications.audio.sound import MESSAGE, WHOLE_CALL, Limits, too_big
from notifications.channels.provider import ProviderError
from notifications.channels.twilio.accounts import account_with
from notifications.channels.twilio.recordings import download

Listener = Callable[[Copy], object]

# Seconds before each further try. Twilio may name a recording before the audio exists.
_WAITS = {
    False: (1, 1, 2, 2, 4, 5, 15, 30, 60, 120, 300),
    True: (2, 10, 60, 300, 900, 3600, 3600, 6 * 3600, 12 * 3600, 24 * 3600),
}
_TIME_ALLOWED = {False: 20, True: 240}
LISTENERS = Registry[str, Listener]("listener for copies")


def on_copied(kind: str) -> Callable[[Listener], Listener]:
    """Hear of copies whose reference is KIND:anything. `recording` is None if it failed."""

    def register(listener: Listener) -> Listener:
        LISTENERS.add(kind, listener)
        return listener

    return register


def copy_recording(
    agency: Agency,
    account_sid: str,
    recording_sid: str,
    *,
    name: str = "",
    reference: str = "",
    whole_call: bool = False,
) -> Copy:
    """Ask for a copy; asking again changes nothing. No address is taken from the webhook."""
    if not re.fullmatch(r"RE[0-9A-Za-z]{1,60}", recording_sid):
        raise ValidationError({"RecordingSid": "This is not the id of a recording."})
    if not account_with(account_sid):
        raise ValidationError({"AccountSid": "This is not one of our accounts."})
    details = {"name": name[:200], "reference": reference, "whole_call": whole_call}
    return Copy.objects.get_or_create(
        recording_sid=recording_sid,
        defaults={"agency": agency, "account_sid": account_sid, **details},
    )[0]


def copy_due(whole_call: bool) -> None:
    due = Copy.objects.filter(due_at__lte=timezone.now(), whole_call=whole_call)
    for copy in due.select_related("agency").order_by("due_at")[:5]:
        # The lease lets another worker take over if this one is killed.
        lease = timezone.now() + timedelta(seconds=_TIME_ALLOWED[whole_call] + 20)
        if due.filter(pk=copy.pk).update(due_at=lease, tries=copy.tries + 1):
            _try(copy)


def _try(copy: Copy) -> None:
    limits, waits = WHOLE_CALL if copy.whole_call else MESSAGE, _WAITS[copy.whole_call]
    copy.due_at, copy.error = None, ""
    try:
        with tempfile.TemporaryFile() as file:
            _download(copy, file, limits)
            sendable = not (copy.whole_call or copy.reference.startswith(f"{TAKE}:"))
            copy.recording = store_recording(copy.agency, file, copy.name, limits, sendable)
    except ValidationError as error:
        copy.error = " ".join(error.messages)
    except ProviderError as error:
        copy.error = str(error)
        if copy.tries < len(waits):
            copy.due_at = timezone.now() + timedelta(seconds=waits[copy.tries])
    with transaction.atomic():
        copy.save(update_fields=["recording", "due_at", "error"])
        if not copy.due_at and (listener := LISTENERS.get(copy.reference.partition(":")[0])):
            listener(copy)


def _download(copy: Copy, file: IO[bytes], limits: Limits) -> None:
    deadline = time.monotonic() + _TIME_ALLOWED[copy.whole_call]
    for chunk in download(copy.account_sid, copy.recording_sid):
        file.write(chunk)
        if file.tell() > limits.size:
            raise too_big(limits)
        if time.monotonic() > deadline:
            raise ProviderError("The download took too long.")
