from argparse import ArgumentParser
from collections import Counter
from collections.abc import Iterable
from typing import Any

from django.core.management import CommandError
from django.db import connection
from django.db.migrations.executor import MigrationExecutor

from directory.base import commands
from directory.formats.addresses import read_address
from directory.models import Agency, Channel
from notifications.channels.provider import PROVIDERS
from notifications.channels.routes import is_configured
from notifications.channels.verdicts import FAIL, WARN, Verdict
from warning.operations.doctor import install, trial_page, trial_senders


class Command(commands.Command):
    help = "Check that this install is fit to go live, with a test page and a test of each sender."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--to", metavar="ADDRESS", help="your own phone or email, to page")
        parser.add_argument("--channel", choices=Channel.values, help="default: sms, or email")
        parser.add_argument("--agency", metavar="SLUG", help="in whose name (default: the first)")
        parser.add_argument("--wait", type=int, default=120, help="seconds to wait for each test")

    def handle(self, to: str, channel: str, agency: str, wait: int, **_: Any) -> None:
        executor = MigrationExecutor(connection)
        if executor.migration_plan(executor.loader.graph.leaf_nodes()):
            raise CommandError("The database is not up to date. Run `warningpoint migrate`.")
        if not 1 <= wait <= 3600:
            raise CommandError("--wait must be from 1 to 3600 seconds.")
        sections = {
            "Running": install.running(),
            **{provider.title: provider.diagnose() for provider in PROVIDERS.values()},
            "People": install.people(),
            "If it fails": install.safety_nets(),
            **_trials(to, channel, agency, wait),
        }
        levels: Counter[str] = Counter()
        for title, verdicts in sections.items():
            self.stdout.write(title)
            for level, words in verdicts:
                levels[level] += 1
                self.stdout.write(f"  {level:4}  {words}")
                self.stdout.flush()
        if levels[FAIL]:
            raise CommandError(f"Not ready. Failures: {levels[FAIL]}. Warnings: {levels[WARN]}.")
        self.stdout.write(f"Nothing failed. Warnings: {levels[WARN]}.")


def _trials(to: str, channel: str, slug: str, wait: int) -> dict[str, Iterable[Verdict]]:
    """Bad arguments are refused now; each test is sent when its verdicts are asked for."""
    agency = commands.agency_named(slug) if slug else Agency.objects.first()
    if not (to and agency):
        why = "None was sent. It needs an agency, and --to YOUR_NUMBER."
        return {"Test page": [Verdict(WARN, why)]}
    channel = channel or (Channel.EMAIL if "@" in to else Channel.SMS)
    if not is_configured(channel):
        return {"Test page": [Verdict(FAIL, f"None was sent, since {channel} has no provider.")]}
    address, extension = read_address(channel, to)
    return {
        "Test page": trial_page.page(agency, channel, address, extension, wait),
        "Each sender": trial_senders.verdicts(agency, address, extension, wait),
    }
