import logging

from directory.models import Agency
from directory.places.address_points import discard_old_files
from directory.places.census import GeocoderError, geocode_batch
from directory.places.placing import forget_deleted_locations, place_locations
from directory.places.uploads import discard_old_uploads
from directory.timetable import chore

log = logging.getLogger(__name__)


@chore(every=60)
def place_new_addresses() -> None:
    for agency in Agency.objects.all():
        place_locations(agency)


@chore(every=120)
def ask_the_census_geocoder() -> None:
    for agency in Agency.objects.all():
        try:
            geocode_batch(agency)
        except GeocoderError as error:
            log.warning("%s (agency %s)", error, agency.slug)


@chore(every=600)
def discard_leftovers() -> None:
    forget_deleted_locations()
    discard_old_files()
    discard_old_uploads()
