"""What must be remembered of each row of a file, in some 60 bytes and no Python objects."""

from array import array
from hashlib import blake2b
from typing import Any

from directory.spreadsheets.files.tables import MAX_ROWS
from directory.spreadsheets.planning.identity import Identity
from directory.spreadsheets.rows.records import Entry, Stored

_SLOTS = 2 * MAX_ROWS
_DIGEST = 16
# The names of the fields that a row speaks of, and those of its location. It is empty unless
# equal content is enough to show that the row changes nothing.
Shape = tuple[tuple[str, ...], ...]


def digest_of(who: Identity, namesake: str = "") -> bytes:
    """Of the key, or else of the name, numbers and address."""
    text = who.key or f"{who.name}\n{who.reach}\n{who.street}\n{who.city}\n{namesake}"
    return blake2b(text.encode(errors="surrogatepass"), digest_size=_DIGEST).digest()


def summarize(entry: Entry, who: Identity) -> tuple[Any, ...]:
    """For `RowIndex.add`. A plain tuple passes between processes fastest."""
    values = [tuple(each.values()) for each in (entry.fields, *entry.locations)]
    more = *entry.opt_outs.items(), *entry.monitors
    content = hash((tuple(entry.points), tuple(entry.groups), more, *values))
    simple = len(values) <= 2 and not entry.faults
    shape = (tuple(entry.fields), *map(tuple, entry.locations)) if simple else ()
    digest = digest_of(who, entry.namesake)
    twin = (digest_of(who), entry.namesake.zfill(9)) if entry.namesake and not who.key else None
    return entry.row, digest, twin, content, shape, hash(who.name), hash(who.key)


class RowIndex:
    """Rows are known here by their position among those that were kept."""

    def __init__(self) -> None:
        self.rows, self.contents = array("q"), array("q")
        self.name_hashes, self.key_hashes = array("q"), array("q")
        self._shapes: list[Shape] = []
        self._known_shapes: dict[Shape, Shape] = {}
        self._digests = bytearray()
        self._slots = array("i", [-1]) * _SLOTS

    def __len__(self) -> int:
        return len(self.rows)

    def add(self, summary: tuple[Any, ...]) -> int | None:
        """If an earlier row is about the same person, add nothing and return its position."""
        row, digest, _, content, shape, name_hash, key_hash = summary
        if self._slots[slot := self._slot(digest)] >= 0:
            return self._slots[slot]
        self._slots[slot] = len(self.rows)
        self._digests += digest
        self.rows.append(row)
        self.contents.append(content)
        self.name_hashes.append(name_hash)
        self.key_hashes.append(key_hash)
        self._shapes.append(self._known_shapes.setdefault(shape, shape))
        return None

    def find(self, digest: bytes) -> int | None:
        position = self._slots[self._slot(digest)]
        return position if position >= 0 else None

    def _slot(self, digest: bytes) -> int:
        slot = hash(digest) % _SLOTS
        while (at := self._slots[slot]) >= 0 and not self._digests.startswith(digest, at * _DIGEST):
            slot = (slot + 1) % _SLOTS
        return slot

    def agrees(self, position: int, old: Stored) -> bool:
        """Whether all that the row says is stored, to the letter."""
        shape, parts = self._shapes[position], (old.fields, *old.locations)
        if len(shape) != len(parts):
            return False
        values = [tuple(map(p.__getitem__, names)) for p, names in zip(parts, shape, strict=True)]
        return self.contents[position] == hash((tuple(old.points), tuple(old.groups), (), *values))
