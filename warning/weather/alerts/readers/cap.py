import re
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import shapely
from django.core.exceptions import ValidationError

from directory.formats.geometry import circle
from directory.formats.safe_xml import parse_xml
from warning.weather.alerts.alert import Alert, Info, new_alert, outline, read_time

_ROOTS = [f"{{urn:oasis:names:tc:emergency:cap:{version}}}alert" for version in ("1.1", "1.2")]


def read(data: bytes) -> Alert:
    root = parse_xml(data)
    if root.tag not in _ROOTS:
        raise ValidationError("This XML is not a CAP 1.1 or 1.2 alert.")
    # Each reference is "sender,identifier,sent".
    references = [one.split(",")[1] for one in _text(root, "references").split() if "," in one]
    id, sent, status, kind, scope = (
        _text(root, name) for name in ("identifier", "sent", "status", "msgType", "scope")
    )
    infos = [_info(block) for block in root.iterfind("{*}info")]
    return new_alert(id, sent, status, kind, scope, infos, references)


def _text(parent: Any, name: str) -> str:
    return str(parent.findtext(f"{{*}}{name}") or "").strip()


def _pairs(block: Any, path: str) -> dict[str, list[str]]:
    found = defaultdict(list)
    for pair in block.iterfind(path):
        found[_text(pair, "valueName")].append(_text(pair, "value"))
    return dict(found)


def _info(block: Any) -> Info:
    parameters = _pairs(block, "{*}parameter")
    codes = {
        name: " ".join(found).split() for name, found in _pairs(block, "{*}area/{*}geocode").items()
    }
    info = Info(
        event=_text(block, "event")[:200],
        language=_text(block, "language")[:2].lower() or "en",
        headline=_text(block, "headline"),
        description=_text(block, "description"),
        instruction=_text(block, "instruction"),
        expires=read_time(_text(block, "expires"), "expires"),
        ends=read_time(parameters.get("eventEndingTime", [""])[0], "eventEndingTime"),
        onset=read_time(_text(block, "onset"), "onset"),
        sender=_text(block, "senderName")[:200],
        same=codes.get("SAME", []) + codes.get("FIPS6", []),
        ugc=codes.get("UGC", []),
        parameters=parameters,
        code=_pairs(block, "{*}eventCode").get("SAME", [""])[0].upper(),
    )
    info.take_shapes(_shapes(block, info))
    return info


def _shapes(block: Any, info: Info) -> Iterator[shapely.Geometry]:
    for ring in _word_lists(block, "polygon"):
        # CAP puts latitude first.
        yield outline([[point.split(",")[::-1] for point in ring]])
    # In a tsunami message a circle is the epicenter.
    if not ("tsunami" in info.event.lower() or info.code in ("TSA", "TSW")):
        yield from map(_circle, _word_lists(block, "circle"))


def _word_lists(block: Any, name: str) -> list[list[str]]:
    texts = (one.text or "" for one in block.iterfind(f"{{*}}area/{{*}}{name}"))
    return [re.sub(" ?, ?", ",", " ".join(text.split())).split() for text in texts if text.strip()]


def _circle(words: list[str]) -> shapely.Geometry:
    try:
        latitude, longitude, km = map(float, ",".join(words).split(","))
        if not (abs(latitude) < 85 and abs(longitude) <= 180 and 0 < km < 1000):
            raise ValueError
    except ValueError:
        raise ValidationError("A circle must be “latitude,longitude kilometers”.") from None
    return circle(latitude, longitude, km * 1000)
