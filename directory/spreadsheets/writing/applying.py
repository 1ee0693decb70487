"""A plan written to the database in one transaction, so that it happens whole or not at all."""

from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import replace
from typing import Any

from auditlog.context import disable_auditlog
from auditlog.models import LogEntry
from django.contrib.contenttypes.models import ContentType
from django.db import IntegrityError, connection, transaction
from django.utils import timezone

from directory.base.bulk import insert_rows, update_rows
from directory.models import Agency, Group, OptOut, Point
from directory.sites.models import Station
from directory.spreadsheets.models import Import
from directory.spreadsheets.planning.plan import Plan
from directory.spreadsheets.planning.reading import Progress
from directory.spreadsheets.planning.spool import Spool
from directory.spreadsheets.planning.staleness import Stale
from directory.spreadsheets.planning.stored import batches
from directory.spreadsheets.planning.writes import Writes
from directory.spreadsheets.rows.records import OptOuts
from directory.spreadsheets.writing.inserts import Direct, Member, Staged


def apply_plan(plan: Plan, record: Import, progress: Progress) -> None:
    """The stage “writing” is inside the transaction, where `progress` must not use the database."""
    if connection.vendor == "sqlite":
        _apply_staged(plan, record, progress)
        return
    inserts = Direct(plan)
    with _transaction(plan, record) as editor:
        for done, writes in enumerate(plan.writes, 1):
            inserts.add(writes, editor.group)
            editor.edit(writes)
            progress("writing", done / len(plan.writes))


def _apply_staged(plan: Plan, record: Import, progress: Progress) -> None:
    inserts = Staged(plan)
    with inserts.scratch(), closing(Spool[Writes]()) as edits:
        for done, writes in enumerate(plan.writes, 1):
            inserts.add(writes, str)
            edits.append(
                replace(writes, new=[], points=[], unconfirmed_points=[], locations=[], joins=[])
            )
            progress("preparing", done / len(plan.writes))
        with _transaction(plan, record) as editor:
            inserts.copy()
            for done, writes in enumerate(edits, 1):
                editor.edit(writes)
                progress("writing", done / len(edits))


@contextmanager
def _transaction(plan: Plan, record: Import) -> Iterator["_Editor"]:
    try:
        with transaction.atomic():
            # One import at a time in an agency. Rows that only refer to it are not held up.
            Agency.objects.select_for_update(no_key=True).get(pk=plan.agency.pk)
            plan.moment.require_unchanged(plan.changed)
            yield _Editor(plan, record)
            _link_stations(plan)
            record.mark_applied(plan.report.summary())
    except IntegrityError as error:
        raise Stale from error


class _Editor:
    def __init__(self, plan: Plan, record: Import) -> None:
        self.subject, self.agency, self.record = plan.subject, plan.agency, record
        self.now = timezone.now()
        new = [Group(agency=plan.agency, slug=s, name=n) for s, n in plan.new_groups.items()]
        Group.objects.bulk_create(new, ignore_conflicts=True)
        self._groups = dict(Group.objects.filter(agency=plan.agency).values_list("slug", "id"))

    def group(self, slug: str) -> int:
        if slug not in self._groups:
            raise Stale
        return self._groups[slug]

    def edit(self, writes: Writes) -> None:
        with disable_auditlog():  # The contact's own entry says it, in one row.
            for model, ids in writes.deletions.items():
                model.objects.filter(pk__in=ids).delete()
        for slug, ids in writes.leaves.items():
            Member.objects.filter(group=self.group(slug), contact__in=ids).delete()
        for (model, names), rows in writes.updates.items():
            update_rows(model, names, rows)
        Point.objects.filter(pk__in=writes.confirmations).update(confirmed_at=self.now)
        self._record_opt_outs(writes.opt_outs)
        if writes.history:
            self._record_history(writes.history)

    def _record_opt_outs(self, opt_outs: OptOuts) -> None:
        same = {"agency": self.agency, "reason": f"Imported from {self.record.filename}"[:200]}
        rows = [OptOut(channel=c, address=a, scope=s, **same) for (c, a), s in opt_outs.items()]
        OptOut.objects.bulk_create(rows, ignore_conflicts=True)
        # An address has only one row that names no sender, so a second scope widens it.
        narrow = OptOut.objects.filter(agency=self.agency, sender="").exclude(scope="")
        for addresses in batches(address for _, address in opt_outs):
            for row in narrow.filter(address__in=addresses):
                if opt_outs.get((row.channel, row.address), row.scope) != row.scope:
                    row.scope = OptOut.Scope.ALL
                    row.save(update_fields=["scope"])

    def _record_history(self, history: list[tuple[int, str, str]]) -> None:
        insert_rows(
            LogEntry,
            ("object_id", "object_pk", "object_repr", "changes"),
            [(pk, str(pk), name, changes) for pk, name, changes in history],
            content_type=ContentType.objects.get_for_model(self.subject.model).pk,
            action=LogEntry.Action.UPDATE,
            actor=self.record.user_id,
            timestamp=self.now,
        )


def _link_stations(plan: Plan) -> None:
    if not plan.monitors:
        return
    ids = dict(Station.objects.filter(agency=plan.agency).values_list("slug", "id"))
    if not ids.keys() >= set(plan.monitors).union(*plan.monitors.values()):
        raise Stale
    links: Any = Station.monitors.through
    for batch in batches(ids[slug] for slug in plan.monitors):
        links.objects.filter(from_station__in=batch).delete()
    pairs = [(ids[slug], ids[other]) for slug, others in plan.monitors.items() for other in others]
    insert_rows(links, ("from_station", "to_station"), pairs)
