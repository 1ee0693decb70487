from directory.places.management.importing import ImportCommand
from directory.places.readers import FORMATS
from directory.places.roads.importing import import_roads


class Command(ImportCommand):
    help = "Import road centerlines, and place the contacts' addresses that their ranges hold."
    formats = FORMATS
    columns_example = "full_street=RD_NAME,left_from=L_LOW"
    run_import = staticmethod(import_roads)
