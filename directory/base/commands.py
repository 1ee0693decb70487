import codecs
import io
import sys
import unicodedata
from typing import Any

from django.core.exceptions import PermissionDenied, ValidationError
from django.core.management.base import BaseCommand, CommandError
from django.db import OperationalError

from directory.base.errors import Conflict, describe
from directory.models import Agency

_PLAIN_MARKS = str.maketrans("“”‘’–—", "\"\"''--")


def _nearest_ascii(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    text = unicodedata.normalize("NFKD", error.object[error.start : error.end])
    bare = "".join(c for c in text.translate(_PLAIN_MARKS) if not unicodedata.combining(c))
    return bare.encode("ascii", "backslashreplace").decode(), error.end


codecs.register_error("nearest-ascii", _nearest_ascii)


class Command(BaseCommand):
    """A command whose refusals are one clear line and not a traceback."""

    def run_from_argv(self, argv: list[str]) -> None:
        # Under cron or a bare locale, a curly quote must not end a report halfway.
        for stream in (sys.stdout, sys.stderr):
            if isinstance(stream, io.TextIOWrapper) and "utf" not in stream.encoding.lower():
                stream.reconfigure(errors="nearest-ascii")
        super().run_from_argv(argv)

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
