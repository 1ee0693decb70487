"""The order of writes on SQLite, with real threads, processes and locks."""

import fcntl
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from django.db import connection, transaction

from directory.base import turns
from directory.base.pacing import Pace, delete_in_turns
from directory.base.turns import in_turn
from directory.models import Group
from tests.support.servers import wait_for

pytestmark = [
    pytest.mark.django_db(transaction=True),
    pytest.mark.skipif(connection.vendor != "sqlite", reason="PostgreSQL has many writers."),
]


def lock_file(name):
    return f"{connection.settings_dict['NAME']}-{name}"


def somebody_waits():
    with Path(lock_file("waiting")).open() as file:
        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            return True
    return False


@pytest.fixture(autouse=True)
def _patient(monkeypatch):
    """So that the order does not depend on the machine's speed."""
    monkeypatch.setattr(turns, "_PATIENCE", 30)


@pytest.fixture
def apart():
    def run(work, *arguments):
        try:
            return work(*arguments)
        finally:
            connection.close()

    with ThreadPoolExecutor(3) as threads:
        yield lambda *call: threads.submit(run, *call)


@pytest.fixture
def write(agency):
    """In one statement."""
    return lambda name: connection.cursor().execute(
        "INSERT INTO directory_group (agency_id, slug, name, description) VALUES (%s, %s, '', '')",
        [agency.pk, name],
    )


def written():
    return list(Group.objects.order_by("pk").values_list("slug", flat=True))


@pytest.mark.parametrize("atomic", [False, True])
def test_a_waiting_write_goes_before_the_jobs_next_turn(write, apart, atomic):
    for n in range(5):
        with in_turn():
            write(f"job{n}")
            page = apart(transaction.atomic(write) if atomic else write, f"page{n}")
            wait_for("the page to wait", somebody_waits)
    page.result()

    assert written() == [f"{who}{n}" for n in range(5) for who in ("job", "page")]


def test_a_waiting_write_goes_before_another_job_that_asked_first(write, apart):
    asking = threading.Event()

    def other_job():
        asking.set()
        with in_turn():
            write("other")

    with in_turn():
        write("job")
        other = apart(other_job)
        asking.wait()
        page = apart(write, "page")
        wait_for("the page to wait", somebody_waits)
    page.result(), other.result()

    assert written() == ["job", "page", "other"]


def test_a_job_gives_way_only_for_so_long(write, monkeypatch):
    monkeypatch.setattr(turns, "_PATIENCE", 0.01)
    with Path(lock_file("waiting")).open("a") as always_waiting:
        fcntl.flock(always_waiting, fcntl.LOCK_SH)
        with in_turn():
            write("job")

    assert written() == ["job"]


def test_a_turn_that_fails_is_undone_and_lets_others_write(write, apart):
    with pytest.raises(ZeroDivisionError), in_turn():
        write("job")
        raise ZeroDivisionError
    apart(write, "page").result(30)

    assert written() == ["page"]


def test_what_follows_a_commit_is_outside_the_turn(write, apart):
    with in_turn():
        write("job")
        transaction.on_commit(lambda: apart(write, "page").result(30))

    assert written() == ["job", "page"]


def test_a_job_killed_in_its_turn_holds_up_nobody(write, apart):
    hold = "import sqlite3, sys; (db := sqlite3.connect(sys.argv[1])).execute('BEGIN IMMEDIATE')"
    command = [sys.executable, "-uc", f"{hold}; print(); input()", connection.settings_dict["NAME"]]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as job:
        job.stdout.readline()
        page = apart(write, "page")
        wait_for("the page to wait", somebody_waits)
        assert written() == []
        job.kill()
    page.result(30)

    assert written() == ["page"]


def test_a_paced_job_writes_each_item_once_in_several_turns(write):
    turns, names = [], [f"g{n}" for n in range(50)]

    Pace(4, most=8).write(names, lambda some: turns.append(list(map(write, some))))
    assert written() == names
    assert max(map(len, turns)) <= 8

    delete_in_turns(Group.objects.exclude(slug="g7"))
    assert written() == ["g7"]
