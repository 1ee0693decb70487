from argparse import ArgumentParser
from typing import Any

from django.core.management import CommandError

from directory.base import commands
from notifications.bridge.activation.credentials import set_pin
from notifications.bridge.management.secret import read_secret
from notifications.bridge.models import Network


class Command(commands.Command):
    help = "Set a designated official's PIN, from a prompt or standard input."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("official", type=int, help="the contact's id")
        parser.add_argument("--agency", required=True)

    def handle(self, official: int, agency: str, **_: Any) -> None:
        networks = Network.objects.filter(agency=commands.agency_named(agency))
        officials = {one.pk: one for network in networks for one in network.designated()}
        if official not in officials:
            known = "; ".join(f"{pk} {one}" for pk, one in officials.items()) or "none yet"
            raise CommandError(f"{official} is not a designated official. They are: {known}.")
        set_pin(officials[official], read_secret("PIN"))
        self.stdout.write(f"The PIN of {officials[official]} is set.")
