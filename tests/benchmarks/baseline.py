"""The usual design, for comparison: one Celery task per message, with the same SDK.

Each task sends and then records the provider's id, which is the least that such a design does.
"""

import os
import subprocess
import sys
import threading
import time

import psycopg
from celery import Celery
from twilio.http.http_client import TwilioHttpClient
from twilio.rest import Client

from tests.support.servers import wait_for

# Pool, processes, and concurrency of each.
SETTINGS = [("prefork", 1, 48), ("threads", 1, 64), ("threads", 2, 32), ("threads", 2, 64)]

app = Celery("baseline", broker=os.environ.get("REDIS_URL"), fixups=[])
app.conf.update(task_default_queue="baseline", worker_prefetch_multiplier=16)
_mine = threading.local()


@app.task(name="send", ignore_result=True)
def send(number):
    if not hasattr(_mine, "client"):
        env, http = os.environ, TwilioHttpClient(timeout=10)
        http.session.trust_env = False
        _mine.client = Client(env["TWILIO_ACCOUNT_SID"], env["TWILIO_AUTH_TOKEN"], http_client=http)
        _mine.client.api.base_url = env["TWILIO_API_URL"]
        _mine.db = psycopg.connect(env["DATABASE_URL"], autocommit=True)
    message = _mine.client.messages.create(
        to=f"+1300555{number:04}",
        from_=os.environ["TWILIO_FROM_NUMBER"],
        body="Shelter now.",
        status_callback=f"{os.environ['PUBLIC_URL']}/status/{number}/",
        validity_period=3600,
    )
    _mine.db.execute("UPDATE baseline SET sid = %s WHERE id = %s", [message.sid, number])


def steady_rate(texts):
    """Sends a second, leaving out the first fifth, in which workers are still starting."""
    times = [text["at"] for text in texts[len(texts) // 5 :]]
    return (len(times) - 1) / (times[-1] - times[0])


def best(river, count=5000):
    """The best rate, and the settings that gave it. Publishing the tasks is not timed."""
    env, results = river.install.env | {"C_FORCE_ROOT": "1"}, []
    with psycopg.connect(env["DATABASE_URL"], autocommit=True) as db:
        db.execute("CREATE TABLE baseline (id int PRIMARY KEY, sid text)")
        db.execute("INSERT INTO baseline SELECT generate_series(0, %s::int)", [count])
    publisher = Celery(broker=env["REDIS_URL"], fixups=[])
    for pool, processes, concurrency in SETTINGS:
        river.carrier.reset(latency=0.1, receipts="none")
        for number in range(count):
            publisher.send_task("send", [number], queue="baseline")
        command = [sys.executable, "-m", "celery", "-A", __name__, "-q", "worker", "-P", pool]
        command += ["-c", str(concurrency), "--without-gossip", "--without-mingle"]
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        workers = [subprocess.Popen(command, env=env, **quiet) for _ in range(processes)]
        try:
            wait_for("the baseline", lambda: time.sleep(0.5) or river.carrier.count() >= count, 300)
        finally:
            for worker in workers:
                worker.terminate()
                worker.wait()
        results.append((steady_rate(river.carrier.texts()), f"{pool}, {processes} x {concurrency}"))
    return max(results)
