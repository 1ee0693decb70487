import math
from collections.abc import Iterator

import shapely
from django.urls import reverse

from directory.base.findings import Finding, check
from directory.formats.geometry import METERS_PER_DEGREE
from directory.models import Agency, Place
from warning.procedures.facts.conditions import unmet
from warning.procedures.models import Step
from warning.sirens.cities import cities_of
from warning.sirens.models import Siren, SirenSystem


@check
def sirens_outside_the_county(agency: Agency) -> Iterator[Finding]:
    sirens = list(Siren.objects.filter(agency=agency))
    counties = Place.objects.filter(agency=agency, kind=Place.Kind.COUNTY)
    if not sirens or not counties:
        return
    boundary = shapely.union_all([county.shape for county in counties])
    for siren in sirens:
        site = shapely.Point(siren.longitude, siren.latitude)
        if not boundary.intersects(site):
            meters = _meters_to(boundary, site)
            yield Finding(
                "siren-outside-county",
                "warning",
                f"{siren} plots about {round(meters, -1):,.0f} meters outside the county line.",
                reverse("admin:sirens_siren_change", args=[siren.pk]),
            )


def _meters_to(area: shapely.Geometry, site: shapely.Point) -> float:
    scale = (METERS_PER_DEGREE * math.cos(math.radians(site.y)), METERS_PER_DEGREE)
    flat_area, flat_site = shapely.transform([area, site], lambda degrees: degrees * scale)
    return float(flat_area.distance(flat_site))


@check
def cities_without_limits(agency: Agency) -> Iterator[Finding]:
    steps = Step.objects.filter(
        procedure__agency=agency, procedure__enabled=True, enabled=True, action="siren"
    )
    named = {city for step in steps.select_related("procedure") for city in cities_of(step)}
    cities = Place.objects.filter(agency=agency, kind=Place.Kind.CITY)
    imported = {"cities": list(cities.values_list("name", flat=True))}
    for city in sorted(named):
        if not imported["cities"]:
            message = (
                f"The sirens depend on whether a warning covers {city}, and no city limits are "
                "imported. Until they are, a person must judge every warning in the county."
            )
            yield Finding(
                "no_city_limits", "warning", message, reverse("admin:directory_place_import")
            )
        elif unmet({"cities": city}, imported):
            message = (
                f"The sirens depend on whether a warning covers {city}, and no imported city has "
                "that name, so no polygon will match it. Import its limits, or rename its place."
            )
            yield Finding(
                "siren-city-unknown", "error", message, reverse("admin:directory_place_changelist")
            )


@check
def siren_alarms(agency: Agency) -> Iterator[Finding]:
    page = reverse("admin:sirens_siren_changelist")
    for siren in Siren.objects.filter(agency=agency).exclude(alarm=""):
        yield Finding("siren-alarm", "error", f"{siren} does not reset: {siren.alarm}.", page)
    for system in SirenSystem.objects.filter(agency=agency).exclude(fault=""):
        page = reverse("admin:sirens_sirensystem_change", args=[system.pk])
        yield Finding("siren-controller", "error", f"At the last poll: {system.fault}", page)
