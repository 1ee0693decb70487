"""The head count of an audience, by channel and city, gathered as its batches pass."""

from collections import Counter
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

from directory.models import Agency, Place
from notifications.audience.area import area_of
from notifications.audience.people import Person

# About ten meters, so that a city's own outline does not count as covering its neighbors.
_SLIVER_DEGREES = 1e-4


def _core(city: Any) -> Any:
    """Simplified first, since shrinking a jagged outline can take minutes."""
    return shapely.simplify(city, _SLIVER_DEGREES / 4).buffer(-_SLIVER_DEGREES)


class Survey:
    def __init__(self, agency: Agency, to: dict[str, Any]) -> None:
        self.agency, self.to = agency, to
        self.limits = list(Place.objects.filter(agency=agency, kind=Place.Kind.CITY))
        self.people = self.unreachable = self.unplaced = 0
        self.by_city: Counter[str] = Counter()

    def add(self, batch: list[Person]) -> list[str]:
        """Count a batch, and return each person's city."""
        typed = np.array([person.home.city for person in batch], dtype=object)
        y, x = np.array([person.home[2:] for person in batch], dtype=float).reshape(-1, 2).T
        return self.add_homes(typed, x, y)

    def add_homes(self, typed: NDArray[Any], x: NDArray[Any], y: NDArray[Any]) -> list[str]:
        tidy = {city: " ".join(city.split()).title() for city in set(typed)}
        spelled = {place.name.title(): place.name for place in self.limits}
        tidy = {city: spelled.get(name, name) for city, name in tidy.items()}
        cities = np.fromiter(map(tidy.get, typed.tolist()), object, len(typed))
        if self.limits:
            # A mailing address often names a city that the home lies outside.
            cities[~np.isnan(x)] = ""
        for place in self.limits:
            west, south, east, north = place.shape.bounds
            near = np.flatnonzero((x >= west) & (x <= east) & (y >= south) & (y <= north))
            shapely.prepare(place.shape)
            cities[near[shapely.intersects_xy(place.shape, x[near], y[near])]] = place.name
        self.people += len(typed)
        self.unplaced += int(np.isnan(y).sum())
        self.by_city.update(found := cities.tolist())
        return list(found)

    def cities(self, area: shapely.Geometry | None = None) -> list[str]:
        """Those that the call-out covers: by city limits where imported, and by its people."""
        covered = {city for city in self.by_city if city}
        if self.limits and (area := area or area_of(self.agency, self.to)) is not None:
            shapely.prepare(area)
            touched = (place for place in self.limits if area.intersects(place.shape))
            covered |= {place.name for place in touched if area.intersects(_core(place.shape))}
        return sorted(covered)
