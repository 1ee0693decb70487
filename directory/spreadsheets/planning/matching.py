"""Which stored contact each row is about. No I/O, and no dependence on the order of the rows.

A wrong match takes somebody's number away, and a missed one only leaves a duplicate. So a row
goes to a stored contact of the same name only on evidence, taken from the strongest down.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable

from directory.spreadsheets.planning.identity import Identity

Keys = Callable[[Identity], Iterable[Hashable]]


class Matching:
    def __init__(
        self,
        rows: dict[int, Identity],
        stored: Iterable[tuple[int, Identity]],
        refused_names: set[str] | None,
    ) -> None:
        """`rows` is used up. Exact twins are paired in the order in which they come.

        For one part of a file, give no `refused_names`, and call `pair_by_name` once all the
        parts' `kinds` are known.
        """
        self._rows, self._stored, size = rows, dict(stored), len(rows)
        self.pairs: dict[int, int] = {}  # From row number to stored id.
        self.ambiguous: set[int] = set()
        self.namesakes: set[int] = set()  # Rows to be added beside someone of their name.
        self.kinds = Counter[str]()  # Of the stored that are paired.
        self._pair(lambda who: [who.key or who.outward], twins=True)
        self._pair(lambda who: [who.outward], twins=True)
        self._pair(lambda who: [(who.name, who.reach)] if who.reach else [])
        self._pair(_named_addresses)
        self._set_aside_the_doubtful()
        self._pair(lambda who: [(who.name, who.street)] if who.street else [], check=True)
        if refused_names is not None:
            self.pair_by_name(refused_names, usual_kind(self.kinds, size))

    def _pair(self, keys: Keys, twins: bool = False, check: bool = False) -> None:
        if not self._rows or not self._stored:
            return
        stored = _index(self._stored, keys)
        rows = _index(self._rows, lambda who: [key for key in keys(who) if key in stored])
        for key, numbers in rows.items():
            ids = stored[key]
            if twins or len(numbers) == len(ids) == 1:
                for number, pk in zip(numbers, ids, strict=False):
                    row, old = self._rows.get(number), self._stored.get(pk)
                    if row and old and _may_be(row, old) and not (check and _differ(row, old)):
                        self._take(number, pk)

    def _take(self, number: int, pk: int) -> None:
        del self._rows[number]
        self.pairs[number] = pk
        self.kinds[self._stored.pop(pk).kind] += 1

    def _set_aside_the_doubtful(self) -> None:
        """A name and number that fit several contacts, or that several rows have."""
        stored = _index(self._stored, _named_addresses)
        keyless = {key for key, ids in stored.items() if any(not self._stored[i].key for i in ids)}
        for number, row in list(self._rows.items()):
            if any(key in (keyless if row.key else stored) for key in _named_addresses(row)):
                self.ambiguous.add(number)
                del self._rows[number]

    def pair_by_name(self, refused_names: set[str], usual_kind: str | None) -> None:
        stored = _index(self._stored, lambda who: [who.name])
        for name, numbers in _index(self._rows, lambda who: [who.name]).items():
            ids = stored.get(name, [])
            for number in numbers if ids else ():
                row, old = self._rows[number], self._stored[ids[0]]
                alone = len(numbers) == len(ids) == 1 and name not in refused_names
                if alone and _may_be(row, old) and _is_likely(row, old, usual_kind):
                    self._take(number, ids[0])
                elif len(ids) > 1 and not (row.key or row.reach or row.street):
                    self.ambiguous.add(number)
                elif _may_be(row, old):
                    self.namesakes.add(number)


def usual_kind(paired: Counter[str], rows: int) -> str | None:
    """When most of a file is known already, it is a new edition of a list of such contacts."""
    return paired.most_common(1)[0][0] if paired and paired.total() * 2 >= rows - 1 else None


def is_stranger(row: Identity, old: Identity) -> bool:
    """Whether the two share only a key."""
    return bool(row.name != old.name and old.reach and set(row.addresses).isdisjoint(old.addresses))


def _named_addresses(who: Identity) -> list[Hashable]:
    return [(who.name, address) for address in who.addresses]


def _index(people: dict[int, Identity], keys: Keys) -> dict[Hashable, list[int]]:
    index = defaultdict(list)
    for number, who in people.items():
        for key in keys(who):
            index[key].append(number)
    return index


def _may_be(row: Identity, old: Identity) -> bool:
    return not (row.key and old.key) or row.key == old.key


def _differ(row: Identity, old: Identity) -> bool:
    pairs = (row.street, old.street), (row.city, old.city), (row.kind, old.kind)
    return any(new and was and new != was for new, was in pairs)


def _is_likely(row: Identity, old: Identity, usual_kind: str | None) -> bool:
    """Whether the only two of one name, with no number in common, are one person."""
    both_mailed = "@" in row.reach and "@" in old.reach
    if _differ(row, old) or both_mailed:
        return False
    is_site = not old.kind
    nothing_to_lose = not row.reach or not old.reach
    same_role = not set(row.roles).isdisjoint(old.roles)
    return is_site or nothing_to_lose or same_role or old.kind == usual_kind
