import os
import runpy
import subprocess
import sys

import pytest
from django.core.exceptions import ImproperlyConfigured

from tests.support.install import ROOT
from warning.site.env_file import read_env_file


def read(monkeypatch, **given):
    for name, value in given.items():
        monkeypatch.setenv(name, value)
    found = {}
    for part in ("carriers", "operations", "security", "sources", "web"):
        found |= runpy.run_path(str(ROOT / f"warning/site/settings/{part}.py"))
    return found


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("TWILIO_SMS_PER_SECOND", "0"),
        ("TWILIO_SMS_PER_SECOND", "3,75"),
        ("TWILIO_BACKUP_CALLS_PER_SECOND", "nan"),
        ("TWILIO_MAX_CALLS", "2.5"),
        ("TWILIO_FROM_NUMBER", "800 555 0100"),
        ("TWILIO_SENDER_POOL", "800 555 0101:5"),
        ("TWILIO_SENDER_POOL", "+18005550101:0"),
        ("TWILIO_SENDER_POOL", "+18005550101:fast"),
        ("TWILIO_SENDER_POOL", "+18005550101,+1 800 555 0101"),
        ("TWILIO_SENDER_POOL", ",".join(map(str, range(55_500, 55_521)))),
        ("PUBLIC_URL", "alerts.example.org"),
        ("EMAIL_URL", "smtps://me:hunter2@mail.example.org"),
        ("EMAIL_URL", "smtp://me:hunter2/x@mail.example.org"),
        ("ANYMAIL", "{TOKEN: hunter2}"),
        ("ANYMAIL", "[]"),
        ("RETENTION_DAYS", "7"),
        ("BACKUP_KEEP", "0"),
    ],
)
def test_a_wrong_setting_is_refused_by_name(monkeypatch, name, value):
    with pytest.raises(ImproperlyConfigured, match=name) as refusal:
        read(monkeypatch, **{name: value})
    assert "hunter2" not in str(refusal.value)


def test_blanks_take_their_defaults_and_a_number_may_be_spaced(monkeypatch):
    blank = dict.fromkeys(["TWILIO_SMS_PER_SECOND", "ANYMAIL", "BACKUP_KEEP", "NWS_API_URL"], "")

    found = read(monkeypatch, TWILIO_FROM_NUMBER="+1 (800) 555-0100", **blank)

    account = found["TWILIO_ACCOUNTS"][0]
    assert (account["number"], account["sms_per_second"]) == ("+18005550100", 3)
    assert (found["BACKUP_KEEP"], found["NWS_API_URL"]) == (14, "https://api.weather.gov")


def test_a_pool_is_read_with_its_rates_and_services(monkeypatch):
    found = read(monkeypatch, TWILIO_SENDER_POOL="+1 (800) 555-0101, 55501 : 3.75 : MG1,")

    assert found["TWILIO_ACCOUNTS"][0]["pool"] == [("+18005550101", 3, ""), ("55501", 3.75, "MG1")]


def test_the_command_says_so_in_one_line(tmp_path):
    (tmp_path / ".env").write_bytes("\ufeffTWILIO_MAX_CALLS=lots\r\n".encode())
    env = os.environ | {"WARNINGPOINT_ENV_FILE": str(tmp_path / ".env")}
    env["DJANGO_SETTINGS_MODULE"] = "warning.site.settings"

    done = subprocess.run(
        [sys.executable, "-m", "warning.site", "serve"], env=env, capture_output=True, text=True
    )

    assert done.returncode == 1
    assert done.stderr == (
        "A setting is wrong: TWILIO_MAX_CALLS must be a number, 1 or more, not “lots”.\n"
    )


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_an_env_file_reads_the_same_however_it_was_typed(tmp_path, encoding):
    lines = ["# Ours", "FROM = Peña <a@example.org>  ", "export TOKEN=a#b$c  # new", 'URL="x y" ']
    (tmp_path / "env").write_bytes("\r\n".join([*lines, 'JSON={"A": "b"}']).encode(encoding))

    assert read_env_file(tmp_path / "env") == {
        "FROM": "Peña <a@example.org>",
        "TOKEN": "a#b$c",
        "URL": "x y",
        "JSON": '{"A": "b"}',
    }


@pytest.mark.parametrize(
    ("line", "cause"),
    [(b"TOKEN: hunter2", "NAME=value"), (b"hunter2", "NAME=value"), (b"A=Pe\xf1a", "UTF-8")],
)
def test_a_line_that_cannot_be_read_is_named(tmp_path, line, cause):
    (tmp_path / "env").write_bytes(b"# Pe\xf1a\n\n" + line)

    with pytest.raises(ImproperlyConfigured, match=f"Line 3 .* {cause}") as refusal:
        read_env_file(tmp_path / "env")
    assert "hunter2" not in str(refusal.value).removeprefix(f"Line 3 of {tmp_path}")
