"""A contact or site as plain values: as a row asks for it, and as the database has it."""

from collections.abc import Callable
from dataclasses import dataclass, field, fields
from functools import partial
from itertools import accumulate, chain, pairwise
from operator import attrgetter
from typing import Any, NamedTuple

Fields = dict[str, Any]
# From a channel and an address to the scope of their opt-out.
OptOuts = dict[tuple[str, str], str]
ANY_FIELD = "*"


class Fault(NamedTuple):
    """Something in a row that could not be read. The rest of the row still can."""

    column: str
    reason: str
    field: str = ""  # What the cell may have held, so that what is stored there must stay.


class Reach(NamedTuple):
    """A point, without its row."""

    channel: str
    address: str
    extension: str = ""
    confirmed: bool = True
    problem: str = ""

    @property
    def spelled(self) -> str:
        return f"{self.address} x{self.extension}" if self.extension else self.address

    @property
    def name(self) -> str:
        return f"{self.channel} {self.spelled if self.extension else self.address}"


# From all five values, three times as fast as by calling the class.
as_reach: Callable[[tuple[Any, ...]], Reach] = partial(tuple.__new__, Reach)


@dataclass(slots=True)
class Record:
    fields: Fields = field(default_factory=dict)
    points: list[Reach] = field(default_factory=list)
    locations: list[Fields] = field(default_factory=list)
    groups: list[str] = field(default_factory=list)
    monitors: list[str] = field(default_factory=list)


@dataclass(slots=True)
class Entry(Record):
    """It holds only the fields that the file speaks of."""

    row: int = 0
    opt_outs: OptOuts = field(default_factory=dict)
    namesake: str = ""
    only_a_name: bool = False
    faults: list[Fault] = field(default_factory=list)

    @property
    def unread(self) -> set[str]:
        return {fault.field for fault in self.faults}


class Entries(list[Entry]):
    """As columns of plain values, they go to a spool and back several times faster."""

    def __reduce__(self) -> tuple[Any, ...]:
        columns = [list(map(attrgetter(one.name), self)) for one in fields(Entry)]
        counts, points = list(map(len, columns[1])), list(chain.from_iterable(columns[1]))
        return _entries, (columns[0], counts, list(zip(*points, strict=True)), *columns[2:])


def _entries(values: list[Fields], counts: list[int], points: list[Any], *rest: Any) -> list[Entry]:
    flat = list(map(as_reach, zip(*points, strict=True)))
    each = [flat[start:end] for start, end in pairwise(accumulate(counts, initial=0))]
    return list(map(Entry, values, each, *rest))


@dataclass(slots=True)
class Stored(Record):
    id: int = 0
    contact_id: int = 0
    point_ids: list[int] = field(default_factory=list)
    location_ids: list[int] = field(default_factory=list)


class Refusal(Exception):
    """One row cannot be taken. The rest of the file still can."""

    def __init__(self, column: str, reason: str) -> None:
        self.column, self.reason = column, reason


def hand_over(found: list[Fault], faults: list[Fault] | None) -> None:
    """A caller that collects no faults is refused the row."""
    if faults is not None:
        faults += found
    elif unread := [fault for fault in found if fault.field]:
        raise Refusal(unread[0].column, unread[0].reason)
