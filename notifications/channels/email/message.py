"""One delivery as an email."""

from email.utils import make_msgid, parseaddr
from urllib.parse import urlsplit

from django.conf import settings
from django.core.mail import EmailMessage

from notifications.channels.provider import SendJob
from notifications.content.links import link
from notifications.content.wording import email_subject, labeled, phrase, text_in
from notifications.models import Kind


def compose(job: SendJob) -> EmailMessage:
    notification = job.notification
    text, language = text_in(notification, job.language)
    paragraphs = [labeled(notification, text, language), notification.details]
    headers = {
        "Auto-Submitted": "auto-generated",
        "X-Auto-Response-Suppress": "All",
        "X-Warning-Point": "1",
    }
    if notification.kind != Kind.DIRECT:
        invitation = "answer_link" if notification.kind == Kind.PAGE else "confirm_link"
        invitation = "help_link" if notification.is_warning else invitation
        invitation = "choice_link" if notification.choices else invitation
        paragraphs.append(f"{phrase(invitation, language)}\n{link('answer', job.delivery_id)}")
    if notification.kind == Kind.CALLOUT:
        leave = link("unsubscribe", job.delivery_id)
        paragraphs.append(f"{phrase('unsubscribe_link', language)}\n{leave}")
        headers["List-Unsubscribe"] = f"<{leave}>"
        headers["List-Unsubscribe-Post"] = "List-Unsubscribe=One-Click"
    return EmailMessage(
        email_subject(notification, job.language),
        "\n\n".join(filter(None, [*paragraphs, notification.agency.name])),
        job.route.sender,
        [job.address],
        headers=_allowed(headers, job),
    )


def _allowed(headers: dict[str, str], job: SendJob) -> dict[str, str]:
    url = settings.EMAIL_ROUTES[job.route.slot]
    if not url.startswith("anymail:"):
        # A provider makes its own id, and Mailjet refuses a message that brings one.
        domain = parseaddr(job.route.sender)[1].rpartition("@")[2]
        return {"Message-ID": make_msgid(domain=domain)} | headers
    # Below its Enterprise plan, MailerSend may refuse a message with any header of ours.
    return {} if urlsplit(url).netloc == "mailersend" else headers
