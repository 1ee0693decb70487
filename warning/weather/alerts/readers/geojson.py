import json
import re
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import shapely
from django.core.exceptions import ValidationError

from warning.weather.alerts.alert import Alert, Info, Unreadable, new_alert, outline, read_time

_UNSTORABLE = re.compile("[\0\ud800-\udfff]")


def read(text: str) -> list[Alert | ValidationError]:
    try:
        document = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise ValidationError(f"The JSON cannot be read: {error}.") from None
    features = document.get("features", [document]) if isinstance(document, dict) else document
    if not isinstance(features, list):
        raise ValidationError("`features` must be a list.")
    return [_feature(number, feature) for number, feature in enumerate(features, 1)]


def _feature(number: int, feature: Any) -> Alert | ValidationError:
    try:
        return _alert(feature)
    except ValidationError as error:
        fault = Unreadable(f"Alert {number}: {' '.join(error.messages)}")
    except (AttributeError, KeyError, TypeError, RecursionError):
        fault = Unreadable(f"Alert {number} is not in the form of an NWS feature.")
    with suppress(RecursionError):
        fault.raw = json.dumps(feature)
    return fault


def _text(value: Any) -> str:
    return _UNSTORABLE.sub("", str(value or "")).strip()


def _texts(values: Any) -> list[str]:
    return [_text(one) for one in (values if isinstance(values, list) else [values]) if one]


def _alert(feature: Any) -> Alert:
    given = feature["properties"]
    codes = given.get("geocode") or {}
    info = Info(
        event=_text(given.get("event"))[:200],
        headline=_text(given.get("headline")),
        description=_text(given.get("description")),
        instruction=_text(given.get("instruction")),
        expires=read_time(given.get("expires"), "expires"),
        ends=read_time(given.get("ends"), "ends"),
        onset=read_time(given.get("onset"), "onset"),
        sender=_text(given.get("senderName"))[:200],
        same=_texts(codes.get("SAME")),
        ugc=_texts(codes.get("UGC")),
        code="".join(_texts((given.get("eventCode") or {}).get("SAME"))[:1]),
        parameters={name: _texts(found) for name, found in (given.get("parameters") or {}).items()},
    )
    info.take_shapes(_shapes(feature.get("geometry")))
    references = [_text(one["identifier"]) for one in given.get("references") or []]
    identifier = _text(given.get("id") or feature.get("id"))
    return new_alert(
        identifier,
        given.get("sent"),
        given.get("status"),
        given.get("messageType"),
        given.get("scope"),
        [info],
        references,
    )


def _shapes(geometry: Any) -> Iterator[shapely.Geometry]:
    match geometry:
        case None:
            return
        case {"type": "Polygon", "coordinates": rings}:
            yield outline(rings)
        case {"type": "MultiPolygon", "coordinates": [_, *_] as polygons}:
            yield from map(outline, polygons)
        case {"type": "GeometryCollection", "geometries": list(parts)}:
            for part in parts:
                yield from _shapes(part)
        case _:
            raise ValidationError("The geometry is not a polygon.")
