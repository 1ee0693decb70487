"""Taking in an incident, or an update to one."""

import re
from contextlib import suppress
from datetime import timedelta
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone

from directory.models import Agency, Membership, Role
from directory.places.addresses.streets import name_key, split_address
from notifications.compose.drafts import Draft
from notifications.compose.sending import send
from notifications.models import Kind, Recipient
from warning.cad.amounts import raised_by
from warning.cad.facilities import facility_named
from warning.cad.facts import facility_at, situation_for, trigger_for
from warning.cad.models import Incident, Source, nature_key
from warning.cad.natures import situation_of, urgency
from warning.procedures import duties, engine
from warning.procedures.actions.messages import fitting, working
from warning.procedures.fallback import begin_page
from warning.procedures.models.runs import log

# Some CAD systems begin their numbers again each year, or each month.
SAME_NUMBER_FOR = timedelta(days=14)
# What an email gives as the number may be a unit's or a station's, if it is as short as theirs.
SHORT_NUMBER = 4
SAME_SHORT_NUMBER_FOR = timedelta(hours=12)


def report(agency: Agency, fields: dict[str, Any], by: Any = "") -> tuple[Incident, bool]:
    """Returns the incident, and whether it is new. Fields that an update leaves out are kept."""
    with transaction.atomic():
        engine.lock_agency(agency)
        incident = _known(agency, fields, by) or Incident(agency=agency)
        new, was_at = incident.pk is None, incident.address
        _apply(incident, fields)
        incident.save()
        trigger = trigger_for(incident)
        log(
            agency,
            incident.reference,
            f"{'Reported' if new else 'Updated'}: {incident}. {incident.text}",
            by,
        )
        begun = engine.begin(agency, trigger, by)
        if new and incident.unread and not begun:
            begun = begin_page(agency, trigger)
        if begun and incident.closed_at:
            incident.closed_at = None
            incident.save(update_fields=["closed_at"])
        if not (new or begun) and was_at and name_key(was_at) != name_key(incident.address):
            _tell_of_move(incident, was_at)
    engine.perform_quick(begun)
    return incident, new


def rehearse(agency: Agency, fields: dict[str, Any], by: Any = "") -> list[dict[str, Any]]:
    incident = _known(agency, fields, by) or Incident(agency=agency)
    _apply(incident, fields)
    return engine.rehearse(agency, trigger_for(incident))


@transaction.atomic
def close(incident: Incident, by: Membership) -> None:
    by.require(Role.DISPATCHER)
    duties.stand_down(incident.agency, incident.reference, "The incident was closed.", by)
    incident.closed_at = timezone.now()
    incident.save(update_fields=["closed_at"])


def _known(agency: Agency, fields: dict[str, Any], by: Any) -> Incident | None:
    """A drill and a live incident never update each other."""
    recent = Incident.objects.filter(
        agency=agency, mode=fields["mode"], updated_at__gt=timezone.now() - SAME_NUMBER_FOR
    )
    same = recent.filter(number=fields["number"]).order_by("-pk") if fields.get("number") else []
    return next((one for one in same if not isinstance(by, Source) or _updates(one, fields)), None)


def _updates(incident: Incident, fields: dict[str, Any]) -> bool:
    """A number in an email may be misread, or be another CAD's. In doubt, the incident is new."""
    was, now = incident.address, fields.get("address", "")
    keys = [split_address(one).key or name_key(one) for one in (was, now)]
    here = not was or keys[0] == keys[1]
    if len(re.findall(r"\d", incident.number)) <= SHORT_NUMBER:
        return here and incident.updated_at > timezone.now() - SAME_SHORT_NUMBER_FOR
    alike = nature_key(incident.nature) in ("", nature_key(fields.get("nature", "")))
    return here or (alike and not incident.closed_at)


def _apply(incident: Incident, fields: dict[str, Any]) -> None:
    nature, address = incident.nature, incident.address
    for name, value in fields.items():
        if value:
            setattr(incident, name, incident.facts | value if name == "facts" else value)
    if fields.get("text"):
        raised = raised_by(fields["text"], incident.facts)
        incident.facts = incident.facts | raised | fields.get("facts", {})
    if not (incident.nature or incident.situation or incident.request or incident.text):
        raise ValidationError({"nature": "Give a nature, a situation or some text."})
    # Text with no nature cannot be weighed against the plan, so a person must read it.
    incident.unread = not (incident.nature or incident.situation or incident.request)
    if not (fields.get("situation") or incident.unread):
        _choose_situation(incident, nature)
    # An update's narrative need not name the facility again.
    named = incident.facility if incident.address == address else None
    at_address = facility_at(incident.agency, incident.address)
    incident.facility = at_address or named or facility_named(incident)
    incident.updated_at = timezone.now()


def _choose_situation(incident: Incident, earlier_nature: str) -> None:
    """A new nature can change it. A new narrative can only make it more urgent."""
    had, found = incident.situation, situation_of(incident)
    if incident.nature != earlier_nature:
        # What the dispatcher chose has no code, and outlasts CAD's changes of wording.
        had = had if had and not had.code else None
        if had and found and situation_for(incident.agency, incident.nature):
            had = None
    more_urgent = urgency(found, incident.facts) > urgency(had, incident.facts)
    incident.situation = found if more_urgent or not had else had


def _tell_of_move(incident: Incident, was_at: str) -> None:
    paged = Recipient.objects.filter(
        notification__agency=incident.agency,
        notification__reference=incident.reference,
        notification__kind=Kind.PAGE,
        contact__active=True,
    ).exclude(answer="declined")
    to = {"contacts": list(paged.values_list("contact", flat=True))}
    text = fitting(f"NEW LOCATION: {incident}. It was given as {was_at}.")
    with suppress(ValidationError):  # Nobody was paged.
        send(
            Draft(
                incident.agency,
                incident.mode,
                text,
                working(["sms"]),
                to,
                reference=incident.reference,
            )
        )
