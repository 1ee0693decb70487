import re

from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction

from directory.base.errors import describe
from notifications.flow.direct import send_direct
from notifications.mail.inbound import Mailbox, register
from notifications.mail.letters import Letter
from notifications.models import Mode
from warning.procedures.models.runs import log
from warning.relay.models import MAILBOX, PostingAddress, emails_of
from warning.relay.network import post


@register
class Posts(Mailbox):
    """Takes the secret address and its owner's From together. Neither is enough alone."""

    name = MAILBOX

    def find(self, key: str) -> PostingAddress | None:
        return PostingAddress.objects.filter(key=key, membership__user__is_active=True).first()

    def receive(self, owner: PostingAddress, letter: Letter) -> None:
        member, sender = owner.membership, letter.sender.lower()
        if not emails_of(member.contact_id).filter(address=sender).exists():
            # No answer goes back, since the sender may be forged.
            log(owner.agency, "relay", f"A post to {member}'s address came from someone else.")
            return
        try:
            with transaction.atomic():
                # The secret address must not go out in a quoted header.
                secret = re.compile(owner.key, re.IGNORECASE)
                subject, text = (secret.sub("…", one) for one in (letter.subject, letter.text))
                counts = post(member, Mode.LIVE, subject, text).counts
            emailed = counts["recipients"] - counts["failed"]
            answer = f"Your post is on its way. Subscribers who are being emailed: {emailed:,}."
        except (ValidationError, PermissionDenied) as error:
            answer = f"Your post was not sent. {describe(error)}"
        send_direct(owner.agency, "email", sender, answer)

    def ignored(self, owner: PostingAddress, letter: Letter) -> None:
        """An answer could start a loop, so the log is the only place to say so."""
        words = f"A post to {owner.membership}'s address was not sent: it looked automatic"
        log(owner.agency, "relay", f"{words} ({letter.origin}).")
