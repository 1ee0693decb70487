"""An app from outside may still be wired in by the names of its modules, with no ready()."""

from importlib import import_module

from django.apps import apps
from django.utils.module_loading import module_has_submodule

_MODULES = ("actions", "api", "checks", "chores", "mailboxes", "plan", "purposes", "voice")
_OURS = ("directory", "notifications", "warning")


def wire_outside_apps() -> None:
    for app in apps.get_app_configs():
        for name in _MODULES if app.name.partition(".")[0] not in _OURS else ():
            if module_has_submodule(app.module, name):
                import_module(f"{app.name}.{name}")
