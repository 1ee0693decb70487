"""Bad input is Django's ValidationError, keyed by field; a missing power is PermissionDenied."""

from django.core.exceptions import NON_FIELD_ERRORS, ValidationError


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
