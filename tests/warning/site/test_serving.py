"""The web server itself, as a process: the lean path for receipts, and all else behind it."""

import asyncio
import http.client
import os
import subprocess
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest
import requests
from aiohttp.test_utils import RawTestServer
from twilio.request_validator import RequestValidator

from tests.support.install import AUTH_TOKEN, Install
from tests.support.servers import wait_for
from warning.site.serving.threads import Threads

pytestmark = pytest.mark.processes
FORM = {"MessageSid": "SM1", "MessageStatus": "undelivered", "ErrorCode": "30003", "To": "é &=+"}


@pytest.fixture(scope="module")
def site():
    with Install(os.environ.get("TEST_DATABASE_URL"), TWILIO_OLD_AUTH_TOKEN="old-token") as install:
        install.run("create_agency", "river", "--time-zone", "America/New_York")
        install.process = subprocess.Popen(
            install.command("web", "--port", install.port), env=install.env
        )
        wait_for("the web server", install.listens)
        yield install


def post(site, pk, form=FORM, token=AUTH_TOKEN, signed=None, query=""):
    url = f"{site.url}/hooks/twilio/status/bulk/{pk}/{query}"
    signature = RequestValidator(token).compute_signature(url, signed or form)
    return requests.post(
        url, form, headers={"X-Twilio-Signature": signature}, timeout=60
    ).status_code


def kept(site, pk):
    return site.sql(
        f"SELECT news, provider_id, error FROM notifications_receipt WHERE delivery_id = {pk}"
    )


def test_each_of_many_receipts_is_stored_by_the_time_that_it_is_answered(site):
    with ThreadPoolExecutor(20) as threads:
        found = list(threads.map(lambda pk: (post(site, pk), kept(site, pk)), range(100, 200)))

    assert found == [(204, [("failed", "SM1", "30003")])] * 100


@pytest.mark.parametrize(
    ("pk", "how", "status"),
    [
        (1, {"token": "old-token"}, 204),
        (2, {"query": "?from=proxy"}, 204),
        (3, {"form": FORM | {"Long": "x" * 20_000}}, 204),
        (4, {"token": "wrong"}, 403),
        (5, {"signed": FORM | {"MessageStatus": "delivered"}}, 403),
    ],
)
def test_only_a_signed_receipt_is_kept_however_it_comes(site, pk, how, status):
    assert post(site, pk, **how) == status
    assert kept(site, pk) == [("failed", "SM1", "30003")] * (status == 204)


def test_a_receipt_that_cannot_be_stored_is_not_acknowledged(site):
    site.sql("ALTER TABLE notifications_receipt RENAME TO away")
    try:
        assert post(site, 6) in (500, 503)
    finally:
        site.sql("ALTER TABLE away RENAME TO notifications_receipt")
    assert post(site, 6) == 204


def test_large_bodies_go_both_ways_whole(site):
    api = site.api("river")
    rows = "".join(f"Resident {n},r{n}@example.org,{'é' * 150}\n" for n in range(2000))
    upload = api.session.post(
        f"{api.url}imports/",
        {"subject": "contacts"},
        files={"file": ("a.csv", f"name,email,notes\n{rows}")},
    )
    assert upload.ok, upload.text
    site.python("from directory.spreadsheets.jobs import run_imports; run_imports()")
    assert api.get(f"imports/{upload.json()['id']}/")["summary"]["counts"]["added"] == 2000

    url = f"{site.url}/static/drf_spectacular_sidecar/swagger-ui-dist/swagger-ui-bundle.js"
    whole, head = requests.get(url, timeout=60), requests.head(url, timeout=60)
    assert len(whole.content) == int(head.headers["Content-Length"]) > 1_000_000


@pytest.mark.parametrize(
    ("request_line", "headers", "status"),
    [
        ("GET /admin/login/?next=caf\xc3\xa9\xff", "", 200),
        ("GET /no%2Fsuch%ffpage/", "", 404),
        ("GET /admin/login/", f"Cookie: {'a' * 9000}\r\n", 400),
        ("POST /signup/river/", "Content-Length: 9999999\r\nExpect: 100-continue\r\n", 413),
    ],
)
def test_odd_requests_get_a_plain_answer(site, request_line, headers, status):
    with closing(http.client.HTTPConnection("127.0.0.1", site.port, timeout=30)) as link:
        link.connect()
        link.sock.sendall(
            f"{request_line} HTTP/1.1\r\nHost: localhost\r\n{headers}\r\n".encode("latin-1")
        )
        assert int(link.sock.recv(64).split()[1]) == status


def test_a_long_download_of_unknown_length_ends_for_an_http_1_0_client():
    def application(environ, start):
        start("200 OK", [])
        return [b"x" * 300_000]

    async def download():
        async with RawTestServer(Threads(application, 1).serve) as server:
            reader, writer = await asyncio.open_connection(server.host, server.port)
            with closing(writer):
                writer.write(b"GET / HTTP/1.0\r\nConnection: keep-alive\r\n\r\n")
                return await asyncio.wait_for(reader.read(), 10)

    with ThreadPoolExecutor(1) as apart:  # A browser test may have left a loop on this thread.
        assert apart.submit(asyncio.run, download()).result().endswith(b"\n" + b"x" * 300_000)
