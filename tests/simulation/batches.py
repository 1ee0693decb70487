"""`python -m tests.simulation` runs generated histories, then the same with old faults put back."""

import argparse
import gc
import logging
import multiprocessing
import os
import time
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from importlib import import_module

import django
from django.core.management import call_command

from tests.simulation.old_faults import OLD_FAULTS

# Small batches keep the processes evenly busy, and make a failure quick to replay by its seed.
BATCH = 250


def start():
    """Each process has a database of its own."""
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
    os.environ.pop("TEST_DATABASE_URL", None)
    django.setup()
    call_command("migrate", verbosity=0)
    logging.disable()
    gc.freeze()
    gc.set_threshold(50_000, 20, 20)  # As the product does.


def run(*arguments, **options):
    """The machine can be imported only once Django is set up."""
    return import_module("tests.simulation.machine").run_batch(*arguments, **options)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--histories", type=int, default=10_000)
    parser.add_argument("--seed", type=int, default=1, help="that of the first batch")
    parser.add_argument("--processes", type=int, default=os.cpu_count())
    parser.add_argument("--shrink", action="store_true", help="find the shortest failing history")
    parser.add_argument("--no-old-faults", action="store_true")
    given = parser.parse_args()
    began, total, failed = time.monotonic(), Counter(), False
    with ProcessPoolExecutor(given.processes, multiprocessing.get_context("spawn"), start) as pool:
        batches = [
            pool.submit(run, given.seed + n, min(BATCH, given.histories - done), given.shrink)
            for n, done in enumerate(range(0, given.histories, BATCH))
        ]
        for batch in batches:
            seen, broke = batch.result()
            total += seen
            failed |= bool(broke)
            print("\n".join(broke) or f"{total['histories']:,} histories", flush=True)
        counts = ", ".join(f"{count:,} {name}" for name, count in total.items())
        print(f"{counts}, in {time.monotonic() - began:.0f} s\n")
        faults = {} if given.no_old_faults else OLD_FAULTS
        print("| Fault put back | Found at history |\n|---|---|")
        for name, (*_, complaint) in faults.items():
            seen, broke = pool.submit(run, given.seed, 1000, fault=name).result()
            found = bool(broke) and complaint in broke[0]
            failed |= not found
            print(f"| {name} | {seen['histories'] - 1 if found else 'not found'} |", flush=True)
    raise SystemExit(failed)
