"""The baseline's best figures, over several ways to run Celery."""

import subprocess
import sys
import time
from contextlib import ExitStack

import psycopg
from celery import Celery

from tests.benchmarks.meters import Cost, cpu_seconds
from tests.support.carrier import CarrierProcess
from tests.support.install import Install
from tests.support.servers import wait_for

SITE = f"{__package__}.site"
# Pool, processes, and concurrency of each.
SETTINGS = [("prefork", 1, 48), ("threads", 1, 64), ("threads", 2, 32), ("threads", 2, 64)]
_WARMING = 300


def best(postgres, count=5000):
    """The best rate and the least CPU, though they be of different settings."""
    with Install(postgres.url, bare=True) as install, CarrierProcess(install) as carrier:
        costs = [_measure(postgres, install, carrier, count, *one) for one in SETTINGS]
    return Cost(max(cost.rate for cost in costs), min(cost.cpu for cost in costs))


def _measure(postgres, install, carrier, count, pool, processes, concurrency):
    env = install.env | {"C_FORCE_ROOT": "1"}
    web = ["gunicorn", f"{SITE}:application", f"--bind=127.0.0.1:{install.port}", "--preload"]
    web += ["--workers=2", "--threads=8", "--no-control-socket"]
    worker = ["celery", "-A", SITE, "-q", "worker", "-P", pool, "-c", str(concurrency)]
    worker += ["--without-gossip", "--without-mingle"]
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    with ExitStack() as stack:
        db = stack.enter_context(psycopg.connect(env["DATABASE_URL"], autocommit=True))
        db.execute("DROP TABLE IF EXISTS baseline")
        db.execute("CREATE TABLE baseline (id int PRIMARY KEY, sid text, status text DEFAULT '')")
        pids = [postgres.pid, install.redis.process.pid]
        for words in [web, *[worker] * processes]:
            process = subprocess.Popen([sys.executable, "-m", *words], env=env, **quiet)
            stack.callback(process.wait)
            stack.callback(process.terminate)
            pids.append(process.pid)
        wait_for("the baseline's web server", install.listens)
        publisher = Celery(broker=env["REDIS_URL"], fixups=[])
        carrier.reset(latency=0.1)
        _send(db, publisher, carrier, range(_WARMING))

        began, used = time.monotonic(), cpu_seconds(*pids)
        publishing = _send(db, publisher, carrier, range(_WARMING, _WARMING + count))
        seconds, used = time.monotonic() - began, cpu_seconds(*pids) - used + publishing
    return Cost(count / seconds, used / count)


def _send(db, publisher, carrier, numbers):
    """Until every receipt is in. Returns the CPU that it took to publish the tasks."""
    began = time.process_time()
    db.execute(f"INSERT INTO baseline SELECT generate_series({numbers[0]}, {numbers[-1]})")
    for number in numbers:
        publisher.send_task("send", [number], queue="baseline")
    publishing = time.process_time() - began
    left = "SELECT 1 FROM baseline WHERE status != 'delivered' LIMIT 1"
    wait_for("the baseline", lambda: time.sleep(0.2) or not db.execute(left).fetchone(), 600)
    wait_for("its last receipts", carrier.is_idle)
    return publishing
