from typing import Any

from django.core.management import BaseCommand

from notifications.workers.clock import Clock
from warning.site.supervisor import stop_on_signals


class Command(BaseCommand):
    help = "Run the clock, which nudges the workers each second and stands in for them."
    requires_system_checks: list[str] = []

    def handle(self, **_: Any) -> None:
        Clock().run(stop_on_signals())
