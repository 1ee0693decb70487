"""Each email route, as far as it can be tried without sending."""

import smtplib
from collections.abc import Iterator

from django.conf import settings

from notifications.channels.email.sending import connect
from notifications.channels.provider import Route
from notifications.channels.verdicts import FAIL, OK, WARN, Verdict

_NAMES = ("EMAIL_URL", "EMAIL_BACKUP_URL")


def diagnose(found: list[Route], needs: str) -> Iterator[Verdict]:
    if not found:
        yield Verdict(WARN, f"No email can be sent. Set {needs}.")
    for route in found:
        level, words = _try(settings.EMAIL_ROUTES[route.slot])
        yield Verdict(level, f"{_NAMES[route.slot]}: {words}")


def _try(url: str) -> Verdict:
    try:
        with connect(url):
            pass
    except smtplib.SMTPAuthenticationError:
        return Verdict(FAIL, "the server refuses the name or password.")
    except ImportError:
        return Verdict(FAIL, "Anymail has no such provider, or its extra is not installed.")
    except Exception as error:  # Each backend has its own errors for a missing setting.
        return Verdict(FAIL, str(error))
    if url.startswith("anymail:"):
        return Verdict(OK, "its settings are complete. Only a test email shows that the key works.")
    return Verdict(OK, "the server lets us in.")
