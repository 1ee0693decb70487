"""Telling a repeated webhook from a new one."""

import hashlib
from datetime import timedelta

from django.utils import timezone

from notifications.mail.models import Seen

# Longer than any provider keeps retrying.
_KEEP = timedelta(days=30)


def is_new(*identity: object) -> bool:
    """Call in the transaction that acts on it, so that a failure can be posted again."""
    return Seen.objects.get_or_create(digest=hashlib.sha256(ascii(identity).encode()).hexdigest())[
        1
    ]


def forget_old() -> None:
    old = Seen.objects.filter(at__lt=timezone.now() - _KEEP).values("pk")
    Seen.objects.filter(pk__in=old[:5000]).delete()
