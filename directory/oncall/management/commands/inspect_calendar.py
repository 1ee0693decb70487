import json
from argparse import ArgumentParser
from datetime import date, time
from pathlib import Path
from typing import Any
from zoneinfo import ZoneInfo

from django.core.management.base import CommandError

from directory.base import commands
from directory.models.agency import validate_time_zone
from directory.oncall.calendars.ics.components import MAX_BYTES, decode
from directory.oncall.calendars.ics.reader import read_shifts
from directory.oncall.models import validate_year
from directory.oncall.spans import midnight


class Command(commands.Command):
    help = "Print, as JSON, the shifts of an .ics file that touch a period. Stores nothing."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path)
        parser.add_argument("--time-zone", required=True, metavar="ZONE")
        parser.add_argument("--from", required=True, metavar="DATE")
        parser.add_argument("--to", required=True, metavar="DATE", help="Exclusive.")
        parser.add_argument(
            "--handover", default="00:00", metavar="HH:MM", help="When all-day shifts begin."
        )

    def handle(self, *args: Any, **options: Any) -> None:
        validate_time_zone(options["time_zone"])
        zone = ZoneInfo(options["time_zone"])
        try:
            first, last = (date.fromisoformat(options[name]) for name in ("from", "to"))
            handover = time.fromisoformat(options["handover"])
        except ValueError as error:
            raise CommandError(f"Give dates as 2027-03-01, and times as 08:00. {error}") from None
        validate_year(first)
        validate_year(last)
        if last <= first:
            raise CommandError("--to must be after --from.")
        with options["file"].open("rb") as file:
            text = decode(file.read(MAX_BYTES + 1))
        reading = read_shifts(text, zone, handover, (midnight(first, zone), midnight(last, zone)))
        for warning in reading.warnings:
            self.stderr.write(warning)
        shifts = [
            {
                "start": one.start.astimezone(zone).isoformat(),
                "end": one.end.astimezone(zone).isoformat(),
                "summary": one.wording.summary,
            }
            for one in reading.occurrences
        ]
        self.stdout.write(json.dumps(shifts, indent=2))
