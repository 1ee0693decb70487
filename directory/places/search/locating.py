"""Everything that a dispatcher may name, best first."""

import re
from collections.abc import Iterator
from itertools import chain, islice

from django.db.models import Q

from directory.models import Agency, Place
from directory.places.addresses.matching import index_of, locate
from directory.places.addresses.roads import network_of
from directory.places.region import Region
from directory.places.search.streets import Spot, find_addresses, find_crossings, find_streets
from directory.sites.models import Facility

MAX_QUERY, MOST = 200, 8
_COORDINATES = re.compile(r"\s*(-?\d{1,3}\.\d+)°?\s*[, ]\s*(-?\d{1,3}\.\d+)°?\s*", re.ASCII)


def search(agency: Agency, text: str) -> list[Spot]:
    if pair := _COORDINATES.fullmatch(text):
        first, second = float(pair[1]), float(pair[2])
        y, x = (second, first) if Region().holds(first, second) else (first, second)
        on_earth = abs(y) <= 90 and abs(x) <= 180
        return [Spot(f"{y}, {x}", y, x, "coordinates")] if on_earth else []
    if not re.search(r"\w", text):
        return []
    network = network_of(agency)
    found = list(islice(search_addresses(agency, text), MOST))
    found += [*_facilities(agency, text), *_places(agency, text)]
    # With a number that the street does not have, the street itself is the next best thing.
    street = text if found else re.sub(r"^\s*\d+\s+(?=\S+\s+\S|[^\d\s]{3})", "", text)
    found += islice(find_streets(network, street), MOST)
    typed = " ".join(text.lower().split())
    return sorted(found, key=lambda one: (one.respelled, one.name.lower() != typed))[:MOST]


def search_addresses(agency: Agency, text: str) -> Iterator[Spot]:
    """Addresses and crossings alone, which are anybody's to look up."""
    network = network_of(agency)
    return chain(find_addresses(index_of(agency), network, text), find_crossings(network, text))


def _named(text: str) -> Q:
    return Q(*(Q(name__icontains=word) for word in re.findall(r"\w+", text)[:8]))


def _facilities(agency: Agency, text: str) -> Iterator[Spot]:
    for one in Facility.objects.filter(_named(text), agency=agency)[:4]:
        label = ", ".join(filter(None, [one.name, one.address, one.city]))
        if one.latitude is not None and one.longitude is not None:
            yield Spot(label, one.latitude, one.longitude, "facility", one.name, slug=one.slug)
        elif at := locate(agency, one.address, one.city, one.state, one.postal_code):
            yield Spot(label, *at, "facility", one.name, slug=one.slug)


def _places(agency: Agency, text: str) -> Iterator[Spot]:
    for one in Place.objects.filter(_named(text), agency=agency)[:4]:
        inside = one.shape.representative_point()
        yield Spot(one.name, inside.y, inside.x, "place", one.name, slug=one.slug)
