import json
from argparse import ArgumentParser
from collections import Counter
from datetime import datetime
from pathlib import Path
from typing import Any

from django.core.exceptions import ValidationError

from directory.base import commands
from warning.weather.rehearsal.archive import alerts_in
from warning.weather.rehearsal.replay import replay

_FAULTS_SHOWN = 20


class Command(commands.Command):
    help = "Report what the plan would have done about past alerts. Nothing is sent or stored."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("path", type=Path, help="a file, a folder, or a zip or tar archive")
        parser.add_argument("--agency", required=True)
        parser.add_argument("--json", action="store_true", dest="as_json")

    def handle(self, path: Path, agency: str, as_json: bool, **_: Any) -> None:
        faults: list[str] = []
        read = 0

        def counted() -> Any:
            nonlocal read
            for read, alert in enumerate(alerts_in(path, faults), 1):  # noqa: B007
                yield alert

        stories = replay(commands.agency_named(agency), counted())
        for fault in faults[:_FAULTS_SHOWN]:
            self.stderr.write(fault)
        if not read:
            raise ValidationError(f"{path} has no alert that can be read.")
        events = [story.as_json() for story in stories]
        if as_json:
            report = {"alerts": read, "unreadable": faults, "events": events}
            self.stdout.write(json.dumps(report, indent=2))
            return
        for event in events:
            self._tell(event)
        self._add_up(events)
        self.stdout.write(
            f"\nAlerts read: {read:,}. Unreadable: {len(faults):,}. Events for your area: "
            f"{len(events):,}. People are counted as the directory is today."
        )

    def _tell(self, event: dict[str, Any]) -> None:
        def when(time: str) -> str:
            return f"{datetime.fromisoformat(time):%a %Y-%m-%d %H:%M}"

        self.stdout.write(
            f"{event['event']}, {when(event['issued_at'])} to {when(event['ends_at'])}. "
            f"People told: {event['people']:,}. Woken at night: {event['woken']:,}."
        )
        for step in event["steps"]:
            self.stdout.write(f"  {when(step['at'])}  {step['step']}: {step['what']}")
            for text in step.get("texts", {"en": step.get("text")}).values():
                if text:
                    self.stdout.write(f"      {' '.join(text.split())}")
        self.stdout.write("" if event["steps"] else "  No step applies.\n\n")

    def _add_up(self, events: list[dict[str, Any]]) -> None:
        totals: dict[str, Counter[str]] = {}
        for event in events:
            counts = {"events": 1, "acted": any("people" in s for s in event["steps"])}
            counts |= {name: event[name] for name in ("people", "woken")}
            totals.setdefault(event["event"], Counter()).update(counts)
        row = "{:<36} {:>7} {:>11} {:>12} {:>15}".format
        self.stdout.write(row("Event", "Events", "With sends", "People told", "Woken at night"))
        for name, total in sorted(totals.items()):
            figures = (f"{int(total[one]):,}" for one in ("events", "acted", "people", "woken"))
            self.stdout.write(row(name, *figures))
