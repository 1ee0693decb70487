"""What the compose file runs, run without Docker: its commands, health checks and TLS proxy."""

import os
import shutil
import subprocess
from contextlib import ExitStack

import pytest
import requests
import yaml

from tests.support.carrier import CarrierProcess
from tests.support.install import ROOT, Install
from tests.support.servers import wait_for
from warning.site.demo_environment import free_port

SERVICES = yaml.safe_load((ROOT / "docker/compose.yaml").read_text())["services"]
OURS = {name: one for name, one in SERVICES.items() if one["image"].startswith("warningpoint")}
POSTGRES = os.environ.get("TEST_DATABASE_URL")
ON_LOOPBACK_ONLY = """{
    admin off
    auto_https disable_redirects
    default_bind 127.0.0.1
    skip_install_trust
}
"""


def test_only_the_proxy_is_published_and_nothing_runs_as_root():
    assert [name for name, service in SERVICES.items() if "ports" in service] == ["proxy"]
    assert all("healthcheck" in service for service in SERVICES.values())
    assert "\nUSER 10001\n" in (ROOT / "docker/Dockerfile").read_text()
    assert not any("user" in service for service in OURS.values())


def started(stack, command, env):
    process = stack.enter_context(subprocess.Popen(command, env=env))
    stack.callback(process.terminate)


def start_proxy(stack, install, domain):
    config, data = install.home / "Caddyfile", install.home / "proxy"
    config.write_text(ON_LOOPBACK_ONLY + (ROOT / "docker/Caddyfile").read_text())
    env = {"DOMAIN": domain, "WEB": f"127.0.0.1:{install.port}", "PATH": os.environ["PATH"]}
    env |= dict.fromkeys(["HOME", "XDG_DATA_HOME", "XDG_CONFIG_HOME"], str(data))
    started(stack, ["caddy", "run", "--config", config], env)
    authority = data / "caddy/pki/authorities/local/root.crt"
    wait_for("the proxy's certificate", authority.exists)
    return str(authority)


@pytest.mark.processes
@pytest.mark.skipif(not POSTGRES, reason="The compose file uses PostgreSQL.")
def test_its_services_page_and_hear_the_reply_through_the_tls_proxy():
    if not shutil.which("caddy"):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("caddy is not installed")
    domain = f"localhost:{free_port()}"
    river = Install(
        POSTGRES, bare=True, DJANGO_SUPERUSER_PASSWORD="long enough to pass", LOG_FORMAT="json"
    )
    river.url = river.env["PUBLIC_URL"] = f"https://{domain}"
    with river, ExitStack() as stack:
        authority = start_proxy(stack, river, domain)
        river.env |= {"SSL_CERT_FILE": authority, "REQUESTS_CA_BUNDLE": authority}
        carrier = stack.enter_context(CarrierProcess(river))
        river.run(*OURS["migrate"]["command"])
        river.run("create_agency", "river", "--time-zone", "America/New_York")
        river.run("createsuperuser", "--no-input", "--username=chief", "--email=c@example.org")
        running = {name: one for name, one in OURS.items() if name != "migrate"}
        checks = [
            [*one["healthcheck"]["test"][2:], "--port", river.port] for one in running.values()
        ]
        assert subprocess.call(river.command(*checks[-1]), env=river.env) == 1

        here = ["--host", "127.0.0.1", "--port", river.port]
        for name, service in running.items():
            started(stack, river.command(*service["command"], *here * (name == "web")), river.env)
        wait_for("/healthz", lambda: requests.get(f"{river.url}/healthz", verify=authority).ok)
        for check in checks:
            river.run(*check)
        doctor = river.command("doctor", "--to", "+18595550101")
        with subprocess.Popen(doctor, env=river.env, stdout=subprocess.PIPE, text=True) as asking:
            carrier.text_to("+18595550101", "test page")
            carrier.do("send", number="+18595550101", body="ack")
            said = asking.communicate()[0]

        assert asking.returncode == 0 and "It was answered" in said, said
        login = requests.get(f"{river.url}/admin/login/", verify=authority)
        assert "max-age" in login.headers["Strict-Transport-Security"]
