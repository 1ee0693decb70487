"""The call-out measures again, on SQLite and the embedded broker."""

from tests.benchmarks.callouts import POPULATION, common, throughput
from tests.support.county import LIFTED, county


def run():
    with county(None, POPULATION) as river:
        river.serve(**LIFTED)
        yield "Sends, limits lifted", "", f"{throughput(river)[0]:,.0f} a second"
        yield from common(river)
