"""Zip and gzip files, unpacked within limits and never to a path of their choosing."""

import gzip
import re
import tempfile
import zipfile
import zlib
from collections.abc import Iterable
from pathlib import PurePosixPath
from typing import IO

from django.core.exceptions import ValidationError

from directory.spreadsheets.files.limits import MAX_RATIO, check_unpacked

ZIP_MARKS = (b"PK\x03\x04", b"PK\x05\x06", b"PK\x07\x08", b"PK00PK")
GZIP_MARK = b"\x1f\x8b\x08"
DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, NotImplementedError)
# zipfile holds the whole list of members in memory. This is room for about 20,000.
MAX_LISTING = 2 * 2**20
SURELY_A_TABLE = re.compile(r"\.(csv|tsv|psv|xls[xm]?|f?ods)$", re.IGNORECASE)
_MAYBE_A_TABLE = re.compile(r"\.(txt|tab|dat)$|(^|/)[^./]+$", re.IGNORECASE)
_SIZE_OF_LISTING = re.compile(
    rb"PK\x06\x06.{36}(.{8})|PK\x05\x06.{8}(?!\xff{4})(.{4})", flags=re.DOTALL
)


def starts_with(file: IO[bytes], marks: bytes | tuple[bytes, ...]) -> bool:
    file.seek(0)
    return file.read(8).startswith(marks)


def damaged() -> ValidationError:
    return ValidationError("The file is damaged or cut short. Save or download it again.")


def several_lists(names: list[str]) -> ValidationError:
    return ValidationError(f"The zip holds several lists. Name one as the sheet: {_some(names)}.")


def _some(names: list[str]) -> str:
    return ", ".join(names[:10]) + (" and more" if names[10:] else "") or "nothing"


class Archive:
    """A zip file, which may be a workbook. `packed` is the size of the zip that held it, if any."""

    ratio = MAX_RATIO

    def __init__(self, file: IO[bytes], packed: int = 0) -> None:
        size = file.seek(0, 2)
        self.packed = packed or size
        file.seek(max(0, size - 2**16 - 200))
        for wide, narrow in _SIZE_OF_LISTING.findall(file.read()):
            if MAX_LISTING < int.from_bytes(wide or narrow, "little") < size:
                raise ValidationError("The zip file holds too many files. Zip only what you need.")
        try:
            self._zip = zipfile.ZipFile(file)
        except DAMAGE:
            raise damaged() from None
        # Windows PowerShell writes backslashes.
        self.members = {one.filename.replace("\\", "/"): one for one in self._zip.infolist()}
        # zipfile never gives more than a member's declared size, so the sum is a true bound.
        self.unpacked = sum(member.file_size for member in self.members.values())
        check_unpacked(self.unpacked, self.packed, self.ratio)

    @property
    def is_workbook(self) -> bool:
        parts = {"xl/workbook.xml", "xl/workbook.bin", "[Content_Types].xml", "content.xml"}
        return not parts.isdisjoint(self.members)

    def files(self, wanted: str = "") -> list[str]:
        """The files that a person put in, or those of them that `wanted` names."""
        paths = {name: PurePosixPath(name.casefold()) for name in sorted(self.members)}
        return [
            name
            for name, path in paths.items()
            if self.members[name].file_size
            and not ("__macosx" in path.parts or path.name.startswith((".", "~$")))
            and wanted.casefold() in ("", str(path), path.name, path.stem)
        ]

    def tables(self) -> list[str]:
        names = self.files()
        if found := [n for n in names if SURELY_A_TABLE.search(n) or _MAYBE_A_TABLE.search(n)]:
            return found
        raise ValidationError(f"The zip holds no CSV file or workbook. It holds: {_some(names)}.")

    def open(self, name: str) -> IO[bytes]:
        return self._stream(name)

    def _stream(self, name: str) -> IO[bytes]:
        member = self.members[name]
        if member.flag_bits & 1:
            raise ValidationError("The zip file has a password. Zip it again without one.")
        # zipfile bounds what it holds in memory only for these two methods.
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise ValidationError(
                "The zip file is not compressed with Deflate. Unzip it, and import what it holds."
            )
        return self._zip.open(member)

    def unpack(self, names: Iterable[str]) -> IO[bytes]:
        """The members, each starting on a new line, in a nameless file."""
        copy = tempfile.TemporaryFile()  # noqa: SIM115 (the caller's to keep)
        try:
            for name in names:
                copy.write(b"\n" if copy.tell() else b"")
                with self._stream(name) as member:
                    copy.writelines(iter(lambda: member.read(2**20), b""))
        except DAMAGE:
            raise damaged() from None
        copy.seek(0)
        return copy


def gunzip(file: IO[bytes], most: int) -> IO[bytes]:
    """Stops just past `most` bytes, since a gzip file's stated size cannot be trusted."""
    packed = file.seek(0, 2)
    file.seek(0)
    copy = tempfile.TemporaryFile()  # noqa: SIM115 (the caller's to keep)
    try:
        with gzip.GzipFile(fileobj=file, mode="rb") as source:
            while copy.tell() <= most and (block := source.read(2**20)):
                copy.write(block)
                check_unpacked(copy.tell(), packed)
    except DAMAGE:
        raise damaged() from None
    return copy


def unpacked_size(file: IO[bytes]) -> int:
    """As the file states it. It is 0 for a zip that will be refused unopened."""
    if starts_with(file, GZIP_MARK):
        file.seek(max(0, file.seek(0, 2) - 4))
        return int.from_bytes(file.read(), "little")
    try:
        return Archive(file).unpacked if starts_with(file, ZIP_MARKS) else file.seek(0, 2)
    except ValidationError:
        return 0
