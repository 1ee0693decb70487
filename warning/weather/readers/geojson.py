import json
import re
from typing import Any

from django.core.exceptions import ValidationError

from warning.weather.alert import Alert, Info, new_alert, outline, read_time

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
        return ValidationError(f"Alert {number}: {' '.join(error.messages)}")
    except (AttributeError, KeyError, TypeError):
        return ValidationError(f"Alert {number} is not in the form of an NWS feature.")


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
        same=_texts(codes.get("SAME")),
        ugc=_texts(codes.get("UGC")),
        polygons=[outline(rings) for rings in _polygons(feature.get("geometry"))],
        parameters={name: _texts(found) for name, found in (given.get("parameters") or {}).items()},
    )
    references = [_text(one["identifier"]) for one in given.get("references") or []]
    identifier = _text(given.get("id") or feature.get("id"))
    return new_alert(
        identifier,
        given.get("sent"),
        given.get("status"),
        given.get("messageType"),
        [info],
        references,
    )


def _polygons(geometry: Any) -> list[Any]:
    match geometry and geometry["type"]:
        case "Polygon":
            return [geometry["coordinates"]]
        case "MultiPolygon":
            return list(geometry["coordinates"])
        case "GeometryCollection":
            return [rings for part in geometry["geometries"] for rings in _polygons(part)]
    return []
