"""`python -m tests.faults [RUN...]` prints the manual's tables of faults, and fails on a loss."""

import sys
import time

from tests.faults import catalog
from tests.faults.trial import Trial
from tests.support.county import county
from tests.support.servers import Postgres, wait_for
from warning.site.demo_environment import free_port

PEOPLE = 10_000
# Slow enough that the call-out outlasts the faults.
RATE = 150


def runs(postgres):
    servers = {"PostgreSQL restarted": catalog.postgres_restarted(postgres)}
    unknowable = catalog.carrier(
        receipts="none", listing=False, faults=[{"left": 80, "accepted": True, "silent": True}]
    )
    return {
        "kills": catalog.KILLS,
        "servers": catalog.REDIS | servers | {"Two clocks": catalog.two_clocks},
        "provider": catalog.PROVIDER,
        "blind": {"80 requests never answered, with no receipts and no list": unknowable},
        "backup": {"The first account unreachable throughout": catalog.carrier()},
        "embedded": {"SIGKILL of everything, embedded": catalog.kill_all},
    }


def backup_only(env):
    """The sandbox becomes the second account, and the first a port that nothing listens on."""
    ours = {name: value for name, value in env.items() if name.startswith("TWILIO_")}
    second = {name.replace("TWILIO_", "TWILIO_BACKUP_"): value for name, value in ours.items()}
    return second | {"TWILIO_API_URL": f"http://127.0.0.1:{free_port()}"}


def one_run(name, faults, database):
    with county(database, PEOPLE) as river:
        river.install.env["TWILIO_SMS_PER_SECOND"] = str(RATE)
        river.serve(**backup_only(river.install.env) if name == "backup" else {})
        trial = Trial(river, PEOPLE)
        for title, fault in faults.items():
            found = trial.survive(fault)
            pause = f"{found.longest_pause:.1f} s" if found.during_callout else "had finished"
            print(
                f"| {title} | {found.new_page:.1f} s | {found.escalation:.1f} s | {pause} |",
                flush=True,
            )
        if name == "blind":
            river.carrier.do("carrier", receipts="none", listing=False)
        audit = trial.audit()
        print(f"| **{name}** | {audit} | | |", flush=True)
        if name == "provider":
            path = f"notifications/{trial.callout['id']}/"
            wait_for(
                "lost receipts",
                lambda: time.sleep(1) or river.api.get(path)["state"] != "active",
                400,
            )
            print(f"| **{name}** | {river.api.get(path)['counts']} | | |", flush=True)
    allowed = 100 if name == "blind" else 0
    return not (audit.lost or audit.duplicates_off_the_record or audit.duplicates > allowed)


print("| Fault | New page | Escalation | Longest pause of the call-out |\n|---|---|---|---|")
with Postgres(max_connections=300) as server:
    chosen = {
        name: faults for name, faults in runs(server).items() if name in (sys.argv[1:] or [name])
    }
    passed = [one_run(n, f, None if n == "embedded" else server.url) for n, f in chosen.items()]
sys.exit(not all(passed))
