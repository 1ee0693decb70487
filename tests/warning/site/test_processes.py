"""The product as real processes: embedded, or on PostgreSQL and Redis when the tests are."""

import os
import signal
import subprocess
import sys

import pytest
import requests

from notifications.sandbox.server import Sandbox
from tests.support.install import Install
from tests.support.servers import wait_for

pytestmark = pytest.mark.processes


def is_running(pid):
    state = subprocess.run(["ps", "-o", "stat=", "-p", str(pid)], capture_output=True, text=True)
    return state.stdout.strip()[:1] not in ("", "Z")


def test_serve_pages_escalates_restarts_a_child_and_leaves_none_behind():
    install = Install(os.environ.get("TEST_DATABASE_URL"))
    with install, Sandbox(**install.sandbox_options) as sandbox:
        install.run("create_agency", "river", "--time-zone", "America/New_York")
        api = install.api("river")
        install.serve()
        first, second = (
            api.post("contacts/", {"name": n, "points": [{"channel": "sms", "address": n}]})
            for n in ("+18595550101", "+18595550102")
        )
        later = {"to": {"contacts": [second["id"]]}, "within": 600}
        body = {"mode": "live", "text": "Spill", "channels": ["sms"]}
        body |= {"to": {"contacts": [first["id"]]}, "ack": {"within": 1, "then": [later]}}

        page = api.post("notifications/", body)
        wait_for("the escalation", lambda: sandbox.phone(second["name"]).texts)
        sandbox.phone(second["name"]).send("ack")

        taker = wait_for(
            "the answer", lambda: api.get(f"notifications/{page['id']}/")["acknowledged_by"]
        )
        assert taker["id"] == second["id"]
        assert len(sandbox.phone(first["name"]).texts) == 1
        assert requests.get(f"{install.url}/static/admin/css/base.css").ok

        dead = install.children()["worker page"]
        os.kill(dead, signal.SIGKILL)
        wait_for("a new worker", lambda: install.children().get("worker page", dead) != dead)
        children, serve = install.children(), install.process
        install.stop()

        assert serve.returncode == 0
        assert len(children) >= 5
        assert not any(map(is_running, children.values()))
        assert "Traceback" not in install.log


def test_the_demo_plays_the_main_job_and_ignores_real_settings(tmp_path):
    if os.environ.get("TEST_DATABASE_URL"):
        pytest.skip("The demo is always embedded.")
    real = {"WARNINGPOINT_HOME": str(tmp_path), "DATABASE_URL": "postgres://127.0.0.1:1/none"}

    demo = subprocess.run(
        [sys.executable, "-m", "warning.site", "demo", "--once", "--story=page"],
        env=os.environ | real,
        capture_output=True,
        text=True,
    )

    assert demo.returncode == 0, demo.stderr
    assert "Camco Chemical" in demo.stdout and "Taken by" in demo.stdout
    assert list(tmp_path.iterdir()) == []
