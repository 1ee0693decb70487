"""A whole install as real processes, for end-to-end tests, fault runs and benchmarks."""

import os
import secrets
import socket
import sqlite3
import subprocess
import sys
import tempfile
from contextlib import ExitStack, closing
from pathlib import Path

import psycopg
import requests

from tests.support.servers import Redis, wait_for
from warning.site.demo_environment import free_port

ROOT = Path(__file__).parents[2]
ACCOUNT_SID, AUTH_TOKEN, OUR_NUMBER = "AC" + "0" * 32, "test-token", "+18005550100"
# By PostgreSQL server, the name of a migrated database. For SQLite, the bytes of one.
_migrated = {}


class Install:
    """Embedded, or on a new database of the PostgreSQL at `postgres` with a Redis of its own.

    Entering it migrates, unless it is `bare`. Its home is made in `folder`. Capitals are settings.
    It starts no carrier: see `sandbox_options`.
    """

    def __init__(self, postgres=None, bare=False, folder=None, **settings):
        self.bare, self.folder = bare, folder
        self.postgres, self.redis, self.process = postgres, None, None
        self.port, self.carrier_port, self.smtp_port = free_port(), free_port(), free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        self.carrier_url = f"http://127.0.0.1:{self.carrier_port}"
        self.env = {
            "PATH": os.environ["PATH"],
            "PYTHONPATH": os.pathsep.join([str(ROOT / "tests/support/guard"), str(ROOT)]),
            "WARNINGPOINT_ENV_FILE": os.devnull,
            "PUBLIC_URL": self.url,
            "TWILIO_ACCOUNT_SID": ACCOUNT_SID,
            "TWILIO_AUTH_TOKEN": AUTH_TOKEN,
            "TWILIO_FROM_NUMBER": OUR_NUMBER,
            "TWILIO_API_URL": self.carrier_url,
            "TWILIO_SMS_PER_SECOND": "1000",
            "TWILIO_CALLS_PER_SECOND": "1000",
            "EMAIL_URL": f"smtp://127.0.0.1:{self.smtp_port}",
            "EMAIL_FROM": "alerts@example.org",
        } | {name: str(value) for name, value in settings.items()}

    @property
    def sandbox_options(self):
        """For `Sandbox(**options)`."""
        return {
            "account_sid": ACCOUNT_SID,
            "auth_token": AUTH_TOKEN,
            "number": OUR_NUMBER,
            "public_url": self.url,
            "port": self.carrier_port,
            "smtp_port": self.smtp_port,
        }

    def __enter__(self):
        with ExitStack() as stack:
            home = tempfile.TemporaryDirectory(prefix="install-", dir=self.folder)
            self.home = Path(stack.enter_context(home))
            self.env["WARNINGPOINT_HOME"] = str(self.home)
            if self.postgres:
                name, server = f"install_{secrets.token_hex(4)}", self.postgres.rpartition("/")[0]
                template = "template1" if self.bare else _migrated.get(server, "template1")
                self._on_server(f"CREATE DATABASE {name} TEMPLATE {template}")
                stack.callback(self._on_server, f"DROP DATABASE {name} WITH (FORCE)")
                self.redis = stack.enter_context(Redis())
                self.env |= {"DATABASE_URL": f"{server}/{name}", "REDIS_URL": self.redis.url}
            stack.callback(self.stop)
            if not self.bare:
                self._migrate()
            self._stack = stack.pop_all()
        return self

    def __exit__(self, *_):
        self._stack.close()

    def _migrate(self):
        """Once in each process, since it takes many seconds. Later installs start from a copy."""
        server, _, name = self.env.get("DATABASE_URL", "").rpartition("/")
        file = self.home / "warningpoint.sqlite3"
        if server not in _migrated:
            self.run("migrate", "--skip-checks")
            if server:
                self._on_server(f"CREATE DATABASE {name}_migrated TEMPLATE {name}")
            else:
                self.sql("PRAGMA wal_checkpoint(TRUNCATE)")
            _migrated[server] = f"{name}_migrated" if server else file.read_bytes()
        elif not server:
            file.write_bytes(_migrated[server])

    def _on_server(self, statement):
        with psycopg.connect(self.postgres.rpartition("/")[0] + "/postgres", autocommit=True) as db:
            db.execute(statement)

    def command(self, *arguments):
        return [sys.executable, "-m", "warning.site", *map(str, arguments)]

    def run(self, *arguments):
        done = subprocess.run(
            self.command(*arguments), env=self.env, capture_output=True, text=True
        )
        assert done.returncode == 0, done.stderr
        return done.stdout.strip()

    def python(self, code):
        """Run code inside Django, and return what it prints."""
        return self.run("shell", "--verbosity=0", "--no-imports", "--command", code)

    def sql(self, statement):
        """The rows of one statement, without the second that Django takes to start."""
        if self.postgres:
            db = psycopg.connect(self.env["DATABASE_URL"], autocommit=True)
        else:
            db = sqlite3.connect(self.home / "warningpoint.sqlite3", 60, isolation_level=None)
        with closing(db):
            cursor = db.execute(statement)
            return cursor.fetchall() if cursor.description else []

    def serve(self, *options, wait=True):
        with (self.home / "serve.log").open("a") as log:
            command = self.command("serve", "--port", self.port, *options)
            self.process = subprocess.Popen(command, env=self.env, stdout=log, stderr=log)
        if wait:
            wait_for("/healthz", self.is_healthy)

    def stop(self):
        if self.process:
            self.process.terminate()
            self.process.wait()
            self.process = None

    @property
    def log(self):
        return (self.home / "serve.log").read_text()

    def listens(self):
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", self.port)) == 0

    def is_healthy(self):
        assert self.process.poll() is None, self.log
        try:
            return requests.get(f"{self.url}/healthz", timeout=5).ok
        except requests.RequestException:
            return False

    def children(self):
        """The supervised processes' ids by name: web, worker page, clock, broker and so on."""
        listing = subprocess.run(
            ["ps", "-A", "-ww", "-o", "pid=,ppid=,args="], capture_output=True, text=True
        )
        found = {}
        for pid, parent, words in (line.split(None, 2) for line in listing.stdout.splitlines()):
            if int(parent) == self.process.pid and "<defunct>" not in words:
                name = words.partition("warning.site ")[2].partition(" --")[0] or "broker"
                found[name + "+" * sum(key.startswith(name) for key in found)] = int(pid)
        return found

    def api(self, agency, user="dispatcher", role="admin"):
        return Api(self.url, self.run("create_token", user, "--agency", agency, "--role", role))


class Api:
    def __init__(self, url, token):
        self.url, self.token, self.session = f"{url}/api/v1/", token, requests.Session()
        self.session.headers["Authorization"] = f"Bearer {token}"

    def get(self, path):
        return self._json(self.session.get(self.url + path, timeout=600))

    def post(self, path, body=None, **options):
        return self._json(
            self.session.post(self.url + path, json=body or {}, timeout=600, **options)
        )

    def patch(self, path, body):
        return self._json(self.session.patch(self.url + path, json=body, timeout=600))

    def _json(self, response):
        assert response.ok, f"{response.status_code}: {response.text}"
        return response.json()
