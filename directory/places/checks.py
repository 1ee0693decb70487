from collections.abc import Iterator

from django.template.defaultfilters import pluralize
from django.urls import reverse

from directory.base.findings import Finding, check
from directory.models import Agency, Place
from directory.places.models import UnplacedAddress


@check
def unplaced_addresses(agency: Agency) -> Iterator[Finding]:
    if count := UnplacedAddress.objects.filter(agency=agency).count():
        yield Finding(
            "unplaced_addresses",
            "warning",
            f"{count:,} {pluralize(count, 'address has,addresses have')} no coordinates, "
            f"so a call-out by area would miss {pluralize(count, 'it,them')}.",
            reverse("admin:places_unplacedaddress_changelist"),
        )


@check
def missing_city_limits(agency: Agency) -> Iterator[Finding]:
    cities = Place.objects.filter(agency=agency, kind=Place.Kind.CITY)
    if agency.approve_multi_city and not cities.exists():
        yield Finding(
            "no_city_limits",
            "warning",
            "Call-outs to more than one city need approval, but no city limits are imported.",
            reverse("admin:directory_place_import"),
        )
