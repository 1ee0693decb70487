"""Anymail's real backends against a stub, through the outbox."""

import hashlib
import hmac
import json
from urllib.parse import parse_qs

import pytest

from directory.models import OptOut, Point
from directory.readiness.report import findings
from notifications.models import Delivery
from tests.support.factories import make_contact
from tests.support.outbox import to
from tests.support.stubs import web_stub

ADDRESS = "pat@example.org"
ACCEPTED = {
    "postmark": {"To": ADDRESS, "MessageID": "m-1", "ErrorCode": 0, "Message": "OK"},
    "mailgun": {"id": "<m-1@example.org>", "message": "Queued. Thank you."},
    "mailjet": {},
}


@pytest.fixture
def provider(request, settings, sandbox, post_hook, monkeypatch):
    # A kept connection would still point at the last test's stub.
    monkeypatch.setattr("notifications.channels.email.sending._REUSE_SECONDS", -1)
    name = getattr(request, "param", "postmark")
    with web_stub() as stub:
        settings.EMAIL_ROUTES, stub.answer = [f"anymail://{name}"], (200, ACCEPTED[name])
        settings.ANYMAIL = settings.ANYMAIL | {
            "POSTMARK_SERVER_TOKEN": "token",
            "POSTMARK_API_URL": stub.url,
            "MAILJET_API_KEY": "key",
            "MAILJET_SECRET_KEY": "secret",
            "MAILJET_API_URL": stub.url,
            "MAILGUN_API_KEY": "key",
            "MAILGUN_WEBHOOK_SIGNING_KEY": "signing",
            "MAILGUN_API_URL": f"{stub.url}/v3",
        }
        yield stub


@pytest.fixture
def send(agency, desk, clock):
    pat = make_contact(agency, "Pat", kind="resident", email=ADDRESS)

    def send():
        sent = desk.send(to=to(pat), channels=["email"])
        clock.settle()
        return sent

    return send


@pytest.fixture
def report(post_hook, provider):
    def report(kind, **fields):
        metadata = json.loads(provider.asked[-1].body)["Metadata"]
        event = {"RecordType": kind, "MessageID": "m-1", "Recipient": ADDRESS, "Metadata": metadata}
        assert post_hook("postmark/tracking", event | fields).status_code == 200

    return report


def test_an_email_is_pending_until_the_provider_says_it_arrived(provider, send, report):
    sent = send()
    payload = json.loads(provider.asked[0].body)
    assert payload["To"] == ADDRESS
    assert {"Name": "List-Unsubscribe-Post", "Value": "List-Unsubscribe=One-Click"} in payload[
        "Headers"
    ]
    report("Open")
    report("Delivery", Recipient="someone.else@example.org")
    assert sent.counts["pending"] == 1

    report("Delivery")
    assert sent.counts["delivered"] == 1


@pytest.mark.parametrize("events", ["Bounce", "Delivery Bounce", "Bounce Delivery"])
def test_a_bounce_is_the_last_word_and_marks_the_point(send, report, events):
    sent = send()
    for event in events.split():
        report(
            event, **{"Type": "HardBounce", "ID": 7, "Metadata": {}} if event == "Bounce" else {}
        )
        counts = sent.counts

    assert (counts["failed"], counts["reached"]) == (1, 0)
    assert Point.objects.get().problem == "bouncing"


def test_a_page_whose_delivered_email_bounces_turns_to_the_phone(agency, desk, phones, report):
    officer = make_contact(agency, email=ADDRESS, voice="+18595550101")
    desk.page(officer, channels=["email"]).get()
    report("Delivery")
    phones[officer].expect_no_call()

    report("Bounce", Type="HardBounce", ID=7)

    phones[officer].expect_call().answer().expect_to_hear("Hazmat")


@pytest.mark.parametrize("provider", ["mailjet"], indirect=True)
def test_a_failure_that_anymail_does_not_raise_is_not_taken_for_sent(provider, send):
    provider.answer = (200, {"Messages": [{"Status": "error", "Errors": []}]})
    assert send().counts["failed"] == 1
    assert Delivery.objects.get().error == "rejected"


def test_a_complaint_opts_out_and_its_repeat_does_not_undo_a_change_of_mind(provider, send, report):
    send()
    report("SpamComplaint", Type="SpamComplaint", ID=7)
    assert (send().counts["failed"], len(provider.asked)) == (1, 1)

    OptOut.objects.get(address=ADDRESS).delete()
    report("SpamComplaint", Type="SpamComplaint", ID=7)
    assert not OptOut.objects.exists()


@pytest.mark.parametrize("provider", ["mailgun"], indirect=True)
def test_mailgun_is_tracked_too_and_must_sign(provider, send, post_hook):
    send()
    delivery = parse_qs(provider.asked[0].body.decode())["v:delivery"][0]
    event = {"event": "unsubscribed", "recipient": ADDRESS, "timestamp": 1, "id": "e"}
    event["user-variables"] = {"delivery": delivery}

    for key, status in ((b"wrong", 400), (b"signing", 200)):
        digest = hmac.new(key, b"1t", hashlib.sha256).hexdigest()
        signature = {"timestamp": "1", "token": "t", "signature": digest}
        answer = post_hook("mailgun/tracking", {"signature": signature, "event-data": event})
        assert (answer.status_code, OptOut.objects.exists()) == (status, status == 200)


INACTIVE = "You tried to send to recipient(s) that have been marked as inactive. "
INACTIVE += f"Found inactive addresses: {ADDRESS}. Inactive recipients are ones that bounced."


@pytest.mark.parametrize(
    ("provider", "answer", "error"),
    [
        ("postmark", (401, {"ErrorCode": 10, "Message": "Bad token"}), "email-account"),
        ("postmark", (422, {"ErrorCode": 406, "Message": INACTIVE}), "bounced"),
        ("postmark", (422, {"ErrorCode": 402, "Message": "Invalid JSON"}), "rejected"),
        ("postmark", (429, b""), "throttled"),
        ("postmark", (500, b"Oops"), "server-error"),
        ("postmark", None, "no-response"),
        ("mailgun", (401, b"Forbidden"), "email-account"),
        ("mailgun", (400, {"message": "Bad parameter"}), "rejected"),
        ("mailgun", (503, b""), "server-error"),
    ],
    indirect=["provider"],
)
def test_a_providers_refusal_is_understood(provider, send, answer, error):
    provider.answer = answer
    send()

    assert Delivery.objects.earliest("pk").error == error


def test_a_provider_that_is_down_is_tried_again(provider, send, settings, clock):
    with web_stub() as gone:
        settings.ANYMAIL["POSTMARK_API_URL"] = gone.url
    send()
    assert Delivery.objects.earliest("pk").error == "unreachable"

    settings.ANYMAIL["POSTMARK_API_URL"] = provider.url
    clock.advance(seconds=10)
    assert len(provider.asked) == 1


def test_readiness_says_when_bounces_would_go_unheard(agency, provider, settings):
    assert "no-email-webhook" not in [finding.code for finding in findings(agency)]
    settings.ANYMAIL = {}
    assert "no-email-webhook" in [finding.code for finding in findings(agency)]
