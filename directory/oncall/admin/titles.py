"""The page on which an admin says what a calendar's doubtful titles mean."""

from dataclasses import dataclass, field
from typing import Any

from django.core.exceptions import ValidationError
from django.http import QueryDict

from directory.models import Contact
from directory.oncall.calendars import importing
from directory.oncall.calendars.titles import AWAY
from directory.oncall.models import Schedule, Tier

PARTS = {Tier.PRIMARY.value: "Primary", Tier.BACKUP.value: "Backup", AWAY: "Away", "": "No part"}


@dataclass
class Card:
    key: str
    title: str
    parts: dict[str, str]
    reason: str = ""
    start: str = ""
    count: int = 0
    people: list[tuple[Contact, str]] = field(default_factory=list)


def context(schedule: Schedule) -> dict[str, Any]:
    staff = _staff(schedule)
    groups = _cards(schedule)
    for card in (card for cards in groups.values() for card in cards.values()):
        card.people = [(staff[pk], part) for pk, part in card.parts.items() if pk in staff]
    return {
        "groups": {name: list(cards.values()) for name, cards in groups.items()},
        "parts": PARTS,
        "staff": [contact for contact in staff.values() if contact.active],
    }


def settle(schedule: Schedule, given: QueryDict) -> str:
    """Do what a button of the page says, and say what was done."""
    key, choice = str(given.get("key", "")), str(given.get("choice", ""))
    card = next((cards[key] for cards in _cards(schedule).values() if key in cards), None)
    if card is None:
        raise ValidationError("That title is no longer listed. The calendar may have changed.")
    if choice == "forget":
        schedule.settled_titles.filter(key=key).delete()
        done = f"“{card.title}” is read by its words again."
    else:
        staff = _staff(schedule)
        parts = _chosen(card, choice, str(given.get("contact", "")), staff)
        values = {"agency": schedule.agency, "title": card.title, "parts": parts}
        schedule.settled_titles.update_or_create(key=key, defaults=values)
        meaning = "; ".join(f"{staff[pk]} is {part}" for pk, part in parts.items() if part)
        done = f"“{card.title}” is settled: {meaning or 'it is not a shift'}."
    for calendar in schedule.calendars.all():
        importing.match_again(calendar)
    return done


def _chosen(card: Card, choice: str, picked: str, staff: dict[str, Contact]) -> dict[str, str]:
    parts = {pk: part for pk, part in card.parts.items() if pk in staff}
    if choice == "keep":
        return parts
    if choice == "ignore":
        return dict.fromkeys(parts, "")
    part, _, pk = choice.partition(":")
    if part not in PARTS or (contact := staff.get(pk or picked)) is None:
        raise ValidationError("Choose a member of staff first.")
    if part in Tier.values and not contact.active:
        raise ValidationError(f"{contact} is inactive, and cannot be on call.")
    return parts | {str(contact.pk): part}


def _staff(schedule: Schedule) -> dict[str, Contact]:
    staff = Contact.objects.filter(agency=schedule.agency, kind=Contact.Kind.STAFF)
    return {str(contact.pk): contact for contact in staff.order_by("name")}


def _cards(schedule: Schedule) -> dict[str, dict[str, Card]]:
    groups: dict[str, dict[str, Card]] = {"review": {}, "absences": {}, "settled": {}}
    for calendar in schedule.calendars.defer("last_good_copy"):
        # An entry that an earlier release stored gets its key at the next reading.
        for entry in (entry for entry in calendar.unmatched if "key" in entry):
            card = Card(
                entry["key"], entry["summary"], entry["parts"], entry["reason"], entry["start"][:10]
            )
            group = groups["review" if entry["review"] else "absences"]
            group.setdefault(card.key, card).count += entry["count"]
    for one in schedule.settled_titles.order_by("-pk"):
        if one.key not in groups["review"]:
            groups["settled"][one.key] = Card(one.key, one.title, one.parts)
    return groups
