"""Data that a release stored opens whole in this one."""

import json
import os
import zipfile
from pathlib import Path

import pytest

from tests.releases.rows import RELEASES
from tests.support.install import Install

pytestmark = pytest.mark.processes
POSTGRES = os.environ.get("TEST_DATABASE_URL")
# Made by release 1, after a page, a call-out and its resends, opt-outs, recordings and warnings.
BACKUP = Path(__file__).parent / "backup-1.zip"


@pytest.mark.parametrize("release", RELEASES)
def test_every_kind_of_row_is_whole_after_migrating(release, tmp_path):
    kept = str(tmp_path / "stored")
    with Install(POSTGRES, bare=True) as install:
        install.python(f"from tests.releases.rows import *; store({release!r}, {kept!r})")
        said = install.python(f"from tests.releases.rows import *; migrate_and_compare({kept!r})")
        install.run("migrate", "--check", "--skip-checks")

    assert json.loads(said)["lost"] == []
    assert json.loads(said)["tables"] > 100


def tables_of(path):
    with zipfile.ZipFile(path) as archive:
        described = json.loads(archive.read("manifest.json"))["tables"]
        return {
            name: [
                dict(zip(table["columns"], json.loads(line), strict=True))
                for line in archive.open(f"tables/{name}.jsonl")
            ]
            for name, table in described.items()
        }


def test_the_first_releases_backup_is_restored_whole_and_its_links_become_fields(tmp_path):
    with Install(POSTGRES, bare=True) as install:
        install.run("restore", BACKUP, "--resume")
        now = tables_of(install.run("backup", tmp_path))
        assert len(list((install.home / "files/audio").iterdir())) == 4

    for name, rows in tables_of(BACKUP).items():
        if rows and name != "notifications_mark":
            kept = [{column: row[column] for column in rows[0]} for row in now[name]]
            assert [row for row in rows if row not in kept] == [], name

    sends = [row for row in now["notifications_notification"] if row["text"] == "Boil water."]
    assert [row["resend_of_id"] for row in sends] == [None, sends[0]["id"], sends[1]["id"]]
    assert {row["name"]: row["sendable"] for row in now["notifications_recording"]} == {
        "Uploaded": True,
        "Whole call": False,
        "Kept take": True,
        "Dropped take": False,
    }
    assert {row["address"]: row["source"] for row in now["directory_optout"]} == {
        "+16065550191": "carrier",
        "+16065550192": "reply",
        "r0@example.org": "email",
        "+16065550188": "signup",
        "+16065550189": "admin",
    }
    for flag, state in (("awaits_area", "due"), ("replaced", "withdrawn")):
        flagged = [(row["action"], row["state"]) for row in now["procedures_duty"] if row[flag]]
        assert flagged == [("relay", state), ("callout", state)]
