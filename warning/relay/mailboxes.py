from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction

from directory.errors import describe
from directory.models import Point
from notifications.direct import send_direct
from notifications.mail.inbound import Mailbox, register
from notifications.mail.letters import Letter
from notifications.models import Mode
from warning.procedures.models.runs import log
from warning.relay.models import MAILBOX, PostingAddress
from warning.relay.network import post


@register
class Posts(Mailbox):
    """Takes the secret address and its owner's From together. Neither is enough alone."""

    name = MAILBOX

    def find(self, key: str) -> PostingAddress | None:
        return PostingAddress.objects.filter(key=key, membership__user__is_active=True).first()

    def receive(self, owner: PostingAddress, letter: Letter) -> None:
        member, sender = owner.membership, letter.sender.lower()
        theirs = Point.objects.filter(
            contact=member.contact_id or 0, channel="email", address=sender
        )
        if not theirs.exists():
            # No answer goes back, since the sender may be forged.
            log(owner.agency, "relay", f"A post to {member}'s address came from someone else.")
            return
        try:
            with transaction.atomic():
                # The secret address must not go out in a quoted header.
                text = letter.text.replace(owner.key, "…").strip()
                sent = post(member, Mode.LIVE, letter.subject, text)
            answer = f"Your post is going to {sent.counts['recipients']:,} subscribers."
        except (ValidationError, PermissionDenied) as error:
            answer = f"Your post was not sent. {describe(error)}"
        send_direct(owner.agency, "email", sender, answer)
