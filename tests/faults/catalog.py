"""The faults. Each is a context: the fault holds inside it, and is fixed on leaving."""

import os
import signal
import subprocess
import time
from contextlib import contextmanager

ALWAYS = 10**9


def kill(name):
    @contextmanager
    def fault(river):
        os.kill(river.install.children()[name], signal.SIGKILL)
        yield

    return fault


@contextmanager
def kill_all(river):
    for pid in [*river.install.children().values(), river.install.process.pid]:
        os.killpg(pid, signal.SIGKILL) if os.getpgid(pid) == pid else os.kill(pid, signal.SIGKILL)
    river.install.process.wait()
    river.install.serve(wait=False)  # As systemd or Docker would.
    yield


@contextmanager
def redis_stopped(river):
    river.install.redis.stop()
    yield
    river.install.redis.start()


@contextmanager
def redis_frozen(river):
    river.install.redis.process.send_signal(signal.SIGSTOP)
    yield
    river.install.redis.process.send_signal(signal.SIGCONT)


@contextmanager
def redis_wiped(river):
    river.install.redis.client.flushall()
    yield


def postgres_restarted(postgres):
    @contextmanager
    def fault(river):
        postgres.stop()
        time.sleep(2)
        postgres.start()
        yield

    return fault


@contextmanager
def two_clocks(river):
    with subprocess.Popen(river.install.command("clock"), env=river.install.env) as second:
        time.sleep(3)
        yield
        second.terminate()


def carrier(seconds=None, **behavior):
    """The provider misbehaves for some seconds, or else throughout."""

    @contextmanager
    def fault(river):
        normal = {"faults": [], "receipts": "normal", "webhooks": True, "listing": True}
        river.carrier.do("carrier", **behavior)
        if seconds:
            time.sleep(seconds)
            river.carrier.do("carrier", **normal)
        yield
        river.carrier.do("carrier", **normal)

    return fault


def changed(**behavior):
    """The provider misbehaves, and is never mended."""

    @contextmanager
    def fault(river):
        river.carrier.do("carrier", **behavior)
        yield

    return fault


def down(status):
    @contextmanager
    def fault(river):
        river.carrier.do("carrier", down=status)
        yield
        river.carrier.do("carrier", down=None)

    return fault


def lasting(seconds, held):
    """It has come and gone by the time the context is entered."""

    @contextmanager
    def fault(river):
        with held(river):
            time.sleep(seconds)
        yield

    return fault


def refusing(**how):
    return carrier(4, faults=[{"left": ALWAYS} | how])


KILLS = {
    "SIGKILL of the call-out worker": kill("worker bulk"),
    "SIGKILL of the page worker": kill("worker page"),
    "SIGKILL of the clock": kill("clock"),
    "SIGKILL of the web server": kill("web"),
    "SIGKILL of everything": kill_all,
}
REDIS = {"Redis stopped": redis_stopped, "Redis frozen": redis_frozen, "Redis wiped": redis_wiped}
PROVIDER = {
    "Receipts and a reply lost, as if we were down": carrier(webhooks=False),
    "Receipts repeated": carrier(receipts="twice"),
    "Receipts reordered": carrier(receipts="reversed"),
    "429 for 4 s": refusing(status=429),
    "500 for 4 s, nothing sent": refusing(status=500),
    "500 for 4 s, yet sent": refusing(status=500, accepted=True),
    "Accepting but never answering for 4 s": refusing(accepted=True, silent=True),
}
