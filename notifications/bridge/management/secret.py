import getpass
import sys

from django.core.management import CommandError


def read_secret(what: str) -> str:
    """Never from an argument, which the shell's history and the process list would show."""
    if not sys.stdin.isatty():
        return sys.stdin.readline().strip()
    secret = getpass.getpass(f"{what}: ")
    if secret != getpass.getpass("Again: "):
        raise CommandError("The two differ, so nothing was changed.")
    return secret
