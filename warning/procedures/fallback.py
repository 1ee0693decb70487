"""Our own faults are told to someone even where the plan has no procedure for them."""

from django.db import transaction

from directory.models import Agency
from directory.oncall.models import Schedule
from warning.procedures import engine
from warning.procedures.facts.triggers import Trigger
from warning.procedures.models import Duty, Procedure, Run


def fire_or_page(agency: Agency, trigger: Trigger) -> None:
    if Procedure.objects.filter(agency=agency, trigger=trigger.kind, enabled=True).exists():
        engine.fire(agency, trigger)
    else:
        engine.perform_quick(begin_page(agency, trigger))


@transaction.atomic
def begin_page(agency: Agency, trigger: Trigger) -> list[Duty]:
    """Once for each reference."""
    schedules = list(Schedule.objects.filter(agency=agency).values_list("slug", flat=True))
    groups = [agency.fallback_group.slug] if agency.fallback_group else []
    to = {"on_call": schedules} if schedules else {"groups": groups}
    engine.lock_agency(agency)
    run, new = Run.objects.get_or_create(
        agency=agency,
        reference=trigger.reference,
        procedure=trigger.kind,
        defaults={"name": trigger.title[:200], "title": trigger.title[:300], "mode": trigger.mode},
    )
    if not new:
        return []
    duty = Duty.objects.create(
        agency=agency,
        run=run,
        name="Page whoever is on call",
        section="Built in",
        action="page",
        params={"to": to, "text": trigger.facts["summary"]},
    )
    return [duty]
