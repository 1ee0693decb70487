from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management.base import CommandError
from django.urls import reverse

from directory.base import commands
from directory.oncall.calendars.importing import add_calendar, problems, to_review
from directory.oncall.models import Schedule, Tier


class Command(commands.Command):
    help = "Import an .ics file into a schedule, or subscribe the schedule to a calendar's address."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("source", metavar="FILE_OR_ADDRESS")
        parser.add_argument("--agency", required=True, metavar="SLUG")
        parser.add_argument("--schedule", required=True, metavar="SLUG")
        parser.add_argument("--tier", choices=Tier.values, default="")
        parser.add_argument("--name", default="", help="A file replaces the one of the same name.")

    def handle(self, *args: Any, source: str, name: str, tier: str, **options: Any) -> None:
        schedules = Schedule.objects.filter(agency=commands.agency_named(options["agency"]))
        schedule = schedules.filter(slug=options["schedule"]).first()
        if schedule is None:
            known = ", ".join(schedules.values_list("slug", flat=True)) or "none yet"
            raise CommandError(f"There is no schedule “{options['schedule']}”. Schedules: {known}.")
        if "://" in source:
            calendar, new = add_calendar(schedule, url=source, name=name, tier=tier)
        else:
            with (path := Path(source)).open("rb") as file:
                calendar, new = add_calendar(schedule, file=file, name=name or path.name, tier=tier)
        verb = "Added" if new else "Replaced"
        self.stdout.write(f"{verb} “{calendar}”. Shifts: {calendar.shifts.count()}.")
        for problem in problems(calendar):
            self.stdout.write(problem)
        if to_review(calendar):
            page = reverse("admin:oncall_schedule_titles", args=[schedule.pk])
            self.stdout.write(f"Settle these titles at {settings.PUBLIC_URL}{page}")
