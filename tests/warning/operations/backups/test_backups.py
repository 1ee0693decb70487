import json
import os
import subprocess
import zipfile
from datetime import timedelta
from io import StringIO
from pathlib import Path

import pytest
import requests
from django.core.management import CommandError, call_command
from django.utils import timezone

from directory.base.members import issue_token
from directory.models import Contact
from directory.readiness.report import findings
from directory.spreadsheets.models import Import
from notifications.audio.recordings import store_recording
from notifications.content.links import link
from notifications.models import Delivery, Mark, Notification
from notifications.sandbox.server import Sandbox
from notifications.workers.heartbeats import beat
from tests.support.alerts import feature
from tests.support.factories import make_contact
from tests.support.install import Api, Install
from tests.support.kenton import Plan
from tests.support.servers import wait_for
from tests.support.sounds import tone
from warning.operations.backups import making
from warning.operations.backups.unfinished import stop_unfinished
from warning.sirens.models import Activation

pytestmark = pytest.mark.outbox_only
POSTGRES = os.environ.get("TEST_DATABASE_URL")
OURS_TO_CHANGE = ("tables/notifications_mark.jsonl", "manifest.json")
NUMBER = "+18595550177"


def run(*arguments):
    out = StringIO()
    call_command(*map(str, arguments), stdout=out)
    return out.getvalue().strip()


def contents(path):
    with zipfile.ZipFile(path) as archive:
        return {
            name: [json.loads(line) for line in archive.open(name)]
            if name.endswith(".jsonl")
            else archive.read(name)
            for name in archive.namelist()
            if name not in OURS_TO_CHANGE
        }


@pytest.mark.processes
@pytest.mark.django_db(transaction=True)
def test_a_backup_comes_back_whole_on_either_database_and_sends(kenton, api_as, clock, tmp_path):
    """On PostgreSQL this goes to an embedded install, and moves from there to PostgreSQL."""
    agency, _ = kenton.agency, Plan("lima", api_as, clock)
    kenton.dispatch("1HZ01", at="Kyles Lane")
    kenton.alert(feature())
    chief = make_contact(agency, 'Zoë "\\N" \t😀', sms=NUMBER, notes="one\r\ntwo\u2028")
    gone = make_contact(agency, "Deleted")
    last_id = gone.pk
    gone.delete()
    recording = store_recording(agency, tone(1))
    Import.objects.create(agency=agency, filename="a.csv", size=256, state="done").parts.create(
        role="file", data=bytes(range(256))
    )
    later = {
        "mode": "live",
        "text": "Boil water",
        "channels": ["sms"],
        "to": {"contacts": [chief.pk]},
    }
    send_at = (timezone.now() + timedelta(hours=1)).isoformat()
    scheduled = api_as(agency).post("notifications/", later | {"send_at": send_at}).json()
    token = issue_token(agency, "dispatcher", "admin")
    emailed = link("answer", Delivery.objects.earliest("pk").pk).removeprefix(
        "http://127.0.0.1:8000"
    )

    first = run("backup", tmp_path / "first.zip")
    with Install(bare=True) as embedded:
        embedded.run("restore", first, "--resume")
        # As if an earlier release had made it.
        embedded.run("migrate", "otp_totp", "0001", "--skip-checks")
        second = embedded.run("backup", tmp_path / "copies", "--skip-checks")
    assert contents(second) == contents(first)
    assert Path(second).stat().st_mode & 0o077 == 0

    with Install(POSTGRES) as moved, Sandbox(**moved.sandbox_options) as sandbox:
        assert "Boil water" in moved.run("restore", second)
        again = subprocess.run(moved.command("restore", second), env=moved.env, capture_output=True)
        assert b"never overwrites" in again.stderr
        moved.serve("--web-workers=1")
        api = Api(moved.url, token)

        page = api.post("notifications/", later | {"text": "Spill", "ack": {"within": 600}})
        wait_for("the page", lambda: sandbox.phone(NUMBER).texts)
        sandbox.phone(NUMBER).send("ack")
        path = f"notifications/{page['id']}/"
        assert (
            wait_for("the answer", lambda: api.get(path)["acknowledged_by"])["name"] == chief.name
        )

        assert api.get(f"notifications/{scheduled['id']}/")["state"] == "cancelled"
        assert api.post("contacts/", {"name": "New"})["id"] > last_id
        assert api.get(f"{path}deliveries/")["results"][0]["id"] > 10**9
        assert requests.get(moved.url + emailed).ok
        assert requests.get(
            recording.url.replace("http://127.0.0.1:8000", moved.url)
        ).content == tone(1)
        report = str(api.get("readiness/"))
        assert "no-backup" not in report and "old-backup" not in report
        moved.run("migrate", "--check", "--skip-checks")


