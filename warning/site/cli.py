import gc
import os
import sys

from django.core.management import execute_from_command_line

from warning.demo import throwaway


def main() -> None:
    if sys.argv[1:2] == ["demo"]:
        # Before any setting is read, so that the demo can never touch a real install.
        throwaway.enter(sys.argv[2:])
    # Batches make many short-lived rows; by default a third of their time goes on collecting.
    gc.set_threshold(50_000, 20, 20)
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "warning.site.settings")
    execute_from_command_line(["warningpoint", *sys.argv[1:]])
