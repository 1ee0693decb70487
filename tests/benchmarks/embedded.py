"""The call-out measures again, on SQLite and the embedded broker. The baseline has PostgreSQL."""

from tests.benchmarks.baseline.running import best
from tests.benchmarks.callouts import POPULATION, TUNING, measures
from tests.support.county import county
from tests.support.servers import Postgres


def run():
    with Postgres(**TUNING) as postgres:
        baseline = best(postgres)
    with county(None, POPULATION, DJANGO_SETTINGS_MODULE=f"{__package__}.counting") as river:
        yield from measures(river, baseline)
