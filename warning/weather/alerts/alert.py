"""An alert as we read it, whatever its format. No I/O here."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import UTC, datetime
from typing import Any

import shapely
from django.core.exceptions import ValidationError

from directory.formats.geometry import MAX_VERTICES
from warning.weather.alerts.codes import TESTS, name_of

_VTEC = re.compile(
    r"/([OTEX])\.([A-Z]{3})\.([A-Z]{4})\.([A-Z]{2})\.([A-Z])\.(\d{4})\.(\d{6}T\d{4}Z)-(\d{6}T\d{4}Z)/",
    re.ASCII,
)
_THREATS = {"considerable": 1, "destructive": 2, "catastrophic": 2}
_ENDINGS = {"CAN": "cancelled", "EXP": "allowed to expire", "UPG": "replaced"}
_ALWAYS_TIMED = ("TO", "SV", "FF", "EW", "SQ", "DS", "MA")
_LEVELS = ("warning", "watch", "advisory", "statement")


@dataclass(frozen=True)
class Vtec:
    operational: bool
    action: str
    key: str
    ends: datetime | None
    starts: datetime | None = None

    @property
    def phenomenon(self) -> str:
        return self.key.split(".")[1]


def _vtec_time(text: str) -> datetime | None:
    try:
        return datetime.strptime(text, "%y%m%dT%H%MZ").replace(tzinfo=UTC)
    except ValueError:
        return None  # Zeros mean "already begun" or "until further notice".


def read_vtec(text: str) -> list[Vtec]:
    found = []
    for kind, action, office, phenomenon, significance, number, start, end in _VTEC.findall(text):
        # These watches are numbered nationally, and one comes from several offices.
        if phenomenon in ("TO", "SV") and significance == "A":
            office = "KWNS"
        key = f"{office}.{phenomenon}.{significance}.{number}"
        found.append(Vtec(kind == "O", action, key, _vtec_time(end), _vtec_time(start)))
    return found


@dataclass
class Info:
    event: str
    language: str = "en"
    headline: str = ""
    description: str = ""
    instruction: str = ""
    expires: datetime | None = None
    ends: datetime | None = None
    same: list[str] = field(default_factory=list)
    ugc: list[str] = field(default_factory=list)
    polygons: list[shapely.Geometry] = field(default_factory=list)
    parameters: dict[str, list[str]] = field(default_factory=dict)
    # The SAME event code.
    code: str = ""
    # Why its shapes cannot be read. It then has no area, rather than its whole counties.
    broken: str = ""
    onset: datetime | None = None
    sender: str = ""

    def __post_init__(self) -> None:
        # Procedures match on the name, so a no-break space or a wrapped line would lose a warning.
        self.event = " ".join(self.event.split())

    def take_shapes(self, shapes: Iterable[shapely.Geometry]) -> None:
        """Give it a generator, so that a broken shape does not lose the warning."""
        try:
            self.polygons = list(shapes)
        except ValidationError as error:
            self.broken = error.messages[0]

    @property
    def is_test(self) -> bool:
        """EAS tests have the status Actual, so that they are aired."""
        named = self.event.casefold() in (name_of(code).casefold() for code in TESTS)
        return named or self.code in TESTS or bool(self.vtec and not self.vtec.operational)

    def parameter(self, name: str) -> str:
        return " ".join(self.parameters.get(name, []))

    @property
    def vtec(self) -> Vtec | None:
        """After an upgrade the old event comes first; the one that is named comes last."""
        found = read_vtec(self.parameter("VTEC") + self.parameter("NWSVTEC"))
        return found[-1] if found else None

    @property
    def hazard_ends(self) -> datetime | None:
        return self.ends or (self.vtec.ends if self.vtec else None)

    @property
    def starts(self) -> datetime | None:
        return self.onset or (self.vtec.starts if self.vtec else None)

    @property
    def is_open_ended(self) -> bool:
        """It stands until further notice, as a river's flood or a hurricane warning may."""
        vtec = self.vtec
        return bool(vtec and not self.hazard_ends and vtec.phenomenon not in _ALWAYS_TIMED)

    @property
    def is_river(self) -> bool:
        return bool(self.vtec and self.vtec.phenomenon == "FL")

    @property
    def threat(self) -> str:
        tags = [self.parameter(n).lower() for n in self.parameters if n.endswith("DamageThreat")]
        return max((tag for tag in tags if tag in _THREATS), key=threat_rank, default="")

    @property
    def level(self) -> str:
        words = self.event.lower().split()
        grave = {"emergency", "evacuation"} & set(words)
        return next((level for level in _LEVELS if level in words), "warning" if grave else "other")


