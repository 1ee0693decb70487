import gc
import os
import sys
from importlib import import_module

from django.core.exceptions import ImproperlyConfigured
from django.core.management import execute_from_command_line

from warning.site import demo_environment


def main() -> None:
    if sys.argv[1:2] == ["demo"]:
        # Before any setting is read, so that the demo can never touch a real install.
        demo_environment.enter(sys.argv[2:])
    # Batches make many short-lived rows; by default a third of their time goes on collecting.
    gc.set_threshold(50_000, 20, 20)
    # A thread that holds a lock gives way at each statement, and must soon get its turn back.
    sys.setswitchinterval(0.001)
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "warning.site.settings")
    try:
        import_module(os.environ["DJANGO_SETTINGS_MODULE"])
    except (ImproperlyConfigured, OSError) as error:
        # Django would go on without settings, and say only that the command is unknown.
        sys.exit(f"A setting is wrong: {error}")
    execute_from_command_line(["warningpoint", *sys.argv[1:]])
