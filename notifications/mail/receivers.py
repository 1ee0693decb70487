"""Handing on what Anymail has read from a webhook."""

from typing import Any

from anymail.signals import inbound as inbound_signal
from anymail.signals import tracking as tracking_signal

from notifications.mail import inbound, tracking


def _mail_came(event: Any, **_: Any) -> None:
    if event.message is not None:
        inbound.take(event.message)


def _tracking_came(event: Any, esp_name: str, **_: Any) -> None:
    tracking.take(event, esp_name)


inbound_signal.connect(_mail_came)
tracking_signal.connect(_tracking_came)
