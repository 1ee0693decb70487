"""Every Anymail backend, given our own messages and its provider's answers on loopback."""

import base64
import hashlib
import hmac
import json
import pkgutil
import smtplib
import sys
from types import SimpleNamespace

import anymail.backends
import pytest
import requests

from directory.models import Point
from notifications.channels.email.errors import error_code
from notifications.models import Delivery
from tests.support.factories import make_contact
from tests.support.outbox import to
from tests.support.stubs import web_stub

pytestmark = pytest.mark.outbox_only
ADDRESS = "account@example.org"  # Named back in a refusal, it must not pass for our account.
JSON = {"Content-Type": "application/json"}
ACCEPTED = {
    "amazon_ses": {"MessageId": "m-1"},
    "brevo": {"messageId": "m-1"},
    "mailersend": {},
    "mailgun": {"id": "m-1", "message": "Queued. Thank you."},
    "mailjet": {"Messages": [{"Status": "success", "To": [{"Email": ADDRESS, "MessageID": 1}]}]},
    "mailtrap": {"success": True, "message_ids": ["m-1"]},
    "mandrill": [{"email": ADDRESS, "status": "sent", "_id": "m-1"}],
    "postal": {"status": "success", "data": {"messages": {ADDRESS: {"id": 1}}}},
    "postmark": {"To": ADDRESS, "MessageID": "m-1", "ErrorCode": 0, "Message": "OK"},
    "resend": {"id": "m-1"},
    "scaleway": {"emails": [{"mail_rcpt": ADDRESS, "id": "m-1", "status": "new"}]},
    "sendgrid": {},
    "sparkpost": {
        "results": {"total_accepted_recipients": 1, "total_rejected_recipients": 0, "id": "m-1"}
    },
    "unisender_go": {"job_id": "m-1", "emails": [ADDRESS]},
}
# Sendinblue is Brevo's old name.
PROVIDERS = sorted(
    {module.name for module in pkgutil.iter_modules(anymail.backends.__path__)}
    - {"base", "base_requests", "console", "test", "sendinblue"}
)
KEYS = ("API_KEY", "API_TOKEN", "SERVER_TOKEN", "SECRET_KEY", "PROJECT_ID", "SIGNING_SECRET")


class BotoError(Exception):
    pass


@pytest.fixture
def boto(monkeypatch):
    """boto3 is no dependency of ours. This much of it carries Anymail's request to the stub."""
    made = []

    class Config(dict):
        def merge(self, other):
            return Config(self | other)

    def client(_, endpoint_url, config):
        def send_email(**params):
            answer = requests.post(endpoint_url, params["Content"]["Raw"]["Data"], timeout=5)
            if answer.ok:
                return answer.json()
            error = BotoError()
            error.response = {
                "Error": answer.json(),
                "ResponseMetadata": {"HTTPStatusCode": answer.status_code},
            }
            raise error

        made.append(config)
        return SimpleNamespace(send_email=send_email, close=list)

    session = SimpleNamespace(Session=lambda: SimpleNamespace(client=client))
    errors = dict.fromkeys(("BotoCoreError", "ClientError", "ConnectionError"), BotoError)
    for name, module in {
        "boto3": {"session": session},
        "botocore": {},
        "botocore.client": {"Config": Config},
        "botocore.exceptions": errors,
    }.items():
        monkeypatch.setitem(sys.modules, name, SimpleNamespace(**module))
    yield made
    sys.modules.pop("anymail.backends.amazon_ses", None)


@pytest.fixture
def send(agency, desk, clock, settings, monkeypatch, boto):
    """send(provider, status, body) is the first attempt at a call-out email so answered."""
    monkeypatch.setattr("notifications.channels.email.sending._REUSE_SECONDS", -1)
    pat = make_contact(agency, "Pat", kind="resident", email=ADDRESS)

    def send(name, status=200, body=None, keys=KEYS):
        stub.answer = (status, ACCEPTED[name] if body is None else body, JSON | {"X-Message-Id": 1})
        settings.EMAIL_ROUTES = [f"anymail://{name}"]
        settings.ANYMAIL = {f"{name.upper()}_{key}": "key" for key in keys} | {
            f"{name.upper()}_API_URL": stub.url,
            "AMAZON_SES_CLIENT_PARAMS": {"endpoint_url": stub.url},
            "WEBHOOK_SECRET": "hook:secret",
        }
        desk.send(to=to(pat), channels=["email"], text="Evacúe ahora")
        clock.settle()
        return Delivery.objects.earliest("pk")

    with web_stub() as stub:
        send.asked = stub.asked
        yield send


@pytest.mark.parametrize("name", PROVIDERS)
def test_each_backend_takes_our_message_and_names_it_itself(send, name):
    delivery = send(name)

    assert (delivery.status, delivery.error) == ("accepted", "")
    assert delivery.provider_id not in ("", "None")
    (request,) = send.asked
    # SES takes a whole MIME message, to which Django adds the header.
    assert (b"message-id" in request.body.lower()) == (name == "amazon_ses")
    assert (b"List-Unsubscribe" in request.body) == (name != "mailersend")


