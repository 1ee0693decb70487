from collections import defaultdict
from typing import Any

from django.core.exceptions import ValidationError

from directory.safe_xml import parse_xml
from warning.weather.alert import Alert, Info, new_alert, outline, read_time

_ROOTS = [f"{{urn:oasis:names:tc:emergency:cap:{version}}}alert" for version in ("1.1", "1.2")]


def read(data: bytes) -> Alert:
    root = parse_xml(data)
    if root.tag not in _ROOTS:
        raise ValidationError("This XML is not a CAP 1.1 or 1.2 alert.")
    # Each reference is "sender,identifier,sent".
    references = [one.split(",")[1] for one in _text(root, "references").split() if "," in one]
    fields = [_text(root, name) for name in ("identifier", "sent", "status", "msgType")]
    infos = [_info(block) for block in root.iterfind("{*}info")]
    return new_alert(fields[0], fields[1], fields[2], fields[3], infos, references)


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
    rings = [(one.text or "").split() for one in block.iterfind("{*}area/{*}polygon")]
    return Info(
        event=_text(block, "event")[:200],
        language=_text(block, "language")[:2].lower() or "en",
        headline=_text(block, "headline"),
        description=_text(block, "description"),
        instruction=_text(block, "instruction"),
        expires=read_time(_text(block, "expires"), "expires"),
        ends=read_time(parameters.get("eventEndingTime", [""])[0], "eventEndingTime"),
        same=codes.get("SAME", []) + codes.get("FIPS6", []),
        ugc=codes.get("UGC", []),
        # CAP puts latitude first. A circle is left alone: in a tsunami it is the epicentre.
        polygons=[outline([[point.split(",")[::-1] for point in ring]]) for ring in rings if ring],
        parameters=parameters,
    )
