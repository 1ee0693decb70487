"""Bad input is Django's ValidationError, keyed by field; a missing power is PermissionDenied."""

from django.core.exceptions import NON_FIELD_ERRORS, ValidationError
from django.db import InterfaceError, OperationalError

# The database is away, which is no fault of the row in hand. Let these pass, and try again.
OUTAGES = (InterfaceError, OperationalError)


class Conflict(Exception):
    """The request is well formed, but the thing it names is in no state for it."""


def describe(error: Exception) -> str:
    """One line for a person, naming the fields at fault."""
    if not isinstance(error, ValidationError):
        return str(error)
    if not hasattr(error, "error_dict"):
        return " ".join(error.messages)
    return " ".join(
        ("" if field == NON_FIELD_ERRORS else f"{field}: ") + " ".join(messages)
        for field, messages in error.message_dict.items()
    )


def describe_fields(errors: object) -> str:
    """The same, for a serializer's nested errors."""
    if isinstance(errors, dict):
        return " ".join(
            ("" if field == "non_field_errors" else f"{field}: ") + describe_fields(inner)
            for field, inner in errors.items()
        )
    if isinstance(errors, list):
        return " ".join(filter(None, map(describe_fields, errors)))
    return str(errors)
