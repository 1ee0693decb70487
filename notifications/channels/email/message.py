"""One delivery as an email."""

from email.utils import make_msgid, parseaddr

from django.core.mail import EmailMessage

from notifications.channels.provider import SendJob
from notifications.content.links import link
from notifications.content.wording import email_subject, labeled, phrase, text_in
from notifications.models import Kind


def compose(job: SendJob) -> EmailMessage:
    notification = job.notification
    text, language = text_in(notification, job.language)
    paragraphs = [labeled(notification, text, language), notification.details]
    domain = parseaddr(job.route.sender)[1].rpartition("@")[2]
    headers = {
        "Message-ID": make_msgid(domain=domain),
        "Auto-Submitted": "auto-generated",
        "X-Auto-Response-Suppress": "All",
        "X-Warning-Point": "1",
    }
    if notification.kind != Kind.DIRECT:
        invitation = "answer_link" if notification.kind == Kind.PAGE else "confirm_link"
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
        headers=headers,
    )
