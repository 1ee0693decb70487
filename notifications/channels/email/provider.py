import smtplib
from collections.abc import Iterator

from django.conf import settings
from django.core.exceptions import ImproperlyConfigured

from directory.models import Channel
from notifications.channels.email import diagnosis, errors
from notifications.channels.email.sending import CONNECTIONS, Emails, connect
from notifications.channels.provider import Limits, Provider, Route, SendJob, register
from notifications.channels.reports import Report
from notifications.channels.verdicts import Verdict
from notifications.models import Lane


@register
class Email(Provider):
    name, title, channels = "email", "Email", (Channel.EMAIL,)
    needs = "EMAIL_URL and EMAIL_FROM"
    rules = errors.RULES

    def __init__(self) -> None:
        self._emails = Emails()

    def routes(self, channel: str, lane: str) -> list[Route]:
        sender, rate = settings.DEFAULT_FROM_EMAIL, settings.EMAIL_PER_SECOND
        urls = enumerate(settings.EMAIL_ROUTES)
        return [Route(channel, n, sender, rate) for n, url in urls if url and sender]

    def limits(self) -> Limits:
        return Limits(CONNECTIONS, per_lane=True)

    async def send(self, job: SendJob) -> Report:
        return await self._emails.send(job)

    def check_account(self, slot: int) -> str:
        try:
            with connect(settings.EMAIL_ROUTES[slot]):
                return ""
        except (smtplib.SMTPAuthenticationError, ImportError, ImproperlyConfigured):
            return "email-account"
        except OSError:
            return "unreachable"

    def diagnose(self) -> Iterator[Verdict]:
        return diagnosis.diagnose(self.routes(Channel.EMAIL, Lane.PAGE), self.needs)
