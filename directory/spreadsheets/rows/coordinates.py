"""Latitudes and longitudes as people write them."""

import re

from django.core.exceptions import ValidationError

from directory.spreadsheets.files.tables import NOTHING

Position = tuple[float, float]

_NUMBER = r"\d{1,3}(?:\.\d+)?"
_DECIMAL = re.compile(r"[+-]?(?:\d{1,12}(?:\.\d*)?|\.\d+)(?:[eE]-\d+)?", re.ASCII)
_PLAIN = re.compile(r"[1-8]\d\.\d+ -(?:1[0-7]|[1-9])\d\.\d+", re.ASCII)
_SEXAGESIMAL = re.compile(
    rf"([NSEW+-]?) *({_NUMBER})(?:[°º: -]+({_NUMBER})(?:['′’: -]+({_NUMBER}))?)?"
    r"[°º'′’\"″” ]*([NSEW]?)",
    re.ASCII,
)
_ACCOUNTANTS = re.compile(rf"\(({_NUMBER})\)|({_NUMBER})-", re.ASCII)
_SCIENTIFIC = re.compile(r"-?\d\.(\d+)[eE]\+?(\d\d?)", re.ASCII)
_SIDES = {"latitude": "NS", "longitude": "EW"}


def read_position(latitude: str, longitude: str, near: Position | None = None) -> Position | None:
    """Return (latitude, longitude), or None if both are blank. Errors are keyed by those words.

    `near` is any spot in the agency's area; without it, the contiguous United States is assumed.
    It serves only to recognize a swapped pair or a lost minus sign.
    """
    home = near or (38.0, -96.0)
    if _PLAIN.fullmatch(f"{latitude} {longitude}"):  # As nearly all are.
        north, east = float(latitude), float(longitude)
        if _close(north, east, home):
            return north, east
    if latitude.lower() in NOTHING and longitude.lower() in NOTHING:
        return None
    north, east = _degrees(latitude, "latitude"), _degrees(longitude, "longitude")
    if not _close(north, east, home):
        pair = f"“{latitude}, {longitude}”"
        if _close(east, north, home) or (90 < abs(north) <= 180 and abs(east) <= 90):
            raise ValidationError({"latitude": f"{pair}: latitude and longitude are swapped."})
        if _close(north, -east, home):
            raise ValidationError({"longitude": f"{pair}: the longitude has lost its minus sign."})
        if north == east == 0:
            raise ValidationError({"latitude": f"{pair} is a placeholder. Leave both empty."})
    for name, text, value, limit in (
        ("latitude", latitude, north, 90),
        ("longitude", longitude, east, 180),
    ):
        if abs(value) > limit:
            raise ValidationError({name: f"“{text}” is not a {name}: it is beyond ±{limit}°."})
    return north, east


def split_position(text: str) -> tuple[str, str]:
    """Part a cell that holds both, latitude first, as maps copy them."""
    for separator in (";", r",\s+", r"(?<=[NS])[\s,]+", ",", r"\s+"):
        parts = re.split(separator, text.strip("() "))
        if len(parts) == 2:
            return parts[0].strip(), parts[1].strip()
    raise ValidationError({"latitude": f"“{text}” is not a latitude and a longitude."})


def _close(north: float, east: float, home: Position) -> bool:
    return abs(north - home[0]) <= 21 and abs(east - home[1]) <= 32


def _degrees(text: str, name: str) -> float:
    if not text:
        raise ValidationError({name: "Give both latitude and longitude, or neither."})
    plain = text.replace(",", ".").replace("−", "-").replace("–", "-").replace("\xa0", " ")
    if _DECIMAL.fullmatch(plain):
        return float(plain)
    if negative := _ACCOUNTANTS.fullmatch(plain):
        return -float(negative[1] or negative[2])
    if power := _SCIENTIFIC.fullmatch(plain):
        if len(power[1]) - int(power[2]) < 4:
            raise ValidationError({name: f"“{text}” was rounded by a spreadsheet."})
        return float(plain)
    if len(plain) < 60 and (parts := _SEXAGESIMAL.fullmatch(plain.upper())):
        before, degrees, minutes, seconds, after = parts.groups("")
        side = (before + after).strip("+-")
        if len(side) == 1 and side not in _SIDES[name]:
            raise ValidationError({name: f"“{text}”: latitude and longitude are swapped."})
        small = float(minutes or 0), float(seconds or 0)
        if len(side) < 2 and max(small) < 60:
            value = round(float(degrees) + small[0] / 60 + small[1] / 3600, 7)
            return -value if before == "-" or side in ("S", "W") else value
    raise ValidationError({name: f"“{text}” is not a {name}. Write degrees, such as 39.0837."})
