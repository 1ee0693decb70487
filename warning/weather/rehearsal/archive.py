"""Every alert in a file, a folder or an archive."""

import bz2
import codecs
import gzip
import io
import lzma
import tarfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path, PurePath
from typing import Any

from django.core.exceptions import ValidationError

from directory.base.errors import describe
from warning.weather.alerts.alert import Alert
from warning.weather.alerts.readers import MAX_BYTES, read_alerts

MAX_FILES, _MOST_LAYERS = 500_000, 5
_DAMAGE = (
    *(EOFError, OSError, RuntimeError, UnicodeError),
    *(lzma.LZMAError, tarfile.TarError, zipfile.BadZipFile, zlib.error),
)
_COMPRESSED: dict[bytes, Callable[[Any], Any]] = {
    b"\x1f\x8b": gzip.open,
    b"BZh": bz2.open,
    b"\xfd7zXZ": lzma.open,
}
Pieces = Iterator[tuple[str, bytes]]


def alerts_in(path: Path, faults: list[str]) -> Iterator[Alert]:
    """What cannot be read is added to `faults`, and costs only itself."""
    if not path.exists():
        raise ValidationError(f"There is no file or folder {path}.")
    for count, (name, data) in enumerate(_files(path, faults), 1):
        if count > MAX_FILES:
            raise ValidationError(f"A rehearsal reads at most {MAX_FILES:,} files or lines.")
        try:
            found = read_alerts(data)
        except ValidationError as error:
            found = [error]
        faults += [f"{name}: {describe(one)}" for one in found if not isinstance(one, Alert)]
        yield from (one for one in found if isinstance(one, Alert))


def _files(path: Path, faults: list[str]) -> Pieces:
    if not path.is_dir():
        yield from _unpacked(path.name, partial(path.open, "rb"), faults)
    for file in sorted(path.rglob("*")):
        if file.is_file() and not _hidden(name := str(file.relative_to(path))):
            yield from _unpacked(name, partial(file.open, "rb"), faults)


def _hidden(name: str) -> bool:
    return any(one.startswith((".", "__MACOSX")) and one != ".." for one in PurePath(name).parts)


def _unpacked(name: str, opener: Callable[[], Any], faults: list[str], layer: int = 0) -> Pieces:
    """A file is told by its content, and may be packed inside another."""
    if layer > _MOST_LAYERS:
        faults.append(f"{name}: It is packed more than {_MOST_LAYERS} times over.")
        return
    try:
        with io.BufferedReader(opener()) as file:
            for inner, opens in _members(name, file):
                if opens is None:
                    yield from _texts(name, file)
                elif inner == name or not _hidden(inner):
                    yield from _unpacked(inner, opens, faults, layer + 1)
    except _DAMAGE as error:
        faults.append(f"{name}: It is damaged, or cannot be opened: {error}")


def _members(name: str, file: io.BufferedReader) -> Iterator[tuple[str, Callable[[], Any] | None]]:
    """With how to open each. A plain file is its own only member, and is open already."""
    opening = file.peek(512)
    if mark := next((one for one in _COMPRESSED if opening.startswith(one)), None):
        yield name, partial(_COMPRESSED[mark], file)
    elif opening.startswith(b"PK"):
        with zipfile.ZipFile(file) as zipped:
            for entry in (one for one in zipped.infolist() if not one.is_dir()):
                yield entry.filename, partial(zipped.open, entry)
    elif opening[257:262] == b"ustar":
        with tarfile.open(fileobj=file, mode="r:") as tarred:
            for member in (one for one in tarred if one.isfile()):
                yield member.name, partial(tarred.extractfile, member)
    else:
        yield name, None


def _texts(name: str, file: io.BufferedReader) -> Pieces:
    """The file, or each line if it has an alert to a line. Never over the limit and a byte."""
    wide = file.peek(2).startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    # Latin-1 gives any other file's bytes back as they were.
    encoding = "utf-16" if wide else "latin-1"
    text = io.TextIOWrapper(file, encoding, newline="")
    line = text.readline(MAX_BYTES + 1)
    first = line.strip("\xef\xbb\xbf \t\r\n")
    named = {".jsonl", ".ndjson"} & set(PurePath(name.lower()).suffixes)
    if first.startswith("[") or not (named or (first.startswith("{") and first.endswith("}"))):
        yield name, (line + text.read(MAX_BYTES + 1 - len(line))).encode(encoding)
        return
    number = 1
    while line:
        if line.strip("\xef\xbb\xbf \t\r\n"):
            yield f"{name}, line {number}", line.encode(encoding)
        line, number = text.readline(MAX_BYTES + 1), number + 1
