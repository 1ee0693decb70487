"""Any alert format, told by its content."""

import io

from django.core.exceptions import ValidationError

from directory.spreadsheets.files.text import detect_encoding
from warning.weather.alerts.alert import Alert
from warning.weather.alerts.readers import cap, geojson, same

MAX_BYTES = 10 * 2**20


def read_alerts(data: bytes) -> list[Alert | ValidationError]:
    """One malformed alert is returned as its error, and does not hide the rest."""
    if len(data) > MAX_BYTES:
        raise ValidationError(f"A file of alerts may be at most {MAX_BYTES // 2**20} MB.")
    if not data.strip():
        raise ValidationError("There is no alert here: it is empty.")
    opening = data[:200].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
    if opening.startswith(b"<"):
        return [cap.read(data)]
    text = data.decode(_encoding_of(data), errors="replace").lstrip("\ufeff")
    if opening.startswith((b"{", b"[")):
        return geojson.read(text)
    if "ZCZC" in text:
        return same.read(text)
    raise ValidationError("This is not NWS GeoJSON, CAP XML or a SAME header.")


def _encoding_of(data: bytes) -> str:
    try:
        return detect_encoding(io.BytesIO(data))
    except ValidationError:
        return "utf-8"  # A stray byte must not lose a warning.
