"""What an incident is, in the plan's terms."""

import re

from directory.formats.addresses import as_dialed
from directory.models import Agency
from directory.places.addresses.streets import name_key, split_address
from directory.sites.models import Facility
from warning.cad.facilities import without_denied_hazards, without_name
from warning.cad.models import Incident, nature_key
from warning.cad.natures import situation_of
from warning.procedures.facts.conditions import unmet
from warning.procedures.facts.triggers import Trigger
from warning.procedures.models import Situation
from warning.weather.standing import standing

_HEADINGS = {"dispatch": "DISPATCH", "respond": "RESPONSE REQUESTED", "notify": "NOTIFY ONLY"}
_WORDS_IN_A_STREET = 6


def situation_for(agency: Agency, nature: str) -> Situation | None:
    """By the nature alone."""
    return situation_of(Incident(agency=agency, nature=nature))


def facility_at(agency: Agency, address: str) -> Facility | None:
    """CAD may put a name before the address, and a town or cross street after it."""
    keys = set()
    for number in re.finditer(r"(?<![\w-])\d", address):
        words = re.sub(r"[;@/(]", ",", address[number.start() :]).split()
        keys |= {split_address(" ".join(words[:n])).key for n in range(2, _WORDS_IN_A_STREET + 1)}
    # 8150A and 8150-2 are doors of 8150.
    keys |= {re.sub(r"^(\d+)\S+", r"\1", key) for key in keys if not key.split(" ")[0].isdecimal()}
    for facility in Facility.objects.filter(agency=agency, ehs=True):
        key = split_address(facility.address).key
        # CAD often drops the street's type or direction, or has another type for it.
        forms = {key, re.sub(r"^(\S+) [NSEW] ", r"\1 ", key)}
        if keys & ({*forms, *(form.rpartition(" ")[0] for form in forms)} - {""}):
            return facility
    return None if any(keys) else _facility_named(agency, address)


def _facility_named(agency: Agency, place: str) -> Facility | None:
    words = f" {name_key(place)} "
    facilities = Facility.objects.filter(agency=agency, ehs=True)
    return next((one for one in facilities if f" {name_key(one.name)} " in words), None)


def trigger_for(incident: Incident) -> Trigger:
    situation, facility = incident.situation, incident.facility
    points = facility.contact.points.filter(channel="voice") if facility else []
    words = " ".join(
        f"{situation or ''} {incident.nature} {incident.place} {incident.text}".split()
    )
    if facility:
        words = without_name(words, facility)
        words = " ".join(without_denied_hazards(words, incident).split())
    facts = incident.facts | {
        "number": incident.number,
        "nature": incident.nature,
        "situation": situation.slug if situation else "",
        "request": incident.request,
        "address": ", ".join(filter(None, [incident.address, incident.city])),
        "city": incident.city,
        "text": incident.text,
        "words": words,
        "ehs": facility is not None,
        "facility": facility.name if facility else "",
        "facility_phone": ", ".join(as_dialed(point.address) for point in points),
        "unread": incident.unread,
        "in_force": [event.name for event in standing(incident.agency)],
    }
    listed = situation and not unmet(situation.when, facts)
    facts["response"] = situation.response if situation and listed else "none"
    facts["summary"] = _summary(incident, facts["response"], facts["facility_phone"])
    round = f"{facts['situation']}:{incident.request}:{facility.pk if facility else ''}"
    return Trigger("incident", incident.mode, incident.reference, str(incident), facts, round=round)


def _summary(incident: Incident, response: str, phone: str) -> str:
    if incident.unread:
        return f"CAD message, as it came: {incident.text}"
    heading = _HEADINGS["dispatch" if response == "dispatch" else incident.request or "notify"]
    if response == "other" and incident.request != "respond":
        heading = "REPORTED"  # Its own procedure says what is wanted.
    questions = incident.situation.questions if incident.situation else {}
    answers = [
        f"{label}: {incident.facts[n]}." for n, label in questions.items() if n in incident.facts
    ]
    # The situation's name may say less than CAD's words do.
    situation, nature = incident.situation, nature_key(incident.nature)
    worded = situation and re.search("[a-z]{4}", nature) and nature != nature_key(situation.name)
    parts = [
        f"{heading}: {incident}.",
        f"CAD nature: {incident.nature}." if worded else "",
        f"EHS facility: {incident.facility}, {phone or 'no number'}." if incident.facility else "",
        f"Incident {incident.number}." if incident.number else "",
        *answers,
        incident.text,
    ]
    return " ".join(filter(None, parts))
