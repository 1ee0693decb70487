from datetime import timedelta

import pytest
import requests
from django.core.exceptions import ValidationError
from django.utils import timezone

from notifications.audio import copying
from tests.support.outbox import ACCOUNT_SID, twilio_account
from tests.support.sounds import tone
from tests.support.stubs import web_stub

SID = "RE" + "1" * 32


@pytest.fixture
def twilio(settings, clock, monkeypatch):
    with web_stub() as stub:
        settings.TWILIO_ACCOUNTS, stub.heard = [twilio_account(stub)], []
        monkeypatch.setitem(copying.LISTENERS, "test", stub.heard.append)
        yield stub


def run(clock, times=1, whole_call=False):
    for _ in range(times):
        copying.copy_due(whole_call)
        clock.set(timezone.now() + timedelta(hours=1))


def test_a_recording_that_is_not_there_yet_is_copied_once_it_is(agency, twilio, clock):
    for _ in range(2):
        copying.copy_recording(agency, ACCOUNT_SID, SID, reference="test:1")
    run(clock)
    twilio.answer = (200, tone())
    run(clock, times=2)

    assert [copy.recording.file.read() for copy in twilio.heard] == [tone()]
    assert len(twilio.asked) == 2
    assert twilio.asked[1].headers["Authorization"].startswith("Basic ")


def test_it_gives_up_in_the_end_and_says_why(agency, twilio, clock):
    copying.copy_recording(agency, ACCOUNT_SID, SID, reference="test:1")
    twilio.answer = None
    run(clock, times=14)

    assert [(c.recording, c.error) for c in twilio.heard] == [
        (None, "Twilio could not be reached.")
    ]


@pytest.fixture
def storage(monkeypatch):
    """A stub with an https address, whose TLS is taken off on the way out."""
    send = requests.adapters.HTTPAdapter.send

    def without_tls(adapter, request, **options):
        request.url = request.url.replace("https://127.0.0.1", "http://127.0.0.1")
        return send(adapter, request, **options)

    monkeypatch.setattr(requests.adapters.HTTPAdapter, "send", without_tls)
    with web_stub() as stub:
        stub.redirect = (302, b"", {"Location": f"{stub.url.replace('http', 'https')}/a?signed=1"})
        yield stub


def test_one_https_redirect_is_followed_without_our_credentials(agency, twilio, storage, clock):
    twilio.answer, storage.answer = storage.redirect, (200, tone())
    copying.copy_recording(agency, ACCOUNT_SID, SID, reference="test:1")
    run(clock)

    assert twilio.heard[0].recording.file.read() == tone()
    assert [(r.path, r.headers["Authorization"]) for r in storage.asked] == [("/a?signed=1", None)]


def test_a_second_redirect_is_not_followed(agency, twilio, storage, clock):
    twilio.answer = storage.answer = storage.redirect
    copying.copy_recording(agency, ACCOUNT_SID, SID, reference="test:1")
    run(clock)

    assert len(storage.asked) == 1 and "another address" in twilio.heard[0].error


def test_a_redirect_to_plain_http_is_not_followed(agency, twilio, clock):
    with web_stub() as elsewhere:
        twilio.answer = (302, b"", {"Location": elsewhere.url})
        copying.copy_recording(agency, ACCOUNT_SID, SID, reference="test:1")
        run(clock)

    assert elsewhere.asked == []
    assert "another address" in twilio.heard[0].error


@pytest.mark.parametrize(("account", "sid"), [("AC9", SID), (ACCOUNT_SID, "../Messages")])
def test_only_a_recording_of_our_own_account_is_asked_for(agency, twilio, account, sid):
    with pytest.raises(ValidationError, match="This is not"):
        copying.copy_recording(agency, account, sid)


def test_a_whole_call_may_be_long_and_quiet_and_is_not_listed(agency, api, twilio, clock):
    twilio.answer = (200, tone(400, loudness=0))
    copying.copy_recording(agency, ACCOUNT_SID, SID, reference="test:1", whole_call=True)
    run(clock, whole_call=True)

    assert twilio.heard[0].recording.seconds == 400
    assert api.get("recordings/").json()["results"] == []
