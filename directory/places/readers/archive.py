"""Which files of a zip hold map layers."""

import re
from pathlib import PurePosixPath
from typing import IO

from django.core.exceptions import ValidationError

from directory.places.readers.features import MB
from directory.spreadsheets.files import archives
from directory.spreadsheets.files.limits import check_unpacked

MAX_MEMBERS = 1000
GIS_EXTENSIONS = (".shp", ".gpkg", ".geojson", ".topojson", ".json", ".kml", ".kmz", ".zip")
_GIS_JSON = re.compile(rb'"(?:features|arcs|coordinates|rings)"\s*:\s*\[')


class GisArchive(archives.Archive):
    # A .dbf is mostly padding, so a county's address table can honestly pack this well.
    ratio = 500

    def __init__(self, file: IO[bytes]) -> None:
        super().__init__(file)
        if len(self.members) > MAX_MEMBERS:
            raise ValidationError(f"A zip file may hold at most {MAX_MEMBERS:,} files.")
        self._files = self.files()
        self._inner_sizes: dict[str, int] = {}
        self._is_inner = False

    def is_spreadsheet(self) -> bool:
        return self.is_workbook

    def open(self, name: str) -> IO[bytes]:
        """A copy, since the readers of shapes seek back and forth."""
        return self.unpack([name])

    def gis_files(self, wanted: str = "") -> list[str]:
        """The members that may hold layers; only one, if `wanted` gives its whole path."""
        by_stem: dict[str, str] = {}
        names = [name for extension in GIS_EXTENSIONS for name in self._ending(extension)]
        if named := [name for name in names if f"{wanted}/".lower().startswith(f"{name}/".lower())]:
            return named
        # Offices often zip one layer in several formats. A GeoPackage may hold others besides.
        for name in filter(self._is_gis, names):
            by_stem.setdefault(name if name.endswith(".gpkg") else name.rpartition(".")[0], name)
        found = sorted(by_stem.values())
        return [name for name in found if not self._is_index(name)] or found

    def choose_layer(self, wanted: str) -> str:
        names = self.gis_files(wanted)
        chosen = [name for name in names if not wanted or wanted.lower() in aliases(name)]
        if len(chosen) != 1:
            raise ValidationError(f"Say which layer to read. The zip holds: {', '.join(names)}.")
        return chosen[0]

    def holds_geodatabase(self) -> bool:
        return bool(self._ending(".gdbtable"))

    def size_of(self, name: str) -> int:
        return self.members[name].file_size if name in self.members else 0

    def open_zip(self, name: str) -> "GisArchive":
        """A zip within this one, which shares its limit."""
        if self._is_inner:
            raise ValidationError(f"{name} is zipped too many times. Unzip it first.")
        inner = GisArchive(self.open(name))
        inner._is_inner = True
        self._inner_sizes[name] = inner.unpacked
        check_unpacked(self.unpacked + sum(self._inner_sizes.values()), self.packed, self.ratio)
        return inner

    def beside(self, name: str, extension: str) -> str | None:
        """The member that differs from `name` only in its extension, whatever the case."""
        wanted = name.rpartition(".")[0].lower() + extension
        return next((other for other in self.members if other.lower() == wanted), None)

    def _is_gis(self, name: str) -> bool:
        """A .json or a .zip beside a table is as likely to be its description."""
        if name.lower().endswith(".zip"):
            return self._is_inner or bool(self.open_zip(name).gis_files())
        if not name.lower().endswith(".json"):
            return True
        with self.open(name) as file:
            return bool(_GIS_JSON.search(file.read(MB).replace(b"\0", b"")))

    def _is_index(self, name: str) -> bool:
        """QGIS's KMZ has a doc.kml that only links to the layers beside it."""
        if not name.lower().endswith(".kml") or self.size_of(name) > MB:
            return False
        with self.open(name) as file:
            text = file.read()
        return b"NetworkLink" in text and b"Placemark" not in text

    def _ending(self, *extensions: str) -> list[str]:
        return [name for name in self._files if name.lower().endswith(extensions)]


def aliases(name: str) -> set[str]:
    path = PurePosixPath(name.lower())
    return {str(path), str(path.with_suffix("")), path.name, path.stem}
