"""Saving a large import in many short transactions, each of whole contacts.

Its record says how far it has come, so that a person is told if it stops. Running it again
finishes it: see `planning.resuming`.
"""

from collections import deque
from collections.abc import Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from itertools import chain

from django.db import DatabaseError, IntegrityError, connection, connections, transaction
from django.db.models import F, Q
from django.utils import timezone

from directory.base.errors import Conflict
from directory.base.pacing import Pace
from directory.models import Contact, Location, Point
from directory.spreadsheets.models import LEASE, Import, Part
from directory.spreadsheets.planning.plan import STEP, Plan
from directory.spreadsheets.planning.reading import Progress
from directory.spreadsheets.planning.staleness import Stale
from directory.spreadsheets.planning.writes import Writes, joined
from directory.spreadsheets.writing.checkpoints import checkpoints_apart
from directory.spreadsheets.writing.edits import Editor
from directory.spreadsheets.writing.inserts import Direct, Member, Staged, new_ids

WRITERS = 2  # PostgreSQL works on one core for each connection.


class CutShort(Conflict):
    """Part of the import is saved, and its record says so."""


class Steps:
    def __init__(self, plan: Plan, editor: Editor, progress: Progress) -> None:
        self.plan, self.editor, self.progress, self.record = plan, editor, progress, editor.record
        self._decisions, self._done = plan.decisions(editor.now), 0

    def begin(self) -> None:
        record, now = self.record, self.editor.now
        if record.pk is None:
            record.state, record.attempts = Import.State.APPLYING, 1
            record.save()
        begun = {"saving_since": now, "saved_at": timezone.now(), "due_at": now + LEASE}
        if not record.move(fingerprint=self.plan.fingerprint, **begun):
            raise Conflict("Somebody else is working on this import.")
        record.write(Part.Role.PAIRS, [self._decisions])

    def save(self) -> None:
        try:
            self._save()
        except BaseException as error:
            changed = isinstance(error, Stale | IntegrityError)
            with suppress(DatabaseError):  # Then the watchdog sees that it has gone quiet.
                self._give_up("The directory was changed meanwhile. " if changed else "")
            if changed:
                raise CutShort(self.record.error or self.record.how_far()) from error
            raise

    def _save(self) -> None:
        plan, editor, pace = self.plan, self.editor, Pace(100)
        # First, so that no number is in the directory before its opt-out is.
        for opt_outs in plan.opt_outs:
            pace.write(list(opt_outs.items()), editor.record_opt_outs)
            if opt_outs:
                self._note(0)
        if connection.vendor == "sqlite":
            self._save_in_turns()
        else:
            self._save_side_by_side()
        Pace().write(list(plan.monitors), editor.link_stations)
        summary = plan.report.summary()
        with transaction.atomic():
            self._note(0)
            self.record.mark_applied(summary)

    def _save_in_turns(self) -> None:
        inserts, pace = Staged(self.plan), Pace(4 * STEP, 40 * STEP)
        with inserts.scratch(), checkpoints_apart() as checkpoints:
            for writes in _grouped(chain.from_iterable(self.plan.writes), pace):
                inserts.stage(writes)
                checkpoints.catch_up()
                with pace.turn(writes.weight):
                    self._require_unedited(writes)
                    inserts.copy()
                    self.editor.edit(writes)
                    self._note(writes.rows)
                checkpoints.start()
                self._count(writes.rows)

    def _save_side_by_side(self) -> None:
        inserts = Direct(self.plan)
        if connection.in_atomic_block:  # Other connections would see none of it.
            for writes in map(joined, self.plan.writes):
                self._count(self._write(inserts, writes, []))
            return
        spare = deque(connection.copy() for _ in range(WRITERS))
        running: deque[Future[int]] = deque()

        def connect() -> None:
            connections[connection.alias] = spare.pop()

        opened = list(spare)
        for one in opened:
            one.inc_thread_sharing()
        try:
            with ThreadPoolExecutor(WRITERS, initializer=connect) as writers:
                for writes in map(joined, self.plan.writes):
                    ids = new_ids(len(writes.new))  # Here, so that they follow the file's order.
                    running.append(writers.submit(self._write, inserts, writes, ids))
                    if len(running) > WRITERS:
                        self._count(running.popleft().result())
                for future in running:
                    self._count(future.result())
        finally:
            for one in opened:
                one.close()
        with connection.cursor() as cursor:  # Or a call-out would be planned for the old sizes.
            tables = ", ".join(m._meta.db_table for m in (Contact, Point, Location, Member))
            cursor.execute(f"ANALYZE (SKIP_LOCKED) {tables}")

    def _write(self, inserts: Direct, writes: Writes, ids: list[int]) -> int:
        with transaction.atomic(), connection.cursor() as cursor:
            # A plan made while a table was small would read it whole for each foreign key.
            cursor.execute("SET LOCAL enable_seqscan = off")
            self._require_unedited(writes)
            inserts.add(writes, self.editor.group, ids)
            self.editor.edit(writes)
            connection.check_constraints()  # Now, and not while the record is locked.
            self._note(writes.rows)
        return writes.rows

    def _require_unedited(self, writes: Writes) -> None:
        if writes.changed:
            self.plan.moment.require_unedited(writes.changed, ours=self.editor.now)

    def _note(self, rows: int) -> None:
        now = timezone.now()
        if not Import.objects.filter(pk=self.record.pk, saving_since=self.editor.now).update(
            saved=F("saved") + rows,
            saved_at=now,
            due_at=now + LEASE,
            percent=85 + 15 * self._done // self.plan.size,
        ):
            raise Stale  # Another import has taken over.

    def _count(self, rows: int) -> None:
        self._done += rows
        self.progress("writing", self._done / self.plan.size)

    def _give_up(self, why: str) -> None:
        record = self.record
        record.refresh_from_db()
        ours = Q(saving_since=self.editor.now) | Q(saving_since=None)
        Import.objects.filter(ours, pk=record.pk, state=Import.State.APPLYING).update(
            state=Import.State.FAILED, saving_since=None, due_at=None, error=why + record.how_far()
        )
        record.refresh_from_db()


def _grouped(steps: Iterator[Writes], pace: Pace) -> Iterator[Writes]:
    some, weight = [], 0
    for step in steps:
        some.append(step)
        if (weight := weight + step.weight) >= pace.size:
            yield joined(some)
            some, weight = [], 0
    if some:
        yield joined(some)
