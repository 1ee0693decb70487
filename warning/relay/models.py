from typing import Any

from auditlog.registry import auditlog
from django.core.exceptions import ValidationError
from django.db import models

from directory.models import AgencyRow, Contact, Membership, Place, Point
from notifications.mail.inbound import address_of, new_key

MAILBOX = "post"


def validate_events(events: Any) -> None:
    if not isinstance(events, list) or not all(isinstance(one, str) and one for one in events):
        raise ValidationError('Give a list like ["Tornado Warning", "*Flood*"].')


def emails_of(contact_id: int | None) -> models.QuerySet[Point]:
    return Point.objects.filter(contact=contact_id or 0, channel="email")


class Subscription(AgencyRow):
    contact = models.ForeignKey(Contact, models.CASCADE, related_name="subscriptions")
    events = models.JSONField(
        default=list,
        blank=True,
        validators=[validate_events],
        help_text='Like ["Tornado Warning", "*Flood*"]. Empty means every warning.',
    )
    places = models.ManyToManyField(Place, blank=True, help_text="None means anywhere.")

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["agency", "contact"], name="one_subscription")
        ]

    def __str__(self) -> str:
        return str(self.contact)

    def clean(self) -> None:
        if self.contact_id and not emails_of(self.contact_id).exists():
            raise ValidationError({"contact": f"{self.contact} has no email address."})


class PostingAddress(AgencyRow):
    """A user's own secret address, at which to post to the network by email."""

    membership = models.ForeignKey(Membership, models.CASCADE, verbose_name="user")
    key = models.CharField(max_length=64, unique=True, default=new_key, editable=False)

    class Meta:
        verbose_name_plural = "posting addresses"

    def __str__(self) -> str:
        return f"Posting address of {self.membership}"

    def clean(self) -> None:
        if self.membership_id and not emails_of(self.membership.contact_id).exists():
            why = "This user needs a contact with an email address, from which to post."
            raise ValidationError({"membership": why})

    @property
    def address(self) -> str:
        return address_of(MAILBOX, self.key)


auditlog.register(Subscription, m2m_fields={"places"})
auditlog.register(PostingAddress, exclude_fields=["key"])
