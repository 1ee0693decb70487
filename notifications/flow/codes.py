import secrets
from datetime import datetime, timedelta
from itertools import count

from django.utils import timezone

from notifications.models import PageCode

# A phone that was off can deliver its owner's reply days late.
LATE_REPLIES = timedelta(days=7)


def reserve_code(expires_at: datetime) -> str:
    """Four digits, growing only when the shorter codes are crowded."""
    free_at = expires_at + LATE_REPLIES
    for tries in count():
        lowest = 10 ** min(3 + tries // 8, 7)
        # None begins with 10, or 1022 would read as the radio's 10-22, "disregard".
        code = str(lowest * 11 // 10 + secrets.randbelow(lowest * 89 // 10))
        _, new = PageCode.objects.get_or_create(code=code, defaults={"free_at": free_at})
        lapsed = PageCode.objects.filter(code=code, free_at__lt=timezone.now())
        if new or lapsed.update(free_at=free_at):
            break
    return code
