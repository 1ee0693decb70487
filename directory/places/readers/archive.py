"""Zip files as people make them, unpacked within limits and never to a path of their choosing."""

import re
import shutil
import zipfile
import zlib
from pathlib import PurePosixPath
from tempfile import SpooledTemporaryFile
from typing import IO

from django.core.exceptions import ValidationError

from directory.places.readers.features import MB

MAX_MEMBERS = 1000
# A .dbf is mostly padding, so a county's address table can honestly be this large.
MAX_UNPACKED_BYTES = 1024 * MB
MAX_RATIO = 500
GIS_EXTENSIONS = (".shp", ".gpkg", ".geojson", ".topojson", ".json", ".kml", ".kmz", ".zip")
_GIS_JSON = re.compile(rb'"(?:features|arcs|coordinates|rings)"\s*:\s*\[')
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, ValueError, NotImplementedError, OSError)


class Archive:
    def __init__(self, file: IO[bytes]) -> None:
        try:
            self._zip = zipfile.ZipFile(file)
        except _DAMAGE:
            raise ValidationError("The zip file is damaged or cut short.") from None
        members = self._zip.infolist()
        if len(members) > MAX_MEMBERS:
            raise ValidationError(f"A zip file may hold at most {MAX_MEMBERS:,} files.")
        # Bytes of our own, and of each zip within.
        self._unpacked = {"": sum(member.file_size for member in members)}
        self._limit = min(MAX_UNPACKED_BYTES, max(10 * MB, MAX_RATIO * file.seek(0, 2)))
        self._is_inner = False
        self._check_size()
        named = {member.filename.replace("\\", "/"): member for member in members}
        self._members = {name: member for name, member in named.items() if not _is_junk(name)}

    def is_spreadsheet(self) -> bool:
        return "[Content_Types].xml" in self._members or "mimetype" in self._members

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
        return self._members[name].file_size if name in self._members else 0

    def open_zip(self, name: str) -> "Archive":
        """A zip within this one, which shares its limit."""
        if self._is_inner:
            raise ValidationError(f"{name} is zipped too many times. Unzip it first.")
        inner = Archive(self.open(name))
        inner._is_inner = True
        self._unpacked[name] = inner._unpacked[""]
        self._check_size()
        return inner

    def beside(self, name: str, extension: str) -> str | None:
        """The member that differs from `name` only in its extension, whatever the case."""
        wanted = name.rpartition(".")[0].lower() + extension
        return next((other for other in self._members if other.lower() == wanted), None)

    def open(self, name: str) -> IO[bytes]:
        member = self._members[name]
        if member.flag_bits & 1:
            raise ValidationError("The zip file has a password. Zip it again without one.")
        # zipfile bounds its output only for these two methods.
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise ValidationError("The zip file uses an unusual compression. Use Deflate.")
        copy = SpooledTemporaryFile(20 * MB)  # noqa: SIM115 (the caller's to keep)
        try:
            with self._zip.open(member) as packed:
                shutil.copyfileobj(packed, copy)
        except _DAMAGE as error:
            raise ValidationError(f"{name} cannot be unpacked: {error}.") from None
        copy.seek(0)
        return copy

    def _check_size(self) -> None:
        if (unpacked := sum(self._unpacked.values())) > self._limit:
            raise ValidationError(
                f"The zip file unpacks to {unpacked // MB:,} MB. The limit is "
                f"{MAX_UNPACKED_BYTES // MB:,} MB, and {MAX_RATIO} times its own size."
            )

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
        return sorted(name for name in self._members if name.lower().endswith(extensions))


def _is_junk(name: str) -> bool:
    path = PurePosixPath(name)
    return "__MACOSX" in path.parts or path.name.startswith(".")


def aliases(name: str) -> set[str]:
    path = PurePosixPath(name.lower())
    return {str(path), str(path.with_suffix("")), path.name, path.stem}
