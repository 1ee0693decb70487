from collections.abc import Iterable
from itertools import chain

from django.http import Http404, StreamingHttpResponse

from directory.models import Agency
from directory.spreadsheets.export import export_csv
from directory.spreadsheets.models import Import, Part


def export_download(agency: Agency, subject: str) -> StreamingHttpResponse:
    return _download(export_csv(agency, subject), f"{agency.slug}-{subject}")


def report_download(job: Import) -> StreamingHttpResponse:
    if not job.has(Part.Role.REPORT):
        raise Http404("This import has no report, or it is no longer kept.")
    return _download(job.read(Part.Role.REPORT), f"import-{job.pk}")


def _download(blocks: Iterable[str | bytes], name: str) -> StreamingHttpResponse:
    return StreamingHttpResponse(
        chain(["\ufeff"], blocks),  # Without the mark, Excel garbles every accent.
        content_type="text/csv; charset=utf-8",
        headers={"Content-Disposition": f'attachment; filename="{name}.csv"'},
    )
