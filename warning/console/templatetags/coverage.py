"""What a duty's card must show when nobody knows whether the warning covers the city."""

from typing import Any

from django import template
from shapely.geometry import shape

from directory.models import Place
from directory.places.boundaries.sketch import sketch
from warning.procedures.models import Duty, Step
from warning.sirens.cities import cities_of

register = template.Library()


@register.simple_tag
def unknown_coverage(duty: Duty) -> dict[str, Any] | None:
    run = duty.run
    if duty.state != Duty.State.AWAITING_AUTHORITY or run.facts.get("cities", []) is not None:
        return None
    steps = Step.objects.filter(procedure__agency=duty.agency_id, procedure__slug=run.procedure)
    step = steps.filter(name=duty.name).select_related("procedure").first()
    if not (cities := cities_of(step) if step else []):
        return None
    counties = Place.objects.filter(agency=duty.agency_id, kind=Place.Kind.COUNTY)
    area = [(run.title, shape(run.area))] if run.area else []
    return {
        "cities": " or ".join(cities),
        "counties": ", ".join(county.name for county in counties),
        "sketch": area and sketch(area, [county.shape for county in counties]),
    }
