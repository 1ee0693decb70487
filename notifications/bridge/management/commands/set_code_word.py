from argparse import ArgumentParser
from typing import Any

from django.core.management import CommandError

from directory.base import commands
from notifications.bridge.activation.credentials import set_code_word
from notifications.bridge.management.secret import read_secret
from notifications.bridge.models import Network


class Command(commands.Command):
    help = "Set a network's code word, from a prompt or standard input."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("network")
        parser.add_argument("--agency", required=True)

    def handle(self, network: str, agency: str, **_: Any) -> None:
        networks = Network.objects.filter(agency=commands.agency_named(agency))
        if (found := networks.filter(slug=network).first()) is None:
            known = ", ".join(networks.values_list("slug", flat=True)) or "none yet"
            raise CommandError(f"There is no network “{network}”. Networks: {known}.")
        set_code_word(found, read_secret("Code word"))
        self.stdout.write(f"The code word of {found} is set.")
