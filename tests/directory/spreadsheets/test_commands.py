import os
import signal
import subprocess
import sys
from urllib.parse import urlsplit

import pytest
from django.core.management import CommandError, call_command
from django.db import connection

from directory.models import Contact, Group, Point
from directory.spreadsheets.models import Import
from tests.support.factories import make_contact


def test_a_dry_run_names_every_refusal_and_saves_nothing(agency, tmp_path, capsys):
    file = tmp_path / "list.csv"
    file.write_text("name,Ring,groups\nAnn,8595550101,fire\nBo,555-0102,\n,8595550103,\n")
    command = ["import_contacts", file, "--agency=river", "--column=Ring=sms"]

    with pytest.raises(CommandError, match="Rows refused: 1") as ended:
        call_command(*command, "--dry-run")

    said = capsys.readouterr().out
    assert "Row 3, column “Ring”: warning (Bo): “555-0102” has no area code." in said
    assert "nothing saved: 2 added" in said
    assert ended.value.returncode == 3
    assert not (Contact.objects.exists() or Group.objects.exists() or Import.objects.exists())


def test_every_bad_cell_is_printed_and_shows_in_the_exit_code(agency, tmp_path, capsys):
    rows = (f"Person {n},8595550101,p{n} at example.org\n" for n in range(120))
    (file := tmp_path / "list.csv").write_text("name,sms,email\n" + "".join(rows))

    with pytest.raises(CommandError, match="only in part: 120") as ended:
        call_command("import_contacts", file, "--agency=river")

    assert "“p119 at example.org”" in capsys.readouterr().out
    assert (ended.value.returncode, Point.objects.count()) == (3, 120)


def test_the_export_command_writes_what_the_import_command_reads(agency, tmp_path, capsys):
    make_contact(agency, "Zoë", groups=["fire"], at=(39.08, -84.51))
    call_command("export_contacts", "--agency=river")
    (file := tmp_path / "all.csv").write_text(capsys.readouterr().out)

    call_command("import_contacts", file, "--agency=river")

    assert file.read_text().startswith("name,sms,voice,email,groups,latitude,longitude,")
    assert "0 added, 0 changed, 1 unchanged" in capsys.readouterr().out


def test_a_missing_file_is_one_clear_line(agency, tmp_path):
    with pytest.raises(CommandError, match="No such file"):
        call_command("import_stations", tmp_path / "absent.csv", "--agency=river")


# The real command, which stops to say so once its first batch is written.
PAUSED = """
import sys, django
django.setup()
from django.core.management import call_command
from directory.spreadsheets.commands import ImportCommand
def pause(self, stage, done):
    if stage == "writing":
        print(done, flush=True)
        sys.stdin.read()
ImportCommand._progress = pause
call_command("import_contacts", sys.argv[1], "--agency=river")
"""


@pytest.mark.processes
@pytest.mark.django_db(transaction=True)
def test_an_import_killed_half_way_through_its_writes_changes_nothing(office, tmp_path):
    make_contact(office.agency, "Person 0", email="p0@example.org", sms="+18595550101")
    before = office.export()
    file = tmp_path / "list.csv"
    rows = (f"Person {n},p{n}@example.org,,new\n" for n in range(2100))
    file.write_text("name,email,sms,groups\n" + "".join(rows))
    name, server = connection.settings_dict["NAME"], os.environ["DATABASE_URL"]
    url = urlsplit(server)._replace(path=f"/{name}").geturl() if server else f"sqlite:///{name}"
    env = os.environ | {"DATABASE_URL": url, "DJANGO_SETTINGS_MODULE": "warning.site.settings"}

    with subprocess.Popen(
        [sys.executable, "-c", PAUSED, file],
        env=env,
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
    ) as process:
        assert process.stdout.readline() == "0.5\n"
        process.send_signal(signal.SIGKILL)
        process.wait()

    assert office.export() == before
    assert not (Group.objects.exists() or Import.objects.exists())
    assert office.imports(file.read_bytes()).counts == {"added": 2099, "changed": 1}
    assert Point.objects.count() == 2100
