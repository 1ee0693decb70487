"""The Census Bureau's batch geocoder, for addresses that the address points lack."""

import csv
import hashlib
import io
from functools import partial
from typing import Any

import requests
from django.conf import settings

from directory.base.pacing import Pace
from directory.models import Agency, Location
from directory.places.addresses.matching import Match, Position, read_query
from directory.places.addresses.placing import address_rows, record
from directory.places.addresses.streets import split_address
from directory.places.models import CensusMiss, Result
from directory.places.region import Region, region_of

BATCH = 500  # Far below the service's 10,000, so that the answer comes within the timeout.
TIMEOUT = (5, 120)

Address = tuple[str, str, str, str]


class GeocoderError(Exception):
    """The service gave no usable answer, so the addresses are still to be asked."""


def geocode_batch(agency: Agency) -> int:
    """Ask about one batch of unplaced addresses, and say how many were placed."""
    if not settings.CENSUS_GEOCODER_URL:
        return 0
    waiting = Location.objects.filter(
        agency=agency, latitude=None, contact__active=True, placement__result=Result.NOT_FOUND
    )
    batch = waiting.filter(id__in=list(waiting.values_list("id", flat=True)[:BATCH]))
    asked = {row: _address(row) for row in address_rows(batch)}
    if not asked:
        return 0
    matches = {
        address: Match(Result.CENSUS if position else Result.CENSUS_MISS, position)
        for address, position in _answers(agency, set(asked.values())).items()
    }
    return record(batch, {row: matches[a] for row, a in asked.items() if a in matches})


def _address(row: Any) -> Address:
    """The street, town, state and ZIP code, and nothing else about the resident."""
    street = split_address(row.address)
    query = read_query(row.address, row.city, row.state, row.postal_code)
    town = " ".join(row.city.upper().split()) or query.city
    return str(street), town, query.state or row.state.strip(), query.postal_code


def _digest(address: Address) -> str:
    return hashlib.sha256("|".join(address).encode()).hexdigest()


def _answers(agency: Agency, addresses: set[Address]) -> dict[Address, Position | None]:
    misses = CensusMiss.objects.filter(agency=agency, digest__in=map(_digest, addresses))
    missed = set(misses.values_list("digest", flat=True))
    new = sorted(address for address in addresses if _digest(address) not in missed)
    answers = _ask(new, region_of(agency)) if new else {}
    Pace(250).write(
        [CensusMiss(agency=agency, digest=_digest(a)) for a in answers if answers[a] is None],
        partial(CensusMiss.objects.bulk_create, ignore_conflicts=True),
    )
    return dict.fromkeys(addresses.difference(new)) | answers


def _ask(addresses: list[Address], region: Region) -> dict[Address, Position | None]:
    upload = io.StringIO()
    csv.writer(upload).writerows((n, *address) for n, address in enumerate(addresses))
    try:
        response = requests.post(
            f"{settings.CENSUS_GEOCODER_URL}/locations/addressbatch",
            data={"benchmark": "Public_AR_Current"},
            files={"addressFile": ("addresses.csv", upload.getvalue().encode(), "text/csv")},
            timeout=TIMEOUT,
            allow_redirects=False,
        )
        if response.status_code != 200:
            raise GeocoderError(f"The Census geocoder answered HTTP {response.status_code}.")
        # Columns: id, input, Match or No_Match or Tie, exactness, match, "longitude,latitude".
        lines = csv.reader(io.StringIO(response.content.decode("latin-1"), newline=""))
        rows = {row[0]: row for row in lines if row[2:3] in (["Match"], ["No_Match"], ["Tie"])}
        if not rows:
            raise GeocoderError("The Census geocoder's answer held no results.")
        # One that it passed over waits for the next batch, and holds up no other.
        answered = ((a, rows.get(str(n))) for n, a in enumerate(addresses))
        return {address: _position(address, row, region) for address, row in answered if row}
    except requests.RequestException as error:
        raise GeocoderError(f"The Census geocoder failed: {type(error).__name__}.") from None
    except (LookupError, ValueError, csv.Error):
        raise GeocoderError("The Census geocoder's answer was incomplete or not CSV.") from None


def _position(address: Address, row: list[str], region: Region) -> Position | None:
    if row[2] != "Match":
        return None
    longitude, latitude = map(float, row[5].split(","))
    certain = row[3] == "Exact" or _is_same_door(address, row[4])
    return (latitude, longitude) if certain and region.holds(longitude, latitude) else None


def _is_same_door(address: Address, matched: str) -> bool:
    """An inexact match may be another street altogether, or the same one in another town."""
    ours, theirs = read_query(*address), read_query(matched)
    same_town = ours.city == theirs.city or ours.postal_code == theirs.postal_code
    return ours.key == theirs.key and same_town
