"""What a mail server's or an email service's refusal means."""

import smtplib

import requests
from anymail import exceptions as anymail
from urllib3.exceptions import NewConnectionError

from notifications.channels.errors import Rule, account_fault

RULES = {
    "bounced": Rule("the address bounced", problem="bouncing", returned=True),
    "deferred": Rule("the mail server said to try later", tries=5, wait=15, next_point=True),
    "rejected": Rule("the mail server refused the message", operator=True, returned=True),
    "email-account": account_fault("the email provider refuses our credentials or sender"),
}


def error_code(error: Exception) -> str:
    if isinstance(error, smtplib.SMTPRecipientsRefused):
        status = next(iter(error.recipients.values()))[0]
        return "bounced" if status >= 500 else "deferred"
    if isinstance(error, smtplib.SMTPResponseException):
        if error.smtp_code < 500:
            return "deferred"
        return "email-account" if isinstance(error, smtplib.SMTPSenderRefused) else "rejected"
    if isinstance(error, anymail.AnymailRecipientsRefused | anymail.AnymailInvalidAddress):
        return "bounced"
    if status := getattr(error, "status_code", None) or 0:
        known = {429: "throttled", 401: "email-account", 403: "email-account"}
        return known.get(status, "server-error" if status >= 500 else "rejected")
    if _never_connected(error.__cause__):
        return "unreachable"
    return "no-response" if isinstance(error, OSError | anymail.AnymailAPIError) else "rejected"


def _never_connected(cause: BaseException | None) -> bool:
    if isinstance(cause, requests.ConnectTimeout):
        return True
    return isinstance(cause, requests.ConnectionError) and any(
        isinstance(getattr(detail, "reason", None), NewConnectionError) for detail in cause.args
    )
