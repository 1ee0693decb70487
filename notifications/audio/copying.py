"""Copying Twilio's recordings into our own storage, from a chore and with retries.

An app hears the outcome by putting an @on_copied function in its `voice` module.
"""

import re
import tempfile
import time
from collections.abc import Callable
from datetime import timedelta
from typing import IO, Any

import requests
from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.module_loading import autodiscover_modules

from directory.models import Agency
from notifications.audio.models import Copy
from notifications.audio.recordings import store_recording
from notifications.audio.sound import MESSAGE, WHOLE_CALL, Limits, refusal, too_big
from notifications.channels.routes import twilio_accounts

Listener = Callable[[Copy], object]

# Seconds before each further try. Twilio may name a recording before the audio exists.
_WAITS = {
    False: (1, 1, 2, 2, 4, 5, 15, 30, 60, 120, 300),
    True: (2, 10, 60, 300, 900, 3600, 3600, 6 * 3600, 12 * 3600, 24 * 3600),
}
_TIME_ALLOWED = {False: 20, True: 240}
_listeners: dict[str, Listener] = {}


class _NotNow(Exception):
    pass


def on_copied(kind: str) -> Callable[[Listener], Listener]:
    """Hear of copies whose reference is KIND:anything. `recording` is None if it failed."""

    def register(listener: Listener) -> Listener:
        _listeners[kind] = listener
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
    if not _account(account_sid):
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
            copy.recording = store_recording(copy.agency, file, copy.name, limits)
    except ValidationError as error:
        copy.error = " ".join(error.messages)
    except (_NotNow, requests.RequestException) as error:
        copy.error = str(error) if isinstance(error, _NotNow) else "Twilio could not be reached."
        if copy.tries < len(waits):
            copy.due_at = timezone.now() + timedelta(seconds=waits[copy.tries])
    autodiscover_modules("voice")
    with transaction.atomic():
        copy.save(update_fields=["recording", "due_at", "error"])
        if not copy.due_at and (listener := _listeners.get(copy.reference.partition(":")[0])):
            listener(copy)


def _account(sid: str) -> dict[str, Any] | None:
    return next((one for one in twilio_accounts().values() if one["sid"] == sid), None)


def _download(copy: Copy, file: IO[bytes], limits: Limits) -> None:
    if not (account := _account(copy.account_sid)):
        raise refusal("The Twilio account that holds it is no longer set up.")
    base = account["api_url"] or "https://api.twilio.com"
    url = f"{base}/2010-04-01/Accounts/{account['sid']}/Recordings/{copy.recording_sid}"
    deadline = time.monotonic() + _TIME_ALLOWED[copy.whole_call]
    with requests.get(
        url, auth=(account["sid"], account["token"]), timeout=8, stream=True, allow_redirects=False
    ) as response:
        if response.is_redirect:
            raise refusal("Twilio pointed to another address, which we do not follow.")
        if response.status_code != 200:
            raise _NotNow(f"Twilio answered {response.status_code}.")
        for chunk in response.iter_content(16_384):
            file.write(chunk)
            if file.tell() > limits.size:
                raise too_big(limits)
            if time.monotonic() > deadline:
                raise _NotNow("The download took too long.")
