"""Telling a repeated webhook from a new one."""

import hashlib
from datetime import timedelta

from django.utils import timezone

from directory.base.pacing import delete_in_turns
from notifications.mail.models import Seen

# Longer than any provider keeps retrying.
_KEEP = timedelta(days=30)


def is_new(*identity: object) -> bool:
    """Call in the transaction that acts on it, so that a failure can be posted again."""
    return Seen.objects.get_or_create(digest=hashlib.sha256(ascii(identity).encode()).hexdigest())[
        1
    ]


def forget_old() -> None:
    delete_in_turns(Seen.objects.filter(at__lt=timezone.now() - _KEEP))
