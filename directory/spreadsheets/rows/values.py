"""One cell as the value of one model field."""

import re
import unicodedata
from collections.abc import Callable
from functools import lru_cache, partial
from typing import Any

from django.conf.locale import LANG_INFO
from django.core.exceptions import ValidationError
from django.db import models
from django.utils.text import slugify

from directory.models.contacts import validate_language

Reader = Callable[[str], Any]

YES = {"yes", "y", "true", "t", "1", "x", "on", "active", "si", "sí", "✓"}
NO = {"no", "n", "false", "f", "0", "off", "inactive"}
_FORMULA_ERROR = re.compile(r"#(N/A|REF!|VALUE!|NAME\?|DIV/0!|NUM!|NULL!|SPILL!|ERROR!)")
_LANGUAGES = {
    name.casefold(): code
    for code, info in LANG_INFO.items()
    if "name" in info and "-" not in code
    for name in (str(info["name"]), str(info["name_local"]))
} | {
    **dict.fromkeys(("chinese", "mandarin"), "zh"),
    **{"cantonese": "yue", "haitian creole": "ht", "hmong": "hmn", "somali": "so", "tagalog": "tl"},
    **{"eng": "en", "spa": "es", "espanol": "es", "asl": "ase"},
}


def tidy(text: str) -> str:
    line = " ".join(text.split())
    return line if line.isascii() else unicodedata.normalize("NFC", line)


def reader_for(field: Any) -> Reader:
    """A reader gives None for a blank that means “as it is”, and "" for one that erases."""
    if isinstance(field, models.BooleanField):
        return read_flag
    if field.choices:
        return lru_cache(100)(partial(_choice, field))
    if field.name == "language":
        return _language
    if isinstance(field, models.SlugField):
        return partial(_slug, field.max_length or 50)
    if isinstance(field, models.TextField):
        return _paragraphs
    return partial(read_text, field.max_length)


def read_flag(text: str) -> bool | None:
    if text and text.lower() not in YES and text.lower() not in NO:
        raise ValidationError(f"“{text}” is neither yes nor no.")
    return text.lower() in YES if text else None


def read_text(limit: int, text: str) -> str:
    text = tidy(text)
    if len(text) > limit:
        raise ValidationError(f"“{text[:30]}…” is longer than {limit} characters.")
    if text.startswith("#") and _FORMULA_ERROR.fullmatch(text):
        raise ValidationError(f"“{text}” is a formula's error.")
    return text


def _paragraphs(text: str) -> str:
    return text.strip().replace("\r\n", "\n").replace("\r", "\n")


def _choice(field: Any, text: str) -> str | None:
    if not text:
        return "" if field.blank else None
    for value, label in field.choices:
        if _letters(text) in (_letters(value), _letters(label), _letters(value) + "s"):
            return str(value)
    known = ", ".join(value for value, _ in field.choices)
    raise ValidationError(f"“{text}” is not one of: {known}.")


def _letters(text: str) -> str:
    return re.sub(r"\W", "", str(text).lower())


@lru_cache(100)
def _language(text: str) -> str | None:
    if not text:
        return None
    base, dash, region = text.replace("_", "-").partition("-")
    code = _LANGUAGES.get(tidy(text).casefold(), base.lower() + dash + region)
    try:
        validate_language(code)
    except ValidationError:
        raise ValidationError(f"“{text}” is not a language. Use a code like en or es.") from None
    return code


def _slug(limit: int, text: str) -> str:
    slug = text if re.fullmatch(r"[-\w]*", text, re.ASCII) else slugify(text)
    if text and not slug:
        raise ValidationError(f"“{text}” needs some letters or digits.")
    return read_text(limit, slug)


def same_text(stored: Any, given: Any) -> bool:
    """Spacing that a cell cannot carry is no change."""
    return bool(stored == given or (isinstance(stored, str) and tidy(stored) == tidy(given)))
