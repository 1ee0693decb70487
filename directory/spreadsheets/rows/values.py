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
from directory.spreadsheets.files.text import LOST

Reader = Callable[[str], Any]

YES = {"yes", "y", "true", "t", "1", "x", "on", "active", "si", "sí", "✓"}
NO = {"no", "n", "false", "f", "0", "off", "inactive"}
_FORMULA_ERROR = re.compile(r"#(N/[AD]|GETTING_DATA|[¡¿]?[A-Z]{3,8}(/0)?[!?])|Err:\d{3}")
_GROUPED = re.compile(
    r"([1-9]\d{0,2}(?:(?:[,'’]\d{3})+|(?:\.\d{3}){3,}|(?:\.\d{3})+(?=,)))(?:[.,]0+)?", re.ASCII
)
# 2.000 may be two thousand.
_WITH_DECIMALS = re.compile(r"(?!\d{1,3}\.000$)(\d+)[.,]0+", re.ASCII)
_SCIENTIFIC = re.compile(r"(\d)[.,](\d+)E\+?(\d\d?)", re.IGNORECASE | re.ASCII)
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
    text = " ".join(text.split()) if text.isascii() else tidy(text)
    if len(text) > limit:
        raise ValidationError(f"“{text[:30]}…” is longer than {limit} characters.")
    if text.startswith("#") and (reason := damage_in(text, exact=True)):
        raise ValidationError(reason)
    return text


def damage_in(text: str, exact: bool) -> str:
    """What shows that a cell is not what was typed. An `exact` file may hold any characters."""
    if _FORMULA_ERROR.fullmatch(text):
        return f"“{text}” is a formula's error."
    if not exact and text.startswith("###") and not text.strip("#"):
        return f"“{text[:30]}” is what a spreadsheet shows in a column that is too narrow."
    return f"“{text[:60]}” has a damaged character." if not exact and LOST in text else ""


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


def whole_number(text: str) -> str:
    """Undo a spreadsheet's way of showing a whole number. Anything else is left as it is."""
    if number := _GROUPED.fullmatch(text) or _WITH_DECIMALS.fullmatch(text):
        return re.sub(r"\D", "", number[1])
    if (power := _SCIENTIFIC.fullmatch(text)) and int(power[3]) <= min(len(power[2]), 14):
        digits, rest = power[2][: int(power[3])], power[2][int(power[3]) :]
        # Every digit is there, unless the format only padded a rounded number with zeros.
        if not rest.strip("0") and not digits.endswith("0000"):
            return power[1] + digits
    return text


def same_text(stored: Any, given: Any) -> bool:
    """Spacing that a cell cannot carry is no change."""
    return bool(stored == given or (isinstance(stored, str) and tidy(stored) == tidy(given)))
