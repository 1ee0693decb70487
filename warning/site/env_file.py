"""Reading `.env`, however an editor saved it. The environment itself wins."""

import codecs
import os
from io import StringIO
from pathlib import Path

from django.core.exceptions import ImproperlyConfigured
from dotenv.parser import parse_stream


def load_env_file() -> None:
    named = os.environ.get("WARNINGPOINT_ENV_FILE")
    # Some people name a virtual environment `.env`.
    if named or Path(".env").is_file():
        for name, value in read_env_file(Path(named or ".env")).items():
            os.environ.setdefault(name, value)


def read_env_file(path: Path) -> dict[str, str]:
    """A refusal gives the line's number and not its words, which may be a secret."""
    raw = path.read_bytes()
    wide = raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    found = {}
    for line in parse_stream(StringIO(raw.decode("utf-16" if wide else "utf-8-sig", "replace"))):
        text = line.original.string
        blank_lines = text[: len(text) - len(text.lstrip())].count("\n")
        where = f"Line {line.original.line + blank_lines} of {path}"
        if line.error or (line.key and line.value is None):
            raise ImproperlyConfigured(f"{where} is not NAME=value.")
        if line.key and line.value is not None:
            if {"\ufffd", "\0"} & set(line.key + line.value):
                raise ImproperlyConfigured(f"{where} is not UTF-8. Save the file as UTF-8.")
            found[line.key] = line.value
    return found
