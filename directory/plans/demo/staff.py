"""Invented staff and their rotations, and fictional numbers for a plan's offices."""

from collections.abc import Iterator
from datetime import date
from functools import partial
from typing import Any

from django.utils.text import slugify

from directory.models import Contact, Group, Point
from directory.oncall.models import Rotation, Schedule, Tier
from directory.plans.demo.names import invented_name
from directory.plans.points import demo_key
from directory.plans.sections import Plan
from directory.sites.models import Facility

# A Monday long ago, so that somebody is on call when an old alert is replayed.
FIRST_TURN = date(2001, 1, 1)


def add_staff(plan: Plan, staff: list[dict[str, Any]], numbers: Iterator[str]) -> None:
    teams: dict[int, list[Contact]] = {}
    for place, person in enumerate(staff or _stand_ins(plan)):
        make = partial(_person, plan, place, person, numbers)
        if contact := plan.invent(Contact, f"{place} {person['title']}", make):
            for schedule in filter(None, (plan.id_of(Schedule, key) for key in person["on_call"])):
                teams.setdefault(schedule, []).append(contact)
    # A schedule that has real people on it never gets invented ones.
    for empty in Schedule.objects.filter(pk__in=teams, rotations=None, shifts=None):
        team = teams[empty.pk]
        for tier, members in ((Tier.PRIMARY, team), (Tier.BACKUP, team[1:] + team[:1])):
            Rotation.objects.create(
                agency=plan.agency, schedule=empty, tier=tier, starts_on=FIRST_TURN
            ).set_members(members)


def _stand_ins(plan: Plan) -> list[dict[str, Any]]:
    groups, schedules = (list(plan.section_of(model).keys(plan)) for model in (Group, Schedule))
    return [{"title": "Duty officer", "groups": groups, "on_call": schedules}] * 3


def _person(plan: Plan, place: int, person: dict[str, Any], numbers: Iterator[str]) -> Contact:
    contact = Contact.objects.create(
        agency=plan.agency, name=invented_name(place), title=person["title"], invented=True
    )
    contact.groups.add(*filter(None, (plan.id_of(Group, key) for key in person["groups"])))
    Point.objects.bulk_create(_points(plan, contact, [next(numbers)], slugify(contact.name)))
    return contact


def add_office_numbers(plan: Plan, numbers: Iterator[str]) -> None:
    """Give a fictional number to each office and site of the plan that has no confirmed point."""
    loaded = {row["id"] for row in plan.remembered("contacts.yaml").values()}
    keys = {pk: key for key, pk in plan.section_of(Contact).keys(plan).items()}
    offices = Contact.objects.filter(pk__in=[pk for pk in keys if pk in loaded or ":" in keys[pk]])
    facilities = set(Facility.objects.filter(agency=plan.agency).values_list("contact", flat=True))
    done = plan.remembered("demo.yaml").setdefault("numbered", [])
    shared: dict[str, str] = {}
    points = []
    for office in offices.prefetch_related("points").order_by("pk"):
        published = list(office.points.all())
        if office.pk in done or any(point.confirmed for point in published):
            continue
        done.append(office.pk)
        lines = [point.address for point in published if point.channel == "voice"]
        own = [next(numbers) for _ in lines or [""]]
        if lines and office.pk in facilities:
            # Facilities that share a switchboard still do, so that it is called once.
            own[0] = shared.setdefault(lines[0], own[0])
        points += _points(plan, office, own, slugify(keys[office.pk].replace(":", "-")))
    for point in Point.objects.bulk_create(points):
        plan.inventions(Point)[demo_key(point)] = point.pk


def _points(plan: Plan, contact: Contact, numbers: list[str], mailbox: str) -> list[Point]:
    ways = [
        ("sms", numbers[0]),
        *(("voice", number) for number in numbers),
        ("email", f"{mailbox[:40].strip('-')}.{plan.agency.slug.lower()}@example.org"),
    ]
    return [
        Point(contact=contact, channel=channel, address=address, position=position)
        for position, (channel, address) in enumerate(ways, 10)
    ]
