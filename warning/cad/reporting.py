"""Taking in an incident, or an update to one."""

from contextlib import suppress
from datetime import timedelta
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone

from directory.models import Agency, Membership, Role
from directory.places.addresses.streets import name_key
from notifications.compose.drafts import Draft
from notifications.compose.sending import send
from notifications.models import Kind, Recipient
from warning.cad.amounts import raised_by
from warning.cad.facts import facility_at, situation_for, trigger_for
from warning.cad.models import Incident
from warning.procedures import duties, engine
from warning.procedures.actions.messages import fitting, working
from warning.procedures.fallback import begin_page
from warning.procedures.models.runs import log

# Some CAD systems begin their numbers again each year, or each month.
SAME_NUMBER_FOR = timedelta(days=14)


def report(agency: Agency, fields: dict[str, Any], by: Any = "") -> tuple[Incident, bool]:
    """Returns the incident, and whether it is new. Fields that an update leaves out are kept."""
    with transaction.atomic():
        engine.lock_agency(agency)
        incident = _known(agency, fields) or Incident(agency=agency)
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


def rehearse(agency: Agency, fields: dict[str, Any]) -> list[dict[str, Any]]:
    incident = _known(agency, fields) or Incident(agency=agency)
    _apply(incident, fields)
    return engine.rehearse(agency, trigger_for(incident))


@transaction.atomic
def close(incident: Incident, by: Membership) -> None:
    by.require(Role.DISPATCHER)
    duties.stand_down(incident.agency, incident.reference, "The incident was closed.", by)
    incident.closed_at = timezone.now()
    incident.save(update_fields=["closed_at"])


def _known(agency: Agency, fields: dict[str, Any]) -> Incident | None:
    """A drill and a live incident never update each other."""
    recent = Incident.objects.filter(
        agency=agency, mode=fields["mode"], updated_at__gt=timezone.now() - SAME_NUMBER_FOR
    )
    return recent.filter(number=fields["number"]).last() if fields.get("number") else None


def _apply(incident: Incident, fields: dict[str, Any]) -> None:
    nature = incident.nature
    for name, value in fields.items():
        if value:
            setattr(incident, name, incident.facts | value if name == "facts" else value)
    if not fields.get("situation") and incident.nature != nature:
        # What the dispatcher chose has no code, and outlasts CAD's changes of wording.
        chosen = incident.situation if incident.situation and not incident.situation.code else None
        incident.situation = situation_for(incident.agency, incident.nature) or chosen
    if fields.get("text"):
        raised = raised_by(fields["text"], incident.facts)
        incident.facts = incident.facts | raised | fields.get("facts", {})
    if not (incident.nature or incident.situation or incident.request or incident.text):
        raise ValidationError({"nature": "Give a nature, a situation or some text."})
    # Text with no nature cannot be weighed against the plan, so a person must read it.
    incident.unread = not (incident.nature or incident.situation or incident.request)
    incident.facility = facility_at(incident.agency, incident.address)
    incident.updated_at = timezone.now()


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
