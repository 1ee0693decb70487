from collections.abc import Iterator

from django.template.defaultfilters import pluralize
from django.urls import reverse

from directory.base.findings import Finding, check
from directory.models import Agency
from directory.sites.models import Facility

_NAMED = 3


@check
def unplaced_facilities(agency: Agency) -> Iterator[Finding]:
    unplaced = Facility.objects.filter(agency=agency, latitude=None)
    if count := unplaced.count():
        names = ", ".join(facility.name for facility in unplaced[:_NAMED])
        more = f" and {count - _NAMED:,} more" if count > _NAMED else ""
        yield Finding(
            "unplaced_facilities",
            "warning",
            f"{count:,} {pluralize(count, 'facility has,facilities have')} no coordinates, so no "
            f"call-out can be drawn around {pluralize(count, 'it,them')}: {names}{more}. "
            "Enter each one's latitude and longitude.",
            reverse("admin:sites_facility_changelist"),
        )
