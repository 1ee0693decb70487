"""Who is alive. A worker beats only from a task that really came through the broker."""

from datetime import timedelta

from django.utils import timezone

from notifications.models import Mark

QUEUES = ("page", "bulk", "chores")
PARTS = ("clock", *QUEUES)


def beat(part: str) -> None:
    Mark.put(f"alive:{part}")


def health(within: float = 10) -> dict[str, bool]:
    since = timezone.now() - timedelta(seconds=within)
    fresh = Mark.objects.filter(name__in=[f"alive:{part}" for part in PARTS], at__gt=since)
    names = set(fresh.values_list("name", flat=True))
    return {part: f"alive:{part}" in names for part in PARTS}


def forget_heartbeats() -> None:
    Mark.objects.filter(name__startswith="alive:").delete()
