"""Call-outs on real workers, against a provider that answers in 100 ms."""

import os

from tests.benchmarks import starting, texts
from tests.benchmarks.baseline.running import best
from tests.benchmarks.calls import calls
from tests.support.county import LIFTED, county
from tests.support.servers import Postgres

POPULATION = int(os.environ.get("POPULATION", 1_000_000))
TUNING = {
    "shared_buffers": "1GB",
    "work_mem": "32MB",
    "max_wal_size": "4GB",
    "max_connections": 300,
    "shared_preload_libraries": "pg_stat_statements",
}


def run():
    with Postgres(**TUNING) as postgres:
        baseline = best(postgres)
        with county(postgres.url, POPULATION) as river:
            river.install.sql("CREATE EXTENSION pg_stat_statements")
            yield from measures(river, baseline, [postgres.pid, river.install.redis.process.pid])


def measures(river, baseline, servers=()):
    yield (
        "Baseline: texts a second; CPU for each",
        "",
        f"{baseline.rate:.0f}; {baseline.cpu * 1000:.2f} ms",
    )
    yield from starting.previews(river, POPULATION // 10)
    yield from texts.top_speed(river, POPULATION // 10, baseline, servers)
    yield from texts.use_of_rates(river)
    yield from calls(river, 120, 500)
    yield from calls(river, 30, LIFTED["TWILIO_SMS_PER_SECOND"])
    yield from starting.with_approval(river, POPULATION // 10)
    yield from starting.while_storing(river, POPULATION // 10, "1 s")
    yield from starting.while_storing(river, POPULATION, "2 s")
