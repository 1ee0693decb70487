import json
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.exceptions import ValidationError

from directory.base import commands
from warning.weather.alerts.alert import Alert
from warning.weather.alerts.readers import MAX_BYTES, read_alerts


class Command(commands.Command):
    help = "Print the alerts in a file as we would read them. Nothing is sent or stored."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path)

    def handle(self, file: Path, **_: Any) -> None:
        with file.open("rb") as opened:
            found = read_alerts(opened.read(MAX_BYTES + 1))
        alerts = [one.as_json() for one in found if isinstance(one, Alert)]
        faults = [one for one in found if isinstance(one, ValidationError)]
        if faults and not alerts:
            raise ValidationError(faults)
        for fault in faults:
            self.stderr.write(fault.messages[0])
        for info in (info for one in found if isinstance(one, Alert) for info in one.infos):
            if info.broken:
                self.stderr.write(f"{info.event} has no area. {info.broken}")
        self.stdout.write(json.dumps(alerts, indent=2))
