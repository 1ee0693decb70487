"""What is in force, as the public may see it. A web process reads it four times a minute."""

import zlib
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import datetime
from typing import NamedTuple
from uuid import uuid4

import shapely
from django.core.cache import cache
from django.core.exceptions import ValidationError
from django.shortcuts import get_object_or_404
from django.utils import timezone

from directory.formats.geometry import read_area
from directory.formats.plane import to_plane
from directory.models import Agency, Place
from directory.places.addresses.roads import network_of
from directory.places.roads.drawing import Frame, draw_roads
from notifications.audience.publicity import made_public, public_since
from notifications.audience.widening import joint_scene
from notifications.content.parts import Both
from notifications.models import Notification, Priority
from notifications.models.thread import Thread, current_threads
from warning.weather.standing import standing
from warning.zones import words
from warning.zones.models import ZoneChange

SECONDS = 15
WIDTH, HEIGHT = 480, 400
COLORS: dict[str, str] = {
    Place.Status.ADVISORY: "#2e7d32",
    Place.Status.WARNING: "#9a6b00",
    Place.Status.SHELTER: "#5b2d90",
    "watch": "#9a6b00",
    "ended": "#4a5563",
}
_RED = "#b3261e"


class Message(NamedTuple):
    id: str
    at: datetime
    en: str
    es: str


@dataclass
class Item:
    """A thread, a zone or a weather alert."""

    id: str
    kind: str
    # Newest first.
    messages: list[Message]
    area: shapely.Geometry | None = None
    status: str = ""
    title: Both | None = None
    ended: list[Message] = field(default_factory=list)
    link: str = ""
    number: int = 0

    @property
    def at(self) -> datetime:
        return self.messages[0].at

    @property
    def in_force(self) -> bool:
        return self.status != "ended"


@dataclass
class Board:
    agency: Agency
    items: list[Item]
    at: datetime = field(default_factory=timezone.now)
    drawing: str = ""
    frame: Frame | None = None

    @property
    def mapped(self) -> list[Item]:
        return [item for item in self.items if item.area is not None]

    @property
    def version(self) -> str:
        return f"{zlib.crc32(self.drawing.encode()):x}"


def board_of(slug: str) -> Board:
    """The cache keeps only a mark, since it would copy the board for every request."""
    mark = cache.get(f"public:{slug}")
    if mark is None or _boards.get(slug, (None,))[0] != mark:
        _boards[slug] = (mark := uuid4().hex), _load(get_object_or_404(Agency, slug=slug))
        cache.set(f"public:{slug}", mark, SECONDS)
    return _boards[slug][1]


_boards: dict[str, tuple[str, Board]] = {}


def _load(agency: Agency) -> Board:
    threads = {thread: item for thread in current_threads(agency) if (item := _of_thread(thread))}
    items = [*threads.values(), *_zones(agency, threads), *_weather(agency)]
    board = Board(agency, sorted(items, key=lambda one: (one.in_force, one.at), reverse=True))
    for number, item in enumerate(board.mapped, 1):
        item.number = number
    if board.mapped:
        _draw(board)
    return board


def _message(one: Notification) -> Message:
    at = one.started_at or one.created_at
    return Message(f"sent-{one.pk}", at, one.text, one.translations.get("es", ""))


def _of_thread(thread: Thread) -> Item | None:
    first, said = thread.first, made_public(thread)
    if from_weather := first.reference.startswith("weather:"):  # The alert itself is shown.
        said = [one for one in said if thread.message_of(one) != first]
    if not said:
        return None
    item = Item(f"thread-{first.pk}", "call-out", list(map(_message, said)), status="ended")
    if thread.stands(timezone.now()):
        scene = joint_scene(first.agency, [one.to for one in thread.holding])
        item.area, item.status = scene.area if scene else None, ""
    elif said[0].priority == Priority.ALL_CLEAR and not from_weather:
        since = public_since(thread) or 0
        over = [one for one in thread.warnings if one.pk >= since and not one.resend_of_id]
        item.ended = [_message(one) for one in over[::-1] if one.lifted_at == first.lifted_at]
    return item


def _zones(agency: Agency, threads: dict[Thread, Item]) -> list[Item]:
    """A zone's own call-out speaks for it, once that has been sent."""
    found, places = [], Place.objects.filter(agency=agency).exclude(status=Place.Status.NORMAL)
    changes = ZoneChange.objects.filter(place__in=places).order_by("pk")
    latest = {change.place_id: change for change in changes}
    for place in places.select_related("agency"):
        change = latest.get(place.pk) or ZoneChange(place=place)
        name = words.name_of(place.status, agency.numbered_levels)
        title = Both(f"{place}: {name.en}", f"{place}: {name.es}")
        own = [
            t
            for t, one in threads.items()
            if t.first.reference == change.reference and one.in_force
        ]
        if not own:
            found.append(Item(f"zone-{place.slug}", "zone", [], place.shape))
        item = threads[own[0]] if own else found[-1]
        if not own or own[0].holding[-1].pk <= change.after:
            text = words.message(place, place.status, change.hazard)
            item.messages.insert(0, Message(f"zone-{change.pk}", change.at, *text))
        item.kind, item.status, item.title = "zone", place.status, title
    return found


def _weather(agency: Agency) -> list[Item]:
    found = []
    for event in standing(agency).filter(level__in=["watch", "warning"]):
        key, english = f"weather-{event.pk}", f"{event.summary} {event.instruction}"
        item = Item(key, "weather", [Message(key, event.issued_at, english, event.spanish)])
        item.status, item.link = "watch" if event.level == "watch" else "", f"/w/{event.pk}"
        with suppress(ValidationError):
            item.area = read_area(event.area)
        found.append(item)
    return found


def _draw(board: Board) -> None:
    """Around our own orders, if there are any, since a storm's outline would dwarf them."""
    own = [item.area for item in board.mapped if item.kind != "weather"]
    shown = shapely.GeometryCollection(own or [item.area for item in board.mapped])
    board.frame = frame = Frame.around(shown, WIDTH, HEIGHT)
    roads, names = draw_roads(network_of(board.agency), frame, most=500)
    limits = Place.objects.filter(agency=board.agency).exclude(kind=Place.Kind.ZONE)
    borders = "".join(frame.outline(place.shape) for place in limits)
    areas, numbers = [], []
    for item in reversed(board.mapped):
        color = COLORS.get(item.status, _RED)
        areas.append(f'<path fill="{color}" stroke="{color}" d="{frame.outline(item.area)}"/>')
        if not (seen := frame.in_pixels(to_plane(item.area), margin=-14)).is_empty:
            x, y = map(round, seen.representative_point().coords[0])
            numbers.append(f'<circle cx="{x}" cy="{y}" r="12" fill="{color}"/>')
            numbers.append(f'<text x="{x}" y="{y + 5}" fill="#fff">{item.number}</text>')
    board.drawing = frame.svg(
        '<rect width="100%" height="100%" fill="#f8f9fa"/>',
        f'<path fill="none" stroke="#6b7684" stroke-dasharray="6 3" d="{borders}"/>',
        roads,
        f'<g fill-opacity=".18" fill-rule="evenodd" stroke-width="2">{"".join(areas)}</g>',
        names,
        '<g font-family="sans-serif" font-size="15" font-weight="700" text-anchor="middle">'
        f"{''.join(numbers)}</g>",
    )
