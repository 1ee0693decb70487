import logging

from directory.base.scheduled_jobs import scheduled_job
from directory.models import Agency
from directory.places.addresses.census import GeocoderError, geocode_batch
from directory.places.addresses.placing import forget_deleted_locations, place_locations
from directory.places.uploads import discard_old_uploads
from directory.places.versions import discard_old_files

log = logging.getLogger(__name__)


@scheduled_job(every=60)
def place_new_addresses() -> None:
    for agency in Agency.objects.all():
        place_locations(agency)


@scheduled_job(every=120)
def ask_the_census_geocoder() -> None:
    for agency in Agency.objects.all():
        try:
            geocode_batch(agency)
        except GeocoderError as error:
            log.warning("%s (agency %s)", error, agency.slug)


@scheduled_job(every=600)
def discard_leftovers() -> None:
    forget_deleted_locations()
    discard_old_files()
    discard_old_uploads()
