"""The email addresses in one cell."""

import re

from django.core.exceptions import ValidationError

from directory.formats.addresses import read_email
from directory.spreadsheets.files.text import LOST

_LABEL = re.compile(r"^[a-z -]{1,20}: *|\s*\([^()@]{1,40}\)$|(?<=[a-z])\s+- [a-z ]{1,20}$", re.I)


def read_emails(text: str) -> tuple[list[str], list[str]]:
    """The whole addresses, and what is wrong with the rest."""
    found, problems = [], []
    for part in _parts(text):
        try:
            if len(part) > 254:
                raise ValidationError(f"“{part[:30]}…” is too long for an email address.")
            if LOST in part:
                raise ValidationError(f"“{part}” has a damaged character.")
            found.append(read_email(_LABEL.sub("", part).rstrip(",.") or part))
        except ValidationError as error:
            problems += error.messages
    return found, problems


def _parts(text: str) -> list[str]:
    if "<" in text and text.count("<") >= text.count("@"):
        return re.findall("<([^<>]+)>", text) or [text]
    if "@" not in text or text.startswith('"'):
        return [text]
    # “ann lee@…” and “ann,lee@…” are slips. Their second halves are somebody else's address.
    marks = r", | / | or | and " + ("|," if text.count("@") > 1 else "")
    parts = [part.strip() for part in re.split(marks, text) if part.strip()]
    return [
        one
        for part in parts
        for one in (part.split() if all("@" in word for word in part.split()) else [part])
    ]
