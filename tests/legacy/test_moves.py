"""Programs written against a release keep working, and are told where things went."""

import os
import subprocess
import sys
from importlib import import_module

import pytest

from legacy.imports import MovedWarning
from legacy.moves import MOVES
from notifications.compose import drafts
from notifications.models import Notification
from tests.support.factories import make_contact

pytestmark = pytest.mark.outbox_only
quietly = pytest.mark.filterwarnings("ignore::legacy.imports.MovedWarning")


def find(path):
    module, _, name = path.partition(":")
    return getattr(import_module(module), name) if name else import_module(module)


def test_no_line_of_the_table_leads_to_another():
    for new in MOVES.values():
        find(new)  # A name that has moved would warn, which is an error here.


@quietly
def test_each_old_name_is_the_new_thing():
    for old, new in MOVES.items():
        if ":" in old:
            assert find(old) is find(new), old
            continue
        moved = find(new)
        own = [n for n, one in vars(moved).items() if getattr(one, "__module__", "") == new]
        for name in (name for name in own if f"{old}:{name}" not in MOVES):
            assert getattr(find(old), name) is getattr(moved, name), (old, name)


def test_the_warning_names_the_new_place_and_the_line_that_asked():
    sys.modules.pop("notifications.sending", None)
    with pytest.warns(DeprecationWarning) as heard:
        exec("from notifications.sending import send", {"__name__": "theirs"})

    assert [(str(one.message), one.filename, one.category) for one in heard] == [
        (
            f"notifications.sending{name} has moved to notifications.compose.sending{name}.",
            "<string>",
            MovedWarning,
        )
        for name in ("", ".send")
    ]


@quietly
def test_what_never_existed_is_still_an_error():
    for statement in ("import notifications.posting", "from notifications.drafts import Letter"):
        with pytest.raises(ImportError):
            exec(statement, {})


@quietly
def test_an_old_module_can_be_patched_and_imported_whole(monkeypatch):
    monkeypatch.setattr("notifications.drafts.MAX_NAMED", 3)
    exec("from notifications.audience.enlist import *", names := {})

    assert drafts.MAX_NAMED == 3
    assert {"enlist", "audience_of"} <= set(names)
    monkeypatch.undo()
    assert drafts.MAX_NAMED == 500


OLD_PROGRAM = """
from notifications import deadlines, lifecycle
from notifications.channels.jobs import News, Report
from notifications.channels.routes import NEEDS, routes
from notifications.drafts import Draft
from notifications.outbox.drain import DRAINS
from notifications.outbox.settle import settle
from notifications.rounds import run_chore
from notifications.sending import send

page = send(Draft(agency, "live", "Spill", ["sms"], {"contacts": [officer.pk]}, {"within": 60}))
deadlines.tend("page")
DRAINS["page"].run(patient=False)
report = Report(page.deliveries.get(channel="sms").pk, news=News.DELIVERED)
settle([report])
lifecycle.cancel(page)
run_chore("notifications.chores.fetch_missed_replies")
said = report.news, routes("sms", "page")[0].account["number"], NEEDS["email"]
"""


@quietly
def test_a_program_for_the_first_release_pages_and_cancels(agency, phones):
    names = {"agency": agency, "officer": make_contact(agency)}
    exec(OLD_PROGRAM, names)

    page = Notification.objects.get()
    assert (page.state, page.counts["delivered"]) == ("cancelled", 1)
    assert names["said"] == ("delivered", "+18005550100", "EMAIL_URL and EMAIL_FROM")
    phones[names["officer"]].expect_text("Spill")


@pytest.mark.processes
def test_an_outside_app_is_still_wired_in_by_its_modules_names(tmp_path):
    (tmp_path / "theirs").mkdir()
    for name, text in {
        "theirs/__init__.py": "",
        "theirs/chores.py": "from directory.timetable import chore\n@chore(5)\ndef sweep(): pass",
        "their_settings.py": "from warning.site.settings import *\nINSTALLED_APPS += ['theirs']",
    }.items():
        (tmp_path / name).write_text(text)
    env = os.environ | {"DJANGO_SETTINGS_MODULE": "their_settings"}
    code = "from directory.timetable import all_chores; print(*all_chores())"

    done = subprocess.run(
        [sys.executable, "-m", "warning.site", "shell", "--no-imports", "-c", code],
        env=env,
        cwd=tmp_path,
        capture_output=True,
        text=True,
    )

    assert "theirs.chores.sweep" in done.stdout.split(), done.stderr
