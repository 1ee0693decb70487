import pickle
import tempfile
from collections.abc import Iterator
from itertools import chain
from typing import Generic, TypeVar

Item = TypeVar("Item")


def pack(item: object) -> bytes:
    return pickle.dumps(item, pickle.HIGHEST_PROTOCOL)


class Spool(Generic[Item]):
    """A list kept in a nameless file, which vanishes with the process however that ends."""

    def __init__(self) -> None:
        self._file = tempfile.TemporaryFile()  # noqa: SIM115
        self._count = 0

    def append(self, item: Item) -> None:
        self.append_packed(pack(item))

    def append_packed(self, packed: bytes) -> None:
        self._file.write(packed)
        self._count += 1

    def __len__(self) -> int:
        return self._count

    def __iter__(self) -> Iterator[Item]:
        self._file.seek(0)
        for _ in range(self._count):
            yield pickle.load(self._file)

    def close(self) -> None:
        self._file.close()


class Parted(Generic[Item]):
    """Items in several spools, with all those of one name in the same."""

    def __init__(self, parts: int) -> None:
        self._parts = [(Spool[list[Item]](), list[Item]()) for _ in range(parts)]
        self.count = 0

    def add(self, name: str, item: Item) -> None:
        spool, pending = self._parts[hash(name) % len(self._parts)]
        pending.append(item)
        self.count += 1
        if len(pending) >= 200:
            spool.append(pending)
            pending.clear()

    def __iter__(self) -> Iterator[list[Item]]:
        return ([*chain.from_iterable(spool), *pending] for spool, pending in self._parts)

    def close(self) -> None:
        for spool, _ in self._parts:
            spool.close()
