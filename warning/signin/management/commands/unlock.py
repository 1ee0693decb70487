from argparse import ArgumentParser
from typing import Any

from axes.utils import reset
from django.contrib.auth.models import User
from django.core.management import BaseCommand, CommandError
from django_otp.plugins.otp_totp.models import TOTPDevice


class Command(BaseCommand):
    help = "Let a locked-out user try to sign in again."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("user")
        parser.add_argument("--lost-phone", action="store_true", help="also drop their second step")

    def handle(self, user: str, lost_phone: bool, **_: Any) -> None:
        if not User.objects.filter(username=user).exists():
            raise CommandError(f"There is no user “{user}”.")
        reset(username=user)
        devices = TOTPDevice.objects.filter(user__username=user)
        devices.update(throttling_failure_count=0)
        if lost_phone:
            devices.delete()
        self.stdout.write(f"{user} may sign in.")
