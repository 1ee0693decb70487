"""Large imports, which are saved in steps."""

import os
import signal
import subprocess
import sys
from contextlib import closing
from datetime import timedelta
from urllib.parse import urlsplit

import pytest
import time_machine
from django.db import connection, models
from django.utils import timezone

from directory.models import Contact, Location, OptOut, Point
from directory.oncall.models import Shift
from directory.spreadsheets import jobs, uploads
from directory.spreadsheets.models import Import
from directory.spreadsheets.planning import pairing, plan, second_process, stored
from directory.spreadsheets.planning.staleness import Stale
from directory.spreadsheets.writing import applying, steps
from notifications.alarms import watchdog
from notifications.alarms.raising import standing
from tests.directory.spreadsheets.test_commands import PAUSED
from tests.directory.spreadsheets.test_uploads import upload
from warning.operations.imports import IMPORT_UNFINISHED

HEADER = "name,sms,address,lat,lon,groups,opted out\n"


def listing(people, area=859, street="Oak", more=""):
    rows = (f"P{n},{area}55501{n:02},{n} {street} St,39.1,-84.5,{street},\n" for n in people)
    return HEADER + "".join(rows) + more


@pytest.fixture
def small_steps(monkeypatch):
    """Every import is a large one, saved a row or two at a time."""
    for module, name, value in [
        *((applying, "AT_ONCE", 0), (applying, "QUIET", timedelta()), (pairing, "PART", 3)),
        *((stored, "BATCH", 2), (plan, "BATCH", 2), (plan, "STEP", 1), (steps, "STEP", 1)),
    ]:
        monkeypatch.setattr(module, name, value)


def apply_with(office, text, share, act):
    """Act once, when this share of it is saved."""
    acts = [act]

    def progress(stage, done):
        if stage == "writing" and done >= share and acts:
            acts.pop()()

    with closing(office.plan(text)) as made:
        applying.apply_plan(made, Import(agency=office.agency, filename="list.csv"), progress)


def interrupt():
    raise KeyboardInterrupt


def alarms():
    watchdog.review(IMPORT_UNFINISHED)
    return [alarm.text for alarm in standing().filter(code=IMPORT_UNFINISHED.code)]


@pytest.mark.parametrize("share", [0.05, 0.5, 0.8])
def test_one_cut_short_twice_ends_as_if_it_had_not_been(office, elsewhere, small_steps, share):
    # Once most of the file is saved, the new Pat Lee would pass for the old one. And a second
    # time, those who moved would get back the coordinates of their old homes.
    first = listing(range(8), more="Pat Lee,8595550198,,,,,\n")
    second = listing(range(40), 513, "Oak", "Pat Lee,8595550199,,,,,\n")
    second = second.replace("P0,513", "P0,859").replace(",0 Oak", ",0 Elm")
    for each in (office, elsewhere):
        each.imports(first)
    elsewhere.imports(second)

    for part in (share, 0.01):
        with pytest.raises(KeyboardInterrupt):
            apply_with(office, second, part, interrupt)
        assert not Contact.objects.filter(points=None).exists()
    assert "list.csv stopped partway" in alarms()[0]
    office.imports(second)

    assert office.export() == elsewhere.export()
    assert Contact.objects.filter(agency=office.agency, name="Pat Lee").count() == 2
    assert office.locations("P0") == [("0 Elm St", None, None)]
    assert alarms() == []


def test_between_steps_everyone_is_whole_and_opt_outs_have_come_first(office, small_steps):
    office.imports(listing(range(30)))
    seen = []

    def look(stage, done):
        assert OptOut.objects.count() == 1
        rows = Contact.objects.values_list("points__address", "groups__slug")
        seen.append([(address[2:5], group) for address, group in rows])

    moved = listing(range(30), 513, more=",,,,,,sms +15135550100\n").replace(",Oak,", ",New,")
    with closing(office.plan(moved, replace_groups=True)) as made:
        applying.apply_plan(made, Import(agency=office.agency), look)

    assert {len(rows) for rows in seen} == {30}
    assert set(seen[0]) == {("859", "oak"), ("513", "new")}
    assert set(seen[-1]) == {("513", "new")}


