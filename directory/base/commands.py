from typing import Any

from django.core.exceptions import PermissionDenied, ValidationError
from django.core.management.base import BaseCommand, CommandError
from django.db import OperationalError

from directory.base.errors import Conflict, describe
from directory.models import Agency


class Command(BaseCommand):
    """A command whose refusals are one clear line and not a traceback."""

    def execute(self, *args: Any, **options: Any) -> Any:
        try:
            return super().execute(*args, **options)
        except (ValidationError, Conflict, PermissionDenied, OSError) as error:
            raise CommandError(describe(error)) from error
        except OperationalError as error:
            raise CommandError(f"The database cannot be used: {error}") from error


def agency_named(slug: str) -> Agency:
    if agency := Agency.objects.filter(slug=slug).first():
        return agency
    known = ", ".join(Agency.objects.values_list("slug", flat=True)) or "none yet"
    raise CommandError(f"There is no agency “{slug}”. Agencies: {known}.")
