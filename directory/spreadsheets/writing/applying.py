"""A plan written to the database: a small one whole or not at all, and a large one in steps."""

import time
from datetime import timedelta
from itertools import chain

from django.db import IntegrityError, connection
from django.utils import timezone

from directory.base.turns import in_turn
from directory.models import Agency
from directory.spreadsheets.models import Import
from directory.spreadsheets.planning.notes import AT_ONCE
from directory.spreadsheets.planning.plan import Plan, fewer_collections
from directory.spreadsheets.planning.reading import Progress
from directory.spreadsheets.planning.staleness import Stale
from directory.spreadsheets.planning.writes import joined
from directory.spreadsheets.writing.edits import Editor
from directory.spreadsheets.writing.inserts import Direct, Staged
from directory.spreadsheets.writing.steps import Steps

# An import that has saved nothing for this long has stopped, and gives way to another.
QUIET = timedelta(seconds=10)


@fewer_collections()
def apply_plan(plan: Plan, record: Import, progress: Progress) -> None:
    """The stage “writing” may be in a transaction, where `progress` must not use the database."""
    _wait_for_quiet(plan)
    plan.moment.require_unchanged(plan.changed)
    editor = Editor(plan, record)
    try:
        if plan.size <= AT_ONCE:
            _apply_whole(plan, editor, progress)
            return
        steps = Steps(plan, editor, progress)
        with in_turn():
            _begin(plan, editor)
            steps.begin()
    except IntegrityError as error:
        raise Stale from error
    steps.save()


def _wait_for_quiet(plan: Plan) -> None:
    saving = Import.objects.filter(agency=plan.agency).exclude(saving_since=None)
    for _ in range(QUIET.seconds * 5):
        if not saving.filter(saved_at__gt=timezone.now() - QUIET).exists():
            return
        plan.moment.require_no_import()
        time.sleep(0.2)


def _begin(plan: Plan, editor: Editor) -> None:
    # One import at a time in an agency. Rows that only refer to it are not held up.
    Agency.objects.select_for_update(no_key=True).get(pk=plan.agency.pk)
    # Should one that has gone quiet come back to life, this stops it.
    Import.objects.filter(agency=plan.agency).exclude(saving_since=None).update(saving_since=None)
    plan.moment.require_no_import()
    editor.add_groups()


def _apply_whole(plan: Plan, editor: Editor, progress: Progress) -> None:
    if connection.vendor != "sqlite":
        _write_whole(plan, editor, progress, Direct(plan))
        return
    inserts = Staged(plan)
    with inserts.scratch():
        inserts.stage(joined(chain.from_iterable(plan.writes)))
        progress("preparing", 1)
        _write_whole(plan, editor, progress, inserts)


def _write_whole(plan: Plan, editor: Editor, progress: Progress, inserts: Direct) -> None:
    batches, summary = list(map(joined, plan.writes)), plan.report.summary()
    opt_outs = list(filter(None, plan.opt_outs))
    with in_turn():
        _begin(plan, editor)
        plan.moment.require_unedited(plan.changed)
        if isinstance(inserts, Staged):
            inserts.copy()
        for some in opt_outs:
            editor.record_opt_outs(list(some.items()))
        for done, writes in enumerate(batches, 1):
            if not isinstance(inserts, Staged):
                inserts.add(writes, editor.group)
            editor.edit(writes)
            progress("writing", done / len(batches))
        editor.link_stations(list(plan.monitors))
        editor.record.fingerprint = plan.fingerprint
        editor.record.mark_applied(summary)
