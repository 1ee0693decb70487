"""Who each row was taken for, kept so that an import that was cut short can be run again.

Matching weighs how much of a file is known already. With half of it saved, a new resident could
be taken for a stored namesake, who would lose their number.
"""

import hashlib
import json
import zlib
from array import array
from dataclasses import asdict, dataclass, field
from datetime import datetime
from itertools import chain
from typing import IO

import numpy as np
from auditlog.models import LogEntry
from django.db.models.functions import Coalesce

from directory.models import Agency
from directory.spreadsheets.columns.options import Options
from directory.spreadsheets.columns.subjects import Subject
from directory.spreadsheets.models import Import, Part


@dataclass
class Decisions:
    ids: "array[int]"  # For each row that was kept, its stored id or 0.
    newest: int = 0  # No row without an id is anyone who was stored up to this one.
    ambiguous: set[int] = field(default_factory=set)
    namesakes: set[int] = field(default_factory=set)  # To be added beside someone of their name.
    runs: list[str] = field(default_factory=list)  # When each earlier try began to save.

    def packed(self, rows: "array[int]", now: datetime) -> bytes:
        runs = [*self.runs, now.isoformat()]
        head = json.dumps([self.newest, sorted(self.ambiguous), sorted(self.namesakes), runs])
        packer = zlib.compressobj(1)
        # The gaps between numbers pack far smaller than they do.
        gaps = (np.diff(numbers, prepend=0).astype("<i8").tobytes() for numbers in (rows, self.ids))
        return b"".join(map(packer.compress, chain([head.encode(), b"\n"], gaps))) + packer.flush()

    def saved(self, subject: Subject) -> bytearray:
        """Which rows' changes are saved. A second time, one could undo what the first spared."""
        if not self.runs or "monitors" in subject.lists:  # Those are saved last.
            return bytearray(len(self.ids))
        history = LogEntry.objects.get_for_model(subject.model).filter(timestamp__in=self.runs)
        changed = np.fromiter(history.values_list("object_id", flat=True).iterator(), np.int64)
        return bytearray(np.isin(self.ids, changed).tobytes())


def fingerprint(file: IO[bytes], options: Options) -> str:
    digest = hashlib.sha256(json.dumps(asdict(options), sort_keys=True).encode())
    file.seek(0)
    while block := file.read(2**20):
        digest.update(block)
    return digest.hexdigest()


def decided_earlier(agency: Agency, fingerprint: str, rows: "array[int]") -> Decisions | None:
    same = Import.objects.filter(agency=agency, fingerprint=fingerprint).defer("summary")
    last = same.order_by(Coalesce("applied_at", "saved_at")).last()
    if not last or last.applied_at or not last.has(Part.Role.PAIRS):
        return None
    head, _, gaps = zlib.decompress(b"".join(last.read(Part.Role.PAIRS))).partition(b"\n")
    newest, ambiguous, namesakes, runs = json.loads(head)
    numbers, ids = np.frombuffer(gaps, "<i8").reshape(2, -1).cumsum(axis=1)
    if not np.array_equal(numbers, rows):
        return None
    return Decisions(array("q", ids.tobytes()), newest, set(ambiguous), set(namesakes), runs)