@pytest.mark.django_db(transaction=True)
def test_daily_backups_are_pruned_checked_and_watched(agency, clock, settings, tmp_path):
    def warnings():
        late = ("no-backup", "old-backup")
        return [(one.code, one.level) for one in findings(agency) if one.code in late]

    making.back_up_daily()
    assert warnings() == [("no-backup", "warning")]
    folder = tmp_path / "daily"
    folder.mkdir()
    (folder / "before-the-upgrade.zip").touch()
    settings.BACKUP_DIR, settings.BACKUP_KEEP = str(folder), 2
    for hours in (0, 5, 20, 24):
        clock.set(timezone.now() + timedelta(hours=hours))
        making.back_up_daily()
    kept = sorted(folder.iterdir())
    assert len(kept) == 3 and kept[0].name == "before-the-upgrade.zip" and warnings() == []
    clock.set(timezone.now() + timedelta(hours=27))
    assert warnings() == [("old-backup", "warning")]
    clock.set(timezone.now() + timedelta(days=7))
    assert warnings() == [("old-backup", "error")]

    good, bad = kept[-1], tmp_path / "bad.zip"
    assert run("restore", good, "--check").startswith("The backup is whole")
    with pytest.raises(CommandError, match="already exists"):
        run("backup", good)
    whole = good.read_bytes()
    flipped = whole.index(b"tables/directory_agency.jsonl") + 60
    for content, cause in [
        (b"", "not a backup"),
        (whole[:-500], "cut short"),
        (whole[:flipped] + b"\xff" * 8 + whole[flipped + 8 :], "damaged"),
    ]:
        bad.write_bytes(content)
        with pytest.raises(CommandError, match=cause):
            run("restore", bad, "--check")
    with zipfile.ZipFile(good) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    manifest = json.loads(members["manifest.json"])
    for changes, cause in [
        ({"manifest.json": json.dumps(manifest | {"format": 2})}, "later release"),
        (
            {"manifest.json": json.dumps(manifest | {"migrations": [["cad", "0999"]]})},
            "later release",
        ),
        ({"manifest.json": "[]"}, "no manifest"),
        ({"tables/directory_point.jsonl": None}, "lacks tables/directory_point"),
        ({"files/../secret_key": "mine"}, "outside the data folder"),
    ]:
        with zipfile.ZipFile(bad, "w") as archive:
            for name, content in (members | changes).items():
                if content is not None:
                    archive.writestr(name, content)
        with pytest.raises(CommandError, match=cause):
            run("restore", bad, "--check")


def test_a_backup_that_fails_is_not_counted(db, tmp_path):
    (tmp_path / "out").write_text("A file stands where the folder should be.")

    with pytest.raises(CommandError, match="out"):
        run("backup", tmp_path / "out")

    assert Mark.read(making.MADE) is None


def test_after_a_restore_pages_go_on_and_nothing_else_does(api_as, clock, sandbox):
    kenton = Plan("kenton", api_as, clock, residents=50)
    kenton.api.post(
        "incidents/", {"mode": "live", "number": "1", "nature": "1HZ01", "text": "Spill"}
    )
    kenton.api.post("alerts/", feature())
    assert Activation.objects.exists()

    stopped = "\n".join(stop_unfinished())
    clock.run_jobs()

    assert "Warning signal" in stopped and "Code Red" in stopped
    assert set(Activation.objects.values_list("state", flat=True)) == {"withdrawn"}
    assert not Notification.objects.filter(kind="callout").exists()
    told = Delivery.objects.exclude(sent_at=None)
    assert set(told.values_list("notification__kind", flat=True)) == {"page"}
    assert not Contact.objects.filter(kind="resident", pk__in=told.values("contact")).exists()


def test_a_running_install_refuses_a_restore_before_it_reads_or_writes(db, tmp_path):
    beat("page")

    with pytest.raises(CommandError, match="is running"):
        call_command("restore", tmp_path / "absent.zip")
