"""Matching a whole file to the directory, without holding either in memory.

Most rows pair at first sight, by a digest. All other evidence includes the name, so the rest are
parted by name into files, and matched one part at a time.
"""

from array import array
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import closing
from functools import cached_property
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from directory.models import Agency
from directory.spreadsheets.planning.identity import Identity, crowds_of, identify, name_key
from directory.spreadsheets.planning.matching import Matching, usual_kind
from directory.spreadsheets.planning.reading import Reading
from directory.spreadsheets.planning.resuming import Decisions
from directory.spreadsheets.planning.row_index import digest_of
from directory.spreadsheets.planning.spool import Parted, Spool
from directory.spreadsheets.planning.stored import batches, load
from directory.spreadsheets.rows.values import tidy

PART = 20_000


class Pairing:
    def __init__(self, agency: Agency, reading: Reading, earlier: Decisions | None) -> None:
        """`earlier` is what was decided for this file by an import that was cut short."""
        self._agency, self._reading, self._index = agency, reading, reading.index
        self._subject = reading.layout.subject
        self.decisions = earlier or Decisions(array("q", [0]) * len(self._index))
        self.ambiguous, self.namesakes = self.decisions.ambiguous, self.decisions.namesakes
        self._ids, self._unchanged = self.decisions.ids, self.decisions.saved(self._subject)
        self._kinds = Counter[str]()
        ids = self._candidates()
        parts = max(len(ids), len(self._index)) // PART + 1
        with closing(Parted[Any](parts)) as stored, closing(Parted[Any](parts)) as rows:
            self._pair_at_first_sight(ids, stored)
            if stored.count:
                self._part_the_rest(rows)
                self._match(zip(rows, stored, strict=True))

    def between(self, first: int, last: int) -> tuple[dict[int, int], set[int]]:
        """Of these row numbers: the stored ids to compare with, and the rows that need none."""
        rows = self._index.rows
        some = slice(bisect_left(rows, first), bisect_right(rows, last))
        found = list(zip(rows[some], self._ids[some], self._unchanged[some], strict=True))
        pairs = {row: pk for row, pk, same in found if pk and not same}
        return pairs, {row for row, _, same in found if same}

    @cached_property
    def pairs(self) -> dict[int, int]:
        """From row number to stored id."""
        return {row: pk for row, pk in zip(self._index.rows, self._ids, strict=True) if pk}

    def _candidates(self) -> "array[int]":
        """Those stored that may share a name or a key with a row, in order of id."""
        subject, index, found = self._subject, self._index, array("q")
        stored = subject.model.objects.filter(agency=self._agency, pk__gt=self.decisions.newest)
        names, keys = np.sort(index.name_hashes), np.sort(index.key_hashes)
        fields = stored.order_by().values_list("id", "name", subject.key)
        for batch in batches(fields.iterator(10_000)):
            hashes = [(pk, hash(name_key(name)), hash(tidy(key))) for pk, name, key in batch]
            ids, name, key = np.array(hashes, np.int64).T
            wanted = _is_in(name, names) | (_is_in(key, keys) & (key != hash("")))
            found.frombytes(ids[wanted].tobytes())
            self.decisions.newest = max(self.decisions.newest, int(ids.max()))
        return array("q", np.sort(found).tobytes())

    def _pair_at_first_sight(self, ids: Iterable[int], rest: Parted[Any]) -> None:
        subject, index, twins = self._subject, self._index, self._reading.twins
        crowds = crowds_of(self._agency)
        for batch in batches(ids):
            for pk, record in load(subject, batch).items():
                old = identify(subject, record, crowds)
                at = index.find(digest := digest_of(old))
                while (at is None or self._ids[at]) and twins.get(digest):
                    at = twins[digest].pop()[1]
                if at is None or self._ids[at]:
                    rest.add(old.name, (pk, tuple(old)))
                    continue
                self._ids[at] = pk
                self._kinds[old.kind] += 1
                self._unchanged[at] = not subject.is_site and index.agrees(at, record)

    def _part_the_rest(self, rest: Parted[Any]) -> None:
        identities = chain.from_iterable(self._reading.identities)
        for row, pk, (namesake, who) in zip(self._index.rows, self._ids, identities, strict=True):
            if not pk and row not in self.ambiguous:
                # Twins go back into the order in which they were exported.
                rest.add(who[1], (namesake and namesake.zfill(9), row, who))

    def _match(self, parts: Iterator[tuple[list[Any], list[Any]]]) -> None:
        with closing(Spool[Matching]()) as unfinished:
            for rows, stored in parts:
                matching = Matching(
                    {row: Identity(*who) for _, row, who in sorted(rows)},
                    ((pk, Identity(*who)) for pk, who in stored),
                    None,
                )
                self._kinds += matching.kinds
                unfinished.append(matching)
            usual = usual_kind(self._kinds, len(self._index))
            for matching in unfinished:
                matching.pair_by_name(self._reading.refused_names, usual)
                for row, pk in matching.pairs.items():
                    self._ids[bisect_left(self._index.rows, row)] = pk
                self.ambiguous |= matching.ambiguous
                self.namesakes |= matching.namesakes


def _is_in(values: NDArray[Any], ordered: NDArray[Any]) -> NDArray[np.bool_]:
    """`np.isin` would take a hundred bytes for each row of the file."""
    return np.less(ordered.searchsorted(values), ordered.searchsorted(values, "right"))
