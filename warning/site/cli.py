import os
import sys

from django.core.management import execute_from_command_line


def main() -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "warning.site.settings")
    execute_from_command_line(["warningpoint", *sys.argv[1:]])
