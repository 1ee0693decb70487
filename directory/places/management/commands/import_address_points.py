from directory.places.addresses.importing import import_address_points
from directory.places.management.importing import ImportCommand
from directory.places.readers import FORMATS


class Command(ImportCommand):
    help = "Import address points or parcels, and place the contacts' addresses that they match."
    formats = f"a spreadsheet, {FORMATS}"
    columns_example = "address=SITE_LOC,city=TOWN_NM"
    run_import = staticmethod(import_address_points)
