"""`python -m tests.faults [RUN...]` prints the manual's tables, and fails on a missed target."""

import argparse
import subprocess
import sys
import time
import traceback

from tests.faults.runs import (
    bridges,
    disk,
    email,
    freezes,
    hosts,
    outages,
    recoveries,
    storing,
    voice,
)
from tests.faults.table import Report
from tests.support.install import ROOT
from tests.support.servers import Postgres


def simulation(report, postgres, options):
    report.passed = not subprocess.call([sys.executable, "-m", "tests.simulation"], cwd=ROOT)


RUNS = {
    "outages": outages.run,
    "freezes": freezes.on_postgres,
    "freezes-embedded": freezes.embedded,
    "stuck": freezes.stuck,
    "disk": disk.run,
    "voice": voice.run,
    "bridges": bridges.run,
    "email": email.run,
    "hosts": hosts.run,
    "storing": storing.run,
    "kills": recoveries.kills,
    "embedded": recoveries.embedded,
    "servers": recoveries.servers,
    "provider": recoveries.provider,
    "blind": recoveries.blind,
    "backup": recoveries.backup,
    "simulation": simulation,
}


def passes(name, options):
    print(f"\n### {name}", flush=True)
    report, began = Report(), time.monotonic()
    try:
        with Postgres(max_connections=400) as postgres:
            RUNS[name](report, postgres, options)
    except Exception:  # The other runs still have something to say.
        traceback.print_exc()
        report.passed = False
    verdict = "Passed" if report.passed else "FAILED"
    print(f"\n{verdict} in {time.monotonic() - began:.0f} s.", flush=True)
    return report.passed


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.faults", description=__doc__)
    parser.add_argument("runs", nargs="*", metavar="RUN", help=", ".join(RUNS))
    parser.add_argument("--outage", type=int, default=300, help="seconds that an outage lasts")
    parser.add_argument("--rounds", type=int, default=20, help="times that each process is frozen")
    parser.add_argument("--seed", type=int, default=1, help="for the moments of the faults")
    options = parser.parse_args()
    if unknown := [name for name in options.runs if name not in RUNS]:
        parser.error(f"There is no run named {unknown[0]}. Choose from {', '.join(RUNS)}.")
    if options.outage < 30 or options.rounds < 1:
        parser.error(
            "An outage must last the 30 s that an alarm may take, and rounds be 1 or more."
        )
    if failed := [name for name in options.runs or RUNS if not passes(name, options)]:
        sys.exit(f"Failed: {', '.join(failed)}.")


main()
