"""Brief faults, one after another, during one large call-out with pages open."""

from tests.faults import catalog
from tests.faults.table import PAGE_TARGET, REROUTE_TARGET, count, seconds, yes
from tests.faults.trial import Trial
from tests.faults.waiting import within
from tests.support.county import county
from warning.site.demo_environment import free_port

# Slow enough that the call-out outlasts the faults.
RATE, TEXTS_A_FAULT, FEWEST = 150, 1400, 3000
PAUSE_TARGET = 60


def kills(report, postgres, options):
    _run(report, postgres.url, catalog.KILLS)


def embedded(report, postgres, options):
    _run(report, None, {"SIGKILL of everything, embedded": catalog.kill_all})


def servers(report, postgres, options):
    others = {
        "PostgreSQL restarted": catalog.postgres_restarted(postgres),
        "Two clocks": catalog.two_clocks,
    }
    _run(report, postgres.url, catalog.REDIS | others, page_target=PAGE_TARGET)


def provider(report, postgres, options):
    _run(report, postgres.url, catalog.PROVIDER, to_the_end=True)


def blind(report, postgres, options):
    unanswered = [{"left": 80, "accepted": True, "silent": True}]
    unknowable = {"receipts": "none", "listing": False}
    faults = {
        "80 requests never answered, with no receipts and no list": catalog.changed(
            faults=unanswered, **unknowable
        )
    }
    _run(report, postgres.url, faults, duplicates=100)


def backup(report, postgres, options):
    faults = {"The first account unreachable throughout": catalog.changed()}
    _run(report, postgres.url, faults, settings=_backup_only)


def _backup_only(env):
    """The sandbox becomes the second account, and the first a port that nothing listens on."""
    ours = {name: value for name, value in env.items() if name.startswith("TWILIO_")}
    second = {name.replace("TWILIO_", "TWILIO_BACKUP_"): value for name, value in ours.items()}
    return second | {"TWILIO_API_URL": f"http://127.0.0.1:{free_port()}"}


def _run(
    report,
    database,
    faults,
    page_target=REROUTE_TARGET,
    duplicates=0,
    settings=None,
    to_the_end=False,
):
    people = max(FEWEST, TEXTS_A_FAULT * len(faults))
    with county(database, people, TWILIO_SMS_PER_SECOND=RATE) as river:
        river.serve(**settings(river.install.env) if settings else {})
        trial = Trial(river, people)
        report.table("Fault", "New page", "Escalation", "Longest pause of the call-out")
        for title, fault in faults.items():
            found = trial.survive(fault)
            report.row(
                title,
                seconds(found.new_page, page_target),
                seconds(found.escalation, REROUTE_TARGET),
                seconds(found.pause, PAUSE_TARGET) if found.during_callout else "had finished",
            )
        audit = trial.callout.audit()
        cells = {
            "Texts": f"{people:,}",
            "Lost": count(audit.lost),
            "Duplicates": count(audit.duplicates, duplicates),
            "Duplicates not on the record": count(audit.unrecorded),
            "Pages repeated": trial.pages_repeated(),
        }
        if to_the_end:
            path = f"notifications/{trial.callout.id}/"
            ended = within(400, lambda: river.api.get(path)["state"] != "active", every=1)
            cells["Ends without its receipts"] = yes(ended)
    report.table(*cells)
    report.row(*cells.values())
