import gzip
import socket
import threading
from ipaddress import ip_address

import pytest
from django.core.exceptions import ValidationError

from directory.oncall.calendars import fetching
from directory.oncall.calendars.fetching import download, is_public, read_url


@pytest.fixture
def names(monkeypatch):
    """Each look-up of a name takes the next of its loopback addresses, and stays on the last."""
    answers = {}

    def resolve(host, port, *args, **kwargs):
        if host not in answers:
            raise socket.gaierror(socket.EAI_NONAME, "unknown")
        address = answers[host].pop(0) if len(answers[host]) > 1 else answers[host][0]
        return [(socket.AF_INET, socket.SOCK_STREAM, 6, "", (address, port))]

    monkeypatch.setattr(socket, "getaddrinfo", resolve)
    return answers


@pytest.mark.parametrize("host", ["127.0.0.1", "rota.example.org"])
def test_an_internal_host_is_never_dialed(server, settings, names, host):
    settings.CALENDAR_ALLOWED_HOSTS = []
    names["rota.example.org"] = ["127.0.0.1"]
    with pytest.raises(ValidationError, match="CALENDAR_ALLOWED_HOSTS"):
        download(f"http://{host}:{server.server_port}/rota.ics")
    assert server.asked == []


@pytest.mark.parametrize("allowed", ["Rota.example.org", "127.0.0.1", "127.0.0.0/8"])
def test_the_operator_allows_a_name_an_address_or_a_network(server, settings, names, allowed):
    settings.CALENDAR_ALLOWED_HOSTS = [allowed]
    names["rota.example.org"] = ["127.0.0.1"]
    server.pages = {"/old": (302, {"Location": "/a%40b/new"}, b""), "/a%40b/new": b"rota"}
    assert download(f"http://rota.example.org:{server.server_port}/old") == b"rota"


def test_an_allowed_host_cannot_redirect_to_another_internal_one(server, settings, names):
    settings.CALENDAR_ALLOWED_HOSTS = ["rota.example.org"]
    names["rota.example.org"] = ["127.0.0.1"]
    server.pages = {"/rota": (302, {"Location": f"{server.url}/private"}, b"")}
    with pytest.raises(ValidationError, match="internal host"):
        download(f"http://rota.example.org:{server.server_port}/rota")
    assert server.asked == ["/rota"]


def test_a_name_that_changes_its_address_is_judged_again(server, names):
    names["rota.example.org"] = ["127.0.0.1", "127.0.0.2"]
    server.pages = {"/rota": (302, {"Location": "/private"}, b"")}
    with pytest.raises(ValidationError, match="internal host"):
        download(f"http://rota.example.org:{server.server_port}/rota")
    assert server.asked == ["/rota"]


def test_addresses_are_classed_by_what_they_wrap():
    internal = ["10.0.0.1", "169.254.0.1", "100.64.0.1", "0.0.0.0", "224.0.0.1", "::1", "fd00::1"]
    internal += ["::ffff:127.0.0.1", "::127.0.0.1", "64:ff9b::a00:1", "2002:a00:1::", "fec0::1"]
    assert [text for text in internal if is_public(ip_address(text))] == []
    assert all(is_public(ip_address(text)) for text in ("11.0.0.1", "2600::1", "64:ff9b::b00:1"))


def test_webcal_means_https_and_the_path_is_kept_as_written():
    url = read_url(" WEBCAL://example.org/ical/a%40group/basic.ics?k=a%2Fb%3D ")
    assert str(url) == "https://example.org/ical/a%40group/basic.ics?k=a%2Fb%3D"


@pytest.mark.parametrize("text", ["file:///rota.ics", "example.org/rota", "http://", "http://a:b"])
def test_other_kinds_of_address_are_refused(text):
    with pytest.raises(ValidationError, match="begins https"):
        read_url(text)


@pytest.mark.parametrize(
    ("page", "cause"),
    [
        ((403, {}, b""), "answered 403"),
        ((302, {"Location": "/secret"}, b""), "redirects more than"),
        ((302, {"Location": "file:///rota.ics"}, b""), "begins https"),
        ((200, {"Content-Length": "99"}, b"BEGIN"), "broke off"),
        ((200, {"Content-Encoding": "gzip"}, gzip.compress(bytes(6 * 2**20))), "at most 5 MB"),
    ],
)
def test_a_failure_gives_its_cause_and_not_the_secret_path(server, page, cause):
    server.pages["/secret"] = page
    with pytest.raises(ValidationError, match=cause) as refusal:
        download(f"{server.url}/secret")
    assert "secret" not in str(refusal.value)


def test_a_silent_server_is_given_up_on(server, monkeypatch):
    monkeypatch.setattr(fetching, "TIMEOUT_SECONDS", 0.05)
    released = threading.Event()
    server.pages["/rota"] = lambda: released.wait(10) and b""
    with pytest.raises(ValidationError, match="did not send the calendar within"):
        download(f"{server.url}/rota")
    released.set()
