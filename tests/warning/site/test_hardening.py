import json
import logging
import os
import subprocess
import sys

import pytest
import time_machine
from django.core.cache import cache

from warning.site.logs import Json, Plain


def test_under_https_the_deployment_checks_are_clean_and_migrations_are_whole(tmp_path):
    script = """
from django.core.management import call_command
from django.test import Client
call_command("check", "--deploy", "--fail-level=WARNING")
call_command("makemigrations", "--check", "--dry-run")
page = Client(HTTP_HOST="alerts.example.org").get("/admin/login/")
assert page.status_code == 200 and "max-age=31536000" in page["Strict-Transport-Security"]
assert page.cookies["csrftoken"]["secure"]
plain = Client(HTTP_HOST="alerts.example.org", HTTP_X_FORWARDED_PROTO="http").get("/admin/login/")
assert plain["Location"] == "https://alerts.example.org/admin/login/"
"""
    env = {"PUBLIC_URL": "https://alerts.example.org", "WARNINGPOINT_HOME": str(tmp_path)}
    env |= {"DJANGO_SETTINGS_MODULE": "warning.site.settings", "DATABASE_URL": ""}

    done = subprocess.run(
        [sys.executable, "-m", "warning.site", "shell", "--no-imports", "-c", script],
        env=os.environ | env,
        capture_output=True,
        text=True,
    )

    assert done.returncode == 0, done.stdout + done.stderr
    key = tmp_path / "secret_key"
    assert len(key.read_text()) > 60 and key.stat().st_mode & 0o077 == 0


@pytest.mark.parametrize("formatter", [Plain, Json])
@pytest.mark.parametrize(
    "private",
    [
        "+18595550101", "%2B18595550101", "(859) 555-0101", "859.555.0101", "duty@example.org",
        "wp_AbCdEfGhIjKlMnOpQrStUvWxYz", "0123456789abcdef0123456789abcdef",
    ],
)  # fmt: skip
def test_logs_hold_no_numbers_or_tokens(formatter, private):
    error = (ValueError, ValueError(f"postgres://me:hunter2@db/x?To={private}"), None)
    record = logging.LogRecord("x", logging.ERROR, "", 0, "Delivery 12 to %s", (private,), error)

    line = formatter().format(record)

    assert private not in line and "hunter2" not in line
    assert "Delivery 12" in (json.loads(line)["message"] if formatter is Json else line)


@time_machine.travel("2030-01-01 00:00:30Z", tick=False)
def test_a_runaway_script_is_refused_and_others_are_not(agency, api_as, settings):
    cache.clear()
    settings.API_REQUESTS_PER_MINUTE = 2
    script = api_as(agency, "viewer")

    answers = [script.get("groups/") for _ in range(3)]

    assert [answer.status_code for answer in answers] == [200, 200, 429]
    assert answers[-1]["Retry-After"] == "30"
    assert api_as(agency, "dispatcher").get("groups/").status_code == 200


@pytest.mark.parametrize(
    ("path", "megabytes"),
    [("/hooks/twilio/sms/", 1), ("/admin/login/", 1), ("/api/v1/imports/", 260)],
)
def test_an_oversized_body_is_refused_unread(client, path, megabytes):
    answer = client.post(path, {"a": "b"}, CONTENT_LENGTH=str(megabytes * 2**20 + 1))
    assert (answer.status_code, f"{megabytes} MB" in answer.text) == (413, True)


@pytest.mark.parametrize("path", ["groups/a%00b/", "contacts/?address=%00"])
def test_a_nul_in_an_address_is_refused(api, path):
    assert api.get(path).status_code == 400


@pytest.mark.parametrize(
    ("time", "status"), [("2026-01-12T14:17:48+22:44", 200), ("0001-01-01T00:00:00+05:00", 400)]
)
def test_an_odd_time_in_a_filter_is_no_server_error(api, time, status):
    assert api.get("weather-events/", {"ends_at__gt": time}).status_code == status


def test_a_nul_in_a_form_is_refused(api, client):
    uploaded = api.post("calendars/", {"schedule": "a\0"}, format="multipart")
    typed = client.post("/signup/river/", "address=a%00", "application/x-www-form-urlencoded")

    for response in (uploaded, typed):
        assert response.status_code == 400 and "NUL" in response.json()["detail"]
