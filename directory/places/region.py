"""Where an agency's data can plausibly lie, so that a wrong position is named and not stored."""

from dataclasses import dataclass

import shapely

from directory.models import Agency, Place

Box = tuple[float, float, float, float]  # West, south, east, north.
MARGIN_DEGREES = 0.5
STATE_DEGREES = 8  # About as far as a statewide file reaches.
UNITED_STATES: tuple[Box, ...] = (
    (-180, 17, -64, 72),
    (172, 51, 180, 54),  # The western Aleutians.
    (144, 13, 147, 21),  # Guam and the Northern Marianas.
    (-172, -15, -168, -10),  # American Samoa.
)


@dataclass(frozen=True)
class Region:
    boxes: tuple[Box, ...] = UNITED_STATES
    name: str = "the United States"

    def holds(self, longitude: float, latitude: float) -> bool:
        return any(w <= longitude <= e and s <= latitude <= n for w, s, e, n in self.boxes)

    def touches(self, shape: shapely.Geometry) -> bool:
        return any(shape.intersects(shapely.box(*box)) for box in self.boxes)

    def is_merely_elsewhere(self, longitude: float, latitude: float) -> bool:
        return self._widened().holds(longitude, latitude)

    def stray_corner(self, shape: shapely.Geometry) -> str:
        """One mistyped corner would stretch a zone over half the country."""
        wide = self._widened()
        corners = shapely.get_coordinates(shape.convex_hull).tolist()
        return next((self.fault(x, y) for x, y in corners if not wide.holds(x, y)), "")

    def _widened(self) -> "Region":
        pad = STATE_DEGREES
        return Region(tuple((w - pad, s - pad, e + pad, n + pad) for w, s, e, n in self.boxes))

    def fault(self, x: float, y: float) -> str:
        """Why this is no longitude and latitude of ours, or nothing if it is."""
        if self.holds(x, y):
            return ""
        if self.holds(y, x):
            return f"Latitude and longitude are swapped: {y:.4f} cannot be the latitude here."
        if self.holds(-x, y):
            return f"The longitude, {x:.4f}, has the wrong sign."
        if not (abs(x) <= 180 and abs(y) <= 90):
            return (
                f"The coordinates ({x:.0f}, {y:.0f}) are not degrees. "
                "Give the EPSG code of the file's coordinate system."
            )
        return f"It lies far from {self.name}, at latitude {y:.4f}, longitude {x:.4f}."


def region_of(agency: Agency) -> Region:
    counties = Place.objects.filter(agency=agency, kind=Place.Kind.COUNTY)
    pad = MARGIN_DEGREES
    bounds = (county.shape.bounds for county in counties)
    boxes = tuple((w - pad, s - pad, e + pad, n + pad) for w, s, e, n in bounds)
    return Region(boxes, "the agency's counties") if boxes else Region()
