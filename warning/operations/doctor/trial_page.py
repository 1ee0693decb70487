"""One drill page through the running workers, and its answer back."""

from collections.abc import Iterator
from time import sleep

from auditlog.context import disable_auditlog
from django.utils import timezone

from directory.models import Agency, Contact
from notifications.channels.errors import explain
from notifications.channels.verdicts import FAIL, OK, Verdict
from notifications.compose.drafts import Draft
from notifications.compose.sending import send
from notifications.flow import lifecycle
from notifications.models import Mode, Notification, Result, State
from warning.operations.purposes import TrialPage


def page(
    agency: Agency, channel: str, address: str, extension: str, wait: int
) -> Iterator[Verdict]:
    # A contact of its own, so that nobody's other points are tried.
    with disable_auditlog():
        contact = Contact.objects.create(agency=agency, name="Test page")
        contact.points.create(channel=channel, address=address, extension=extension)
    try:
        text, to = "This is a test page from Warning Point.", {"contacts": [contact.pk]}
        draft = Draft(agency, Mode.DRILL, text, [channel], to, {"within": wait})
        draft.purpose, draft.expires_in = TrialPage.name, wait + 30
        sent = send(draft)
        yield Verdict(OK, f"{sent} is on its way to {address}. Answer it within {wait} s.")
        yield _outcome(sent, wait)
    finally:
        with disable_auditlog():
            contact.delete()


def _outcome(page: Notification, wait: int) -> Verdict:
    waited = 0.0
    while page.state == State.ACTIVE and waited < wait:
        sleep(0.2)
        waited = (timezone.now() - page.created_at).total_seconds()
        page.refresh_from_db()
    if answer := page.recipients.exclude(answer="").values_list("answer", flat=True).first():
        return Verdict(OK, f"It was answered ({answer}) after {waited:.0f} s.")
    why = _why_unanswered(page)
    if page.state in (State.ACTIVE, State.EXHAUSTED):
        lifecycle.cancel(page, reason="The test is over.")
    return Verdict(FAIL, why)


def _why_unanswered(page: Notification) -> str:
    last = page.deliveries.order_by("pk").last()
    if last is None:
        return "It was not sent: that address has opted out. Text START from it."
    if failed := page.deliveries.exclude(error="").order_by("pk").first():
        return f"It failed: {explain(failed.error)}."
    if last.sent_at is None:
        return "It never left, since no worker took it."
    if last.result in (Result.DELIVERED, Result.VOICEMAIL):
        return "It was delivered, and no answer came back."
    return "The provider took it, and neither a receipt nor an answer came back."
