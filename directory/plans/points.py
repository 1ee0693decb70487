"""A contact's points in a plan's file: `- voice: 859-555-0100`, unconfirmed unless it says so."""

from typing import Any

from django.core.exceptions import ValidationError
from django.utils import timezone

from directory.formats.addresses import read_address
from directory.models import Channel, Contact, Point
from directory.plans.columns import Items, list_of, text_of, truth_of
from directory.plans.records import check_fields
from directory.plans.sections import Plan, within


class Points(Items):
    """Each value is [channel, address, extension, confirmed]."""

    def read(self, plan: Plan, given: Any) -> Any:
        values = []
        for number, item in enumerate(list_of(given), 1):
            with within(f"item {number}"):
                values.append(_read_point(item))
        return values

    def get(self, row: Any) -> Any:
        return [[p.channel, p.address, p.extension, p.confirmed] for p in _points(row)]

    def put(self, plan: Plan, row: Any, value: Any, new: bool) -> None:
        old = {} if new else {(p.channel, p.address, p.extension): p for p in _points(row)}
        confirmed = {tuple(item[:3]) for item in value if item[3]}
        for position, key in enumerate(dict.fromkeys(tuple(item[:3]) for item in value)):
            point = old.pop(key, None) or _new_point(_contact(row), *key)
            point.position = position
            since = point.confirmed_at or timezone.now()
            point.confirmed_at = since if key in confirmed else None
            point.save()
        for point in old.values():
            point.delete()

    def write(self, plan: Plan, row: Any) -> Any:
        invented = plan.inventions(Point)
        return [
            {point.channel: point.address}
            | ({"extension": point.extension} if point.extension else {})
            | ({"confirmed": True} if point.confirmed else {})
            for point in _points(row)
            if demo_key(point) not in invented
        ]


def demo_key(point: Point) -> str:
    """By address, so that a fictional number which an admin overwrites counts as a real one."""
    return f"{point.contact_id} {point.channel} {point.address}"


def _contact(row: Any) -> Contact:
    contact: Contact = row if isinstance(row, Contact) else row.contact
    return contact


def _points(row: Any) -> list[Point]:
    return list(Point.objects.filter(contact=_contact(row)))


def _read_point(item: Any) -> list[Any]:
    check_fields(item, [*Channel.values, "extension", "confirmed"])
    channels = [channel for channel in Channel.values if item.get(channel) not in (None, "")]
    if len(channels) != 1:
        raise ValidationError("Give one of sms, voice and email, with its number or address.")
    point = Point(channel=channels[0], address=text_of(item[channels[0]]))
    point.extension = text_of(item.get("extension") or "")
    point.clean_fields(exclude=["contact"])
    whole = _is_whole(point.channel, point.address)
    if whole:
        point.clean()
    confirmed = truth_of(item.get("confirmed", False)) and whole
    return [point.channel, point.address, point.extension, confirmed]


def _new_point(contact: Contact, channel: str, address: str, extension: str) -> Point:
    # What does not parse is kept as published: readiness reports it, and nobody guesses.
    problem = "" if _is_whole(channel, address) else Point.Problem.MALFORMED
    return Point(
        contact=contact, channel=channel, address=address, extension=extension, problem=problem
    )


def _is_whole(channel: str, address: str) -> bool:
    try:
        read_address(channel, address)
    except ValidationError:
        return False
    return True
