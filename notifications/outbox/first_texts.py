"""Carriers want a person's first text from an agency to say how to stop them."""

from collections.abc import Collection

from django.db.models import Q

from directory.models import Channel
from notifications.models import Delivery, Status
from notifications.outbox.retry_policy import GOOD

_WENT = Q(channel=Channel.SMS) & (Q(status=Status.ACCEPTED) | Q(result__in=GOOD))


def texted_before(addresses: Collection[str]) -> set[tuple[int, str]]:
    """Pairs of agency and number."""
    earlier = Delivery.objects.filter(_WENT, address__among=addresses)
    return set(earlier.values_list("notification__agency", "address").distinct())
