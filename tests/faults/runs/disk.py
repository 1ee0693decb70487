"""The disk of an embedded install fills, in the middle of a call-out."""

import tempfile
import threading
import time
from contextlib import contextmanager, suppress
from pathlib import Path

from tests.faults import namespaces
from tests.faults.alarms import Alarms
from tests.faults.cad import Page
from tests.faults.callout import Callout
from tests.faults.table import ALARM_TARGET, PAGE_TARGET, RESUME_TARGET, count, seconds
from tests.faults.waiting import since
from tests.support.county import county

PEOPLE, RATE, MEGABYTES, FULL_SECONDS = 1000, 20, 400, 35
FAULTS = {"Filled once": False, "Kept full by a runaway writer": True}


def run(report, postgres, options):
    found = [namespaces.inside(namespaces.MOUNTS, _trial, again) for again in FAULTS.values()]
    report.table(f"The disk full for {FULL_SECONDS} s", *FAULTS)
    for figure in found[0]:
        report.row(figure, *(one[figure] for one in found))


@contextmanager
def _small_disk():
    with tempfile.TemporaryDirectory(prefix="disk-") as folder:
        namespaces.command(f"mount -t tmpfs -o size={MEGABYTES}m small", folder)
        try:
            yield Path(folder)
        finally:
            namespaces.command("umount --lazy", folder)


@contextmanager
def _full(disk, again):
    path, over = disk / "filler", threading.Event()

    def fill():
        with suppress(OSError), path.open("ab", buffering=0) as file:
            while True:
                file.write(bytes(2**20))

    def keep_filling():
        while again and not over.wait(0.1):
            fill()

    fill()
    (writer := threading.Thread(target=keep_filling)).start()
    try:
        yield
    finally:
        over.set()
        writer.join()
        path.unlink()


def _trial(again):
    with _small_disk() as disk, county(None, PEOPLE, folder=disk) as river:
        river.carrier.reset(latency=0.1)
        river.serve(TWILIO_SMS_PER_SECOND=RATE)
        alarms, (first, last, after) = Alarms(river), (Page(river) for _ in range(3))
        callout = Callout(river, PEOPLE).under_way(2 * RATE)
        with _full(disk, again):
            began = time.time()
            first.send(FULL_SECONDS - 5)
            time.sleep(max(0, began + FULL_SECONDS - 5 - time.time()))
            asked = time.time()
            last.send(5).arrival(seconds=max(0, asked + 5 - time.time()))
        freed = time.time()
        paged = [page.send().arrival() for page in (after, first, last)]
        told, raised = alarms.told("disk", seconds=5), alarms.raised("disk-low")
        cleared, audit = alarms.cleared(), callout.audit()
        return {
            "A page as it fills": seconds(since(began, paged[1]), PAGE_TARGET),
            "A page 30 s later": seconds(since(asked, paged[2]), PAGE_TARGET),
            "Alarm raised": seconds(since(began, raised), ALARM_TARGET),
            "Fallback group has it by email": seconds(since(began, told), ALARM_TARGET),
            "Longest pause of the call-out": seconds(callout.longest_pause(began)),
            "After freeing: a new page": seconds(since(freed, paged[0]), RESUME_TARGET),
            "After freeing: alarms clear": seconds(since(freed, cleared), ALARM_TARGET),
            "Lost": count(audit.lost + paged.count(None)),
            "Duplicates": audit.duplicates,
            "Duplicates not on the record": count(audit.unrecorded),
        }
