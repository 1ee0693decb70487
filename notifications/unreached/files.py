"""The unreached as files, written as they are sent."""

import json
from collections.abc import Iterator
from itertools import chain, islice

from django.http import StreamingHttpResponse

from directory.formats.safe_csv import csv_lines
from directory.models import Membership, Role
from notifications.models import Notification
from notifications.unreached.doors import Door, doors


def unreached_csv(notification: Notification) -> Iterator[str]:
    yield "\ufeff"  # Without the mark, Excel garbles every accent.
    yield from csv_lines(chain([Door._fields], doors(notification)))


def unreached_geojson(notification: Notification) -> Iterator[str]:
    """Someone with no coordinates is still listed, with a null geometry."""
    yield '{"type": "FeatureCollection", "features": ['
    for place, door in enumerate(doors(notification)):
        properties = door._asdict()
        at = [properties.pop("longitude"), properties.pop("latitude")]
        point = None if None in at else {"type": "Point", "coordinates": at}
        feature = {"type": "Feature", "geometry": point, "properties": properties}
        yield f"{',' if place else ''}\n{json.dumps(feature)}"
    yield "\n]}\n"


FORMATS = {
    "csv": (unreached_csv, "text/csv; charset=utf-8"),
    "geojson": (unreached_geojson, "application/geo+json"),
}


def download(notification: Notification, by: Membership, kind: str) -> StreamingHttpResponse:
    """The list says who may be home alone, so the timeline records who took it."""
    by.require(Role.DISPATCHER)
    write, content_type = FORMATS[kind]
    name, words = f"unreached-{notification.pk}", f"The unreached were downloaded as {kind}."
    if notification.growing:
        name += "-incomplete"
        words += " The list was incomplete, since the call-out was still growing."
    notification.record("exported", words, by)
    lines = write(notification)
    return StreamingHttpResponse(
        iter(lambda: "".join(islice(lines, 500)), ""),
        content_type=content_type,
        headers={
            "Content-Disposition": f'attachment; filename="{name}.{kind}"',
            "Cache-Control": "no-store",
        },
    )
