"""Released ways to read an audience in bulk."""

from collections.abc import Sequence

import numpy as np
import shapely
from django.db import connection
from django.db.models.expressions import RawSQL
from numpy.typing import NDArray

from directory.models import Agency
from notifications.audience.area import find_homes


def among(ids: Sequence[int]) -> RawSQL:
    """For `__in`. The lookup `__among` has taken its place."""
    listed = ",".join(map(str, ids))
    if connection.vendor == "postgresql":
        return RawSQL("SELECT unnest(%s::bigint[])", [f"{{{listed}}}"])
    return RawSQL("SELECT value FROM json_each(%s)", [f"[{listed}]"])


def homes_in(agency: Agency, area: shapely.Geometry, hazard: shapely.Point) -> NDArray[np.int64]:
    """Rows of (contact, location) inside the area or on its edge, nearest the hazard first."""
    homes = find_homes(agency, area, hazard)
    return np.column_stack([homes.contact, homes.id])