def test_mailersend_gets_no_headers_and_its_receipt_is_matched_by_id(send, client, clock):
    delivery = send("mailersend")
    assert "headers" not in json.loads(send.asked[0].body)

    email = {"message": {"id": "1"}, "recipient": {"email": ADDRESS}}
    data = {"type": "delivered", "id": "e", "email": email}
    body = json.dumps({"type": "activity.delivered", "data": data}).encode()
    headers = {
        "Authorization": f"Basic {base64.b64encode(b'hook:secret').decode()}",
        "Signature": hmac.new(b"key", body, hashlib.sha256).hexdigest(),
    }
    client.post("/hooks/email/mailersend/tracking/", body, "application/json", headers=headers)
    clock.settle()

    delivery.refresh_from_db()
    assert delivery.result == "delivered"


def test_ses_is_never_left_to_retry_or_to_wait_by_itself(send, boto, settings):
    send("amazon_ses")
    assert boto[0]["retries"] == {"total_max_attempts": 1}
    assert boto[0]["read_timeout"] == settings.PROVIDER_TIMEOUT


def ses(code, message="", status=400):
    return "amazon_ses", status, {"Code": code, "Message": message}


def postmark(code, message="No."):
    return "postmark", 422, {"ErrorCode": code, "Message": message}


def mailjet(status, field):
    errors = [{"StatusCode": status, "ErrorRelatedTo": [field]}]
    return "mailjet", status, {"Messages": [{"Status": "error", "Errors": errors}]}


def postal(code):
    return "postal", 200, {"status": "error", "data": {"code": code}}


def mandrill(reason):
    return "mandrill", 200, [{"email": ADDRESS, "status": "rejected", "reject_reason": reason}]


REFUSALS = {
    "email-account": [
        *map(postmark, (400, 401, 405, 412, 413)),
        postmark(300, "Invalid 'From' address: 'alerts'."),
        ses("AccountSuspendedException"),
        ses("SendingPausedException"),
        ses("MailFromDomainNotVerifiedException"),
        ses("LimitExceededException"),
        ses("MessageRejected", "Email address is not verified."),
        ses("UnrecognizedClientException", status=403),
        mailjet(403, "From"),
        mailjet(400, "From.Email"),
        postal("InvalidServerAPIKey"),
        postal("UnauthenticatedFromAddress"),
        postal("ServerSuspended"),
        mandrill("unsigned"),
        mandrill("invalid-sender"),
        ("mandrill", 500, {"status": "error", "name": "Invalid_Key"}),
        ("mailersend", 422, {"errors": {"from.email": ["#MS42207"]}}),
        ("mailgun", 404, {"message": "Domain not found: example.org"}),
        ("brevo", 402, {}),
        ("resend", 429, {"name": "daily_quota_exceeded"}),
        ("sparkpost", 400, {"errors": [{"message": "Unconfigured Sending Domain"}]}),
    ],
    "throttled": [
        ses("TooManyRequestsException", status=429),
        ses("ThrottlingException"),
        mailjet(429, ""),
        ("mailersend", 429, {"message": "Your account reached its rate limit."}),
    ],
    "rejected": [
        ses("MessageRejected", "Email contains a virus."),
        ses("BadRequestException", f"Illegal address {ADDRESS}"),
        mailjet(400, "To[0].Email"),
        postal("NoContent"),
        ("mailgun", 400, {"message": "The recipient is on your account's suppression list"}),
    ],
    "bounced": [mandrill("hard-bounce")],
    "server-error": [
        ses("InternalFailure", status=500),
        ("mandrill", 500, {"status": "error", "name": "GeneralError"}),
        ("resend", 503, b"<p>Sign in to your account for our status page.</p>"),
    ],
}


@pytest.mark.parametrize(
    ("error", "answer"), [(error, one) for error, some in REFUSALS.items() for one in some], ids=str
)
def test_a_refusal_is_laid_at_the_right_door(send, error, answer):
    assert send(*answer).error == error
    assert Point.objects.get().problem == ("bouncing" if error == "bounced" else "")


def test_a_missing_key_is_the_accounts_fault(send):
    assert send("resend", keys=()).error == "email-account"


def test_our_own_malformed_address_does_not_mark_the_recipients(send, settings):
    settings.DEFAULT_FROM_EMAIL = "alerts"
    assert send("resend").error == "email-account"


@pytest.mark.parametrize(
    ("stage", "status", "words", "error"),
    [
        ("RCPT", 530, b"5.7.0 Must issue a STARTTLS command first", "email-account"),
        ("RCPT", 554, b"5.7.1 <pat@example.org>: Relay access denied", "email-account"),
        ("RCPT", 553, b"5.7.1 Sender address rejected: not owned by user", "email-account"),
        ("RCPT", 550, b"5.1.1 User unknown in relay recipient table", "bounced"),
        ("RCPT", 550, b"That account is disabled", "bounced"),
        ("RCPT", 450, b"4.2.1 This user is over their rate limit", "deferred"),
        ("DATA", 554, b"Message rejected: Email address is not verified.", "email-account"),
        ("DATA", 454, b"Throttling failure: Maximum sending rate exceeded.", "throttled"),
        ("DATA", 552, b"5.2.2 That account is over quota", "rejected"),
    ],
)
def test_so_is_an_smtp_servers(stage, status, words, error):
    at_rcpt = smtplib.SMTPRecipientsRefused({ADDRESS: (status, words)})
    assert error_code(at_rcpt if stage == "RCPT" else smtplib.SMTPDataError(status, words)) == error
