"""SAME headers, as a weather-radio decoder prints them."""

import re
from collections import Counter
from datetime import UTC, datetime, timedelta

from django.core.exceptions import ValidationError
from django.utils import timezone

from warning.weather.alerts.alert import Alert, Info
from warning.weather.alerts.codes import TESTS, name_of

_HEADER = re.compile(
    r"ZCZC-(?:EAS|CIV|WXR|PEP)-([A-Z]{3})((?:-\d{6}){1,31})\+(\d\d)([0-5]\d)"
    r"-(\d{3})([01]\d|2[0-3])([0-5]\d)(?=-[^-]{1,8})",
    re.ASCII,
)
_MOST_AHEAD = timedelta(minutes=15)
_MOST_GARBLED = 4


def read(text: str) -> list[Alert | ValidationError]:
    """A header is sent three times, and is read once."""
    found: dict[str, Alert | ValidationError] = {}
    bursts = text.split("ZCZC")[1:]
    headers = [_HEADER.match(f"ZCZC{burst}") for burst in bursts]
    outvoted = _outvoted([header[0] if header else "" for header in headers])
    for burst, header in zip(bursts, headers, strict=True):
        if header and header[0] in outvoted:
            found[header[0]] = ValidationError(f"{header[0]} differs from its other two copies.")
        elif header:
            found[header[0]] = _alert(header)
        else:
            found[burst] = ValidationError(
                "A header must be ZCZC-ORG-EEE-PSSCCC+TTTT-JJJHHMM-STATION-."
            )
    return list(found.values())


def _outvoted(copies: list[str]) -> set[str]:
    """Noise can turn one copy into a good header for another county or event."""
    counts, garbled = Counter(copies), set()
    for three in zip(copies[::3], copies[1::3], copies[2::3], strict=False):
        odd, *_, usual = sorted(three, key=three.count)
        if counts[odd] == 1 and three.count(usual) == 2 and len(odd) == len(usual):
            wrong = sum(ours != theirs for ours, theirs in zip(odd, usual, strict=True))
            garbled |= {odd} if wrong <= _MOST_GARBLED else set()
    return garbled


def _alert(header: re.Match[str]) -> Alert | ValidationError:
    code, places = header[1], header[2].split("-")[1:]
    hours, minutes, day, hour, minute = map(int, header.groups()[2:])
    if not 1 <= day <= 366:
        return ValidationError(f"A year has no day {day}.")
    # There is no year, so take the latest that does not put it in the future.
    now, into_year = timezone.now(), timedelta(days=day - 1, hours=hour, minutes=minute)
    moments = [datetime(now.year + n, 1, 1, tzinfo=UTC) + into_year for n in (1, 0, -1, -2)]
    sent = next(moment for moment in moments if moment <= now + _MOST_AHEAD)
    expires = sent + timedelta(hours=hours, minutes=minutes)
    info = Info(name_of(code), expires=expires, same=places, code=code)
    info.sender = "NWS" if header[0].startswith("ZCZC-WXR") else ""
    # Without the station, so that one header heard on two transmitters is one alert.
    return Alert(
        header[0], sent, "Test" if code in TESTS else "Actual", "Alert", [info], is_header=True
    )