def threat_rank(tag: str) -> int:
    return _THREATS.get(tag, 0)


@dataclass
class Alert:
    id: str
    sent: datetime
    status: str
    msg_type: str
    infos: list[Info]
    references: list[str] = field(default_factory=list)
    # A weather-radio header, which has no VTEC, polygon or text.
    is_header: bool = False
    is_public: bool = True

    def __post_init__(self) -> None:
        # The same alert comes through IPAWS with a suffix.
        self.key = self.id.removesuffix(".IPAWS")[:200]
        self.references = [one.removesuffix(".IPAWS")[:200] for one in self.references]

    @property
    def event(self) -> str:
        return self.infos[0].event if self.infos else ""

    # In both of these, the VTEC action is surer than the message type.
    def begins(self, info: Info) -> bool:
        return info.vtec.action == "NEW" if info.vtec else self.msg_type == "Alert"

    def ending_of(self, info: Info) -> str:
        """How the block ends its event; empty if it does not."""
        cancel = "CAN" if self.msg_type == "Cancel" else ""
        return _ENDINGS.get(info.vtec.action if info.vtec else cancel, "")

    def as_json(self) -> dict[str, Any]:
        return {
            "id": self.id,
            "event": self.event,
            "status": self.status,
            "msg_type": self.msg_type,
            "same": list(dict.fromkeys(code for info in self.infos for code in info.same)),
            "polygons": len({one.wkb for info in self.infos for one in info.polygons}),
        }


class Unreadable(ValidationError):
    """`raw` is what there was of the alert, from which to tell whose it may be."""

    raw = ""


def read_time(text: Any, name: str) -> datetime | None:
    if not text:
        return None
    try:
        when = datetime.fromisoformat(str(text).strip())
    except ValueError:
        raise ValidationError(f"{name} is not a time: “{str(text)[:40]}”.") from None
    if when.tzinfo is None or not 1990 < when.year < 2200:
        raise ValidationError(f"{name} must have an offset from UTC, and a likely year.")
    return when


def one_of(text: Any, name: str, choices: str) -> str:
    """In CAP's spelling."""
    if (word := str(text).strip().title()) not in choices.split():
        raise ValidationError(f"{name} must be one of {', '.join(choices.split())}.")
    return word


def new_alert(
    id: Any,
    sent: Any,
    status: Any,
    msg_type: Any,
    scope: Any,
    infos: list[Info],
    references: list[str],
) -> Alert:
    when = read_time(sent, "sent")
    if not (id and when):
        raise ValidationError("An alert needs an identifier and the time that it was sent.")
    return Alert(
        str(id).strip(),
        when,
        one_of(status, "status", "Actual Exercise System Test Draft"),
        one_of(msg_type, "The message type", "Alert Update Cancel Ack Error"),
        infos,
        references,
        is_public=str(scope).strip().title() not in ("Restricted", "Private"),
    )


def outline(rings: list[Any]) -> shapely.Geometry:
    """Rounding makes some real warnings cross themselves, and those must still act."""
    try:
        if sum(map(len, rings)) > MAX_VERTICES:
            raise ValidationError(f"A polygon may have at most {MAX_VERTICES:,} vertices.")
        shell, *holes = ([(float(x), float(y)) for x, y, *_ in ring] for ring in rings)
        if not all(abs(x) <= 360 and abs(y) <= 90 for ring in (shell, *holes) for x, y in ring):
            raise ValueError
        shape = shapely.make_valid(
            shapely.Polygon(shell, holes), method="structure", keep_collapsed=False
        )
    except (TypeError, ValueError, OverflowError, shapely.errors.GEOSException):
        raise ValidationError("A polygon is not a ring of coordinates on the globe.") from None
    if shape.area == 0:
        raise ValidationError("A polygon encloses nothing.")
    return shape
