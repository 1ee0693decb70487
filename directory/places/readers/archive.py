"""Zip files as people make them, unpacked within limits and never to a path of their choosing."""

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
        unpacked = sum(member.file_size for member in members)
        if unpacked > min(MAX_UNPACKED_BYTES, max(10 * MB, MAX_RATIO * file.seek(0, 2))):
            raise ValidationError(
                f"The zip file unpacks to {unpacked // MB:,} MB. The limit is "
                f"{MAX_UNPACKED_BYTES // MB:,} MB, and {MAX_RATIO} times its own size."
            )
        named = {member.filename.replace("\\", "/"): member for member in members}
        self._members = {name: member for name, member in named.items() if not _is_junk(name)}

    def is_spreadsheet(self) -> bool:
        return "[Content_Types].xml" in self._members or "mimetype" in self._members

    def choose_layer(self, wanted: str) -> str:
        names = self._ending(".shp") or self._ending(".kml", ".geojson") or self._ending(".json")
        if not names:
            raise ValidationError("The zip file holds no shapefile (.shp), KML or GeoJSON.")
        wanted = wanted.strip().lower()
        chosen = [name for name in names if not wanted or wanted in _aliases(name)]
        if len(chosen) != 1:
            raise ValidationError(f"Say which layer to read. The zip holds: {', '.join(names)}.")
        return chosen[0]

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

    def _ending(self, *extensions: str) -> list[str]:
        return sorted(name for name in self._members if name.lower().endswith(extensions))


def _is_junk(name: str) -> bool:
    path = PurePosixPath(name)
    return "__MACOSX" in path.parts or path.name.startswith(".")


def _aliases(name: str) -> set[str]:
    path = PurePosixPath(name.lower())
    return {str(path), str(path.with_suffix("")), path.name, path.stem}
