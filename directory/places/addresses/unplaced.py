"""The list of addresses that have no coordinates, as a spreadsheet."""

from collections.abc import Iterator
from itertools import chain

from django.http import StreamingHttpResponse

from directory.formats.safe_csv import csv_lines
from directory.models import Agency
from directory.places.models import UnplacedAddress

HEADER = ["contact", "name", "label", "address", "city", "state", "postal_code", "reason"]


def unplaced_csv(agency: Agency) -> Iterator[str]:
    unplaced = UnplacedAddress.objects.filter(agency=agency).select_related("contact")
    rows = (
        [u.contact_id, u.contact, u.label, u.address, u.city, u.state, u.postal_code, u.why]
        for u in unplaced.iterator()
    )
    return csv_lines(chain([HEADER], rows))


def unplaced_download(agency: Agency) -> StreamingHttpResponse:
    return StreamingHttpResponse(
        chain(["\ufeff"], unplaced_csv(agency)),  # Excel needs the mark to read UTF-8.
        content_type="text/csv; charset=utf-8",
        headers={"Content-Disposition": f'attachment; filename="{agency.slug}-unplaced.csv"'},
    )
