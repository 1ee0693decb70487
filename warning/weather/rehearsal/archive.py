"""Every alert in a file, a folder or an archive."""

import gzip
import tarfile
import zipfile
import zlib
from collections.abc import Iterator
from pathlib import Path

from django.core.exceptions import ValidationError

from directory.base.errors import describe
from warning.weather.alerts.alert import Alert
from warning.weather.alerts.readers import MAX_BYTES, read_alerts

MAX_FILES = 500_000
_DAMAGE = (EOFError, OSError, RuntimeError, tarfile.TarError, zipfile.BadZipFile, zlib.error)


def alerts_in(path: Path, faults: list[str]) -> Iterator[Alert]:
    """What cannot be read is added to `faults`, and costs only itself."""
    if not path.exists():
        raise ValidationError(f"There is no file or folder {path}.")
    for count, (name, data) in enumerate(_files(path, faults), 1):
        if count > MAX_FILES:
            raise ValidationError(f"A rehearsal reads at most {MAX_FILES:,} files.")
        if any(part.startswith((".", "__MACOSX")) for part in Path(name).parts[-2:]):
            continue
        by_line = name.lower().removesuffix(".gz").endswith((".jsonl", ".ndjson"))
        for piece in filter(bytes.strip, data.splitlines()) if by_line else [data]:
            try:
                found = read_alerts(piece)
            except ValidationError as error:
                found = [error]
            faults += [f"{name}: {describe(one)}" for one in found if not isinstance(one, Alert)]
            yield from (one for one in found if isinstance(one, Alert))


def _files(path: Path, faults: list[str]) -> Iterator[tuple[str, bytes]]:
    for file in (
        sorted(one for one in path.rglob("*") if one.is_file()) if path.is_dir() else [path]
    ):
        try:
            yield from _members(file)
        except _DAMAGE as error:
            faults.append(f"{file.name}: It is damaged, or cannot be opened: {error}")


def _members(file: Path) -> Iterator[tuple[str, bytes]]:
    """Never more than the limit and a byte of each, whatever its archive claims."""
    if zipfile.is_zipfile(file):
        with zipfile.ZipFile(file) as zipped:
            for name in (one for one in zipped.namelist() if not one.endswith("/")):
                with zipped.open(name) as opened:
                    yield name, opened.read(MAX_BYTES + 1)
    elif file.stat().st_size and tarfile.is_tarfile(file):
        with tarfile.open(file) as tarred:
            for member in tarred:
                if member.isfile() and (inside := tarred.extractfile(member)):
                    yield member.name.removeprefix("./"), inside.read(MAX_BYTES + 1)
    else:
        with (gzip.open if file.suffix == ".gz" else open)(file, "rb") as plain:
            lines = ".jsonl" in file.suffixes or ".ndjson" in file.suffixes
            while data := plain.readline(MAX_BYTES + 1) if lines else plain.read(MAX_BYTES + 1):
                yield file.name, data
                if not lines:
                    break