def test_an_edit_stops_it_only_if_the_import_would_overwrite_it(office, small_steps):
    office.imports(listing(range(30)))

    def edit(name):
        return lambda: office.contact(name).points.create(channel="sms", address="+18595550199")

    apply_with(office, listing(range(30), 513), 0.1, edit("P0"))
    with pytest.raises(steps.CutShort, match=r"changed meanwhile.*Rows saved: [1-9]"):
        apply_with(office, listing(range(30), 606), 0.1, edit("P29"))

    assert set(office.points("P29")) == {"sms +15135550129", "sms +18595550199"}
    assert len(alarms()) == 1


def test_two_imports_never_save_at_once(office, small_steps):
    with pytest.raises(steps.CutShort):
        apply_with(office, listing(range(30)), 0.1, lambda: office.imports(listing(range(30))))
    assert Contact.objects.count() == 30

    waiting = []
    apply_with(office, listing(range(60)), 0.1, lambda: waiting.append(office.plan(listing([59]))))
    with pytest.raises(Stale):
        office.apply(waiting[0])
    assert Contact.objects.count() == 60


def test_an_upload_whose_worker_died_is_previewed_again(api, browser_as, agency, small_steps):
    url = f"imports/{upload(api, listing(range(30))).data['id']}/"
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(steps.Steps, "_count", lambda *_: interrupt())
        patch.setattr(steps.Steps, "_give_up", lambda *_: None)
        with pytest.raises(KeyboardInterrupt):
            api.post(url + "apply/")

    with time_machine.travel(timezone.now() + uploads.LEASE * 2):
        jobs.run_imports()
        shown = api.get(url).data
        assert "stopped partway" in shown["error"]
        assert shown["summary"]["counts"]["added"] == 30 - shown["saved"] < 30
        assert len(alarms()) == 1
        assert api.post(url + "apply/").data["state"] == "applied"
        assert (Contact.objects.count(), alarms()) == (30, [])


@pytest.mark.processes
@pytest.mark.django_db(transaction=True)
def test_a_killed_command_raises_an_alarm_and_finishes_when_run_again(office, tmp_path):
    rows = (f"Person {n},p{n}@example.org,{n} Oak St,g{n // 1000}\n" for n in range(16_000))
    (file := tmp_path / "list.csv").write_text("name,email,address,groups\n" + "".join(rows))
    name, server = connection.settings_dict["NAME"], os.environ["DATABASE_URL"]
    url = urlsplit(server)._replace(path=f"/{name}").geturl() if server else f"sqlite:///{name}"
    env = os.environ | {"DATABASE_URL": url, "DJANGO_SETTINGS_MODULE": "warning.site.settings"}
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}

    with subprocess.Popen([sys.executable, "-c", PAUSED, file], env=env, **pipes) as process:
        process.stdout.readline()
        office.agency.save()  # Between steps it holds no lock.
        process.send_signal(signal.SIGKILL)

    assert alarms() == []
    with time_machine.travel(timezone.now() + uploads.LEASE * 2):
        jobs.run_imports()
        assert (record := Import.objects.get()).state == "failed"
        assert alarms() == [record.error]
        assert 0 < record.saved == Contact.objects.count() < 16_000
        assert Point.objects.count() == Location.objects.count() == record.saved

        counts = office.imports(file.read_bytes()).counts
        assert counts == {"added": 16_000 - record.saved, "unchanged": record.saved}
        assert Contact.groups.through.objects.count() == 16_000
        assert alarms() == []


@pytest.mark.parametrize("mishap", ["pass", "raise ValueError", "os._exit(1)"])
@pytest.mark.skipif(sys.platform != "linux", reason="Only there is the work shared.")
def test_shared_work_is_all_done_in_order_whatever_befalls_the_second_process(mishap):
    code = f"""
import os, django.conf, runpy
django.conf.settings.configure()
map_shared, ours = runpy.run_path({second_process.__file__!r})["map_shared"], os.getpid()
def work(n):
    if os.getpid() != ours and n == 12:
        {mishap}
    return n, os.getpid()
done, pids = zip(*map_shared(work, iter(range(21))))
assert done == tuple(range(21)) and len(set(pids)) == 2
"""
    subprocess.run([sys.executable, "-c", code], check=True)


@pytest.mark.parametrize("model", [Point, Location, Shift])
def test_nothing_depends_on_rows_that_are_deleted_in_one_statement(model):
    related = [f for f in model._meta.get_fields(include_hidden=True) if f.auto_created]
    assert {f.on_delete for f in related if f.is_relation} <= {models.DO_NOTHING}
