"""Streams to and from the age format (age-encryption.org/v1)."""

import os
import tempfile
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path
from typing import IO

import pyrage
from django.conf import settings
from django.core.exceptions import ValidationError

from warning.operations.backups import keys

_STARTS = (b"age-encryption.org/", b"-----BEGIN AGE ENCRYPTED FILE-----")


class _Watched:
    """pyrage drops an error in its last write, so a full disk would pass for a whole file."""

    def __init__(self, out: IO[bytes]) -> None:
        self.out = out
        self.error: OSError | None = None

    def write(self, data: bytes) -> int:
        try:
            return self.out.write(data)
        except OSError as error:
            self.error = error
            raise

    def flush(self) -> None:
        """The file's owner flushes it, and so hears of any error."""

    def __enter__(self) -> "_Watched":
        return self

    def __exit__(self, *_: object) -> None:
        if self.error:
            raise self.error


def is_encrypted(path: Path) -> bool:
    with path.open("rb") as file:
        return file.read(64).startswith(_STARTS)


@contextmanager
def encrypting(out: IO[bytes], public_keys: Sequence[str]) -> Iterator[IO[bytes]]:
    """What is written to the result reaches `out` encrypted, and touches no disk before that."""
    recipients = [keys.recipient(key) for key in public_keys]
    # pyrage reads its input and zipfile writes its output, so a pipe and a thread join them.
    read_end, write_end = os.pipe()

    def encrypt() -> None:
        with os.fdopen(read_end, "rb") as plain, _Watched(out) as watched:
            pyrage.encrypt_io(plain, watched, recipients)

    with ThreadPoolExecutor(1) as thread:
        work = thread.submit(encrypt)
        try:
            with os.fdopen(write_end, "wb") as plain:
                yield plain
        except BrokenPipeError:
            work.result()  # Says why the other end closed.
            raise
        work.result()


@contextmanager
def decrypted(path: Path, key_file: Path | None) -> Iterator[IO[bytes]]:
    """The backup's ZIP, whether or not the file is encrypted."""
    with path.open("rb") as source:
        if not is_encrypted(path):
            yield source
            return
        if key_file is None:
            raise ValidationError(f"{path} is encrypted. Name its private key's file with --key.")
        identities = keys.private_keys_in(key_file)
        # A ZIP is read out of order, so it needs a file. This one has no name to outlive a crash,
        # and is in the data folder because /tmp may be held in memory.
        with tempfile.TemporaryFile(dir=settings.WARNINGPOINT_HOME) as plain:
            with _Watched(plain) as watched:
                try:
                    pyrage.decrypt_io(source, watched, identities)
                except (pyrage.DecryptError, OSError) as error:
                    if "No matching keys" in str(error):
                        raise ValidationError(
                            f"The key in {key_file} does not open {path}, which was encrypted"
                            " to another key."
                        ) from None
                    raise ValidationError(
                        f"{path} is damaged, or has been cut short ({error})."
                    ) from None
            plain.seek(0)
            yield plain
