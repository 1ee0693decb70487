"""The sandbox, as Twilio's own SDK and Twilio's description of its API see it."""

import json
import re

import jsonschema
import pytest
import requests
from twilio.base.exceptions import TwilioRestException

from notifications.channels.twilio.client import blocking_client
from notifications.sandbox.carrier.wire import is_loopback
from notifications.sandbox.rest.api import OPERATIONS
from tests.support.outbox import ACCOUNT_SID, AUTH_TOKEN, OUR_NUMBER, twilio_account

PHONE, HOOK = "+18595550101", "http://127.0.0.1:8000/hook"
ROOM = '<Response><Dial><Conference record="record-from-start">eoc</Conference></Dial></Response>'


@pytest.fixture(scope="module")
def spec(shared):
    return json.loads((shared / "reference/twilio_subset.json").read_text())


@pytest.fixture
def twilio(sandbox):
    return blocking_client(twilio_account(sandbox))


@pytest.fixture
def hooks(sandbox, monkeypatch):
    """Every webhook, answered with an empty response."""
    heard = []

    def transport(method, url, form, headers):
        heard.append((url, form, headers))
        return 200, "text/xml", b"<Response/>"

    monkeypatch.setattr(sandbox.wire, "transport", transport)
    return heard


def test_every_operation_and_parameter_is_one_of_twilios(spec):
    described = [key for key in OPERATIONS if key[1].endswith(".json")]
    assert len(described) > 15
    for method, path in described:
        operation = spec["paths"][path][method.lower()]
        body = operation.get("requestBody", {}).get("content", {})
        names = {parameter["name"] for parameter in operation.get("parameters", [])}
        names |= {name for form in body.values() for name in form["schema"]["properties"]}
        # Twilio's SDK has this one, which is newer than the saved description.
        assert OPERATIONS[method, path][1] - {"MessageIntent"} <= names, path


def strict(schema, spec):
    """OpenAPI's dialect as JSON Schema, with no room for fields of our own invention."""
    if "$ref" in schema:
        return strict(spec["components"]["schemas"][schema["$ref"].rpartition("/")[2]], spec)
    found = {key: schema[key] for key in ("type", "enum", "pattern") if key in schema}
    if "properties" in schema:
        found["properties"] = {k: strict(v, spec) for k, v in schema["properties"].items()}
        found["additionalProperties"] = False
    if "items" in schema:
        found["items"] = strict(schema["items"], spec)
    return {"anyOf": [found, {"type": "null"}]} if schema.get("nullable") else found


def test_every_answer_fits_twilios_schema(spec, sandbox, twilio, hooks):
    message = twilio.messages.create(to=PHONE, from_=OUR_NUMBER, body="Spill")
    sandbox.phone(PHONE).behave(calls="answer")
    for _ in range(2):
        twilio.calls.create(to=PHONE, from_=OUR_NUMBER, twiml=ROOM)
    sandbox.pump()
    twilio.conferences.list()[0].update(status="completed")
    calls = [twilio.calls.create(to=PHONE, from_=OUR_NUMBER, twiml=ROOM) for _ in range(2)]
    sandbox.pump()
    room = twilio.conferences.list(status="in-progress")[0].sid
    sids = {"Messages": message.sid, "Calls": calls[0].sid, "Conferences": room}
    sids["Recordings"] = twilio.recordings.list()[0].sid

    for method, path in OPERATIONS:
        if method == "GET" and path.endswith(".json"):
            kind = re.search(r"AccountSid}/(\w+)", path)[1]
            url = sandbox.url + path.format(
                AccountSid=ACCOUNT_SID, Sid=sids[kind], ConferenceSid=room
            )
            answer = requests.get(url, auth=(ACCOUNT_SID, AUTH_TOKEN)).json()
            described = spec["paths"][path]["get"]["responses"]["200"]["content"][
                "application/json"
            ]
            jsonschema.validate(answer, strict(described["schema"], spec))


def test_lists_come_newest_first_in_pages(twilio):
    for n in range(5):
        twilio.messages.create(to=PHONE, from_=OUR_NUMBER, body=str(n))
    assert [m.body for m in twilio.messages.list(to=PHONE, page_size=2)] == list("43210")


@pytest.mark.parametrize(
    ("fields", "code"),
    [({"to": "555"}, 21211), ({"body": "x" * 1601}, 21617), ({"smart_encoded": True}, 20001)],
)
def test_refusals_carry_twilios_codes(twilio, fields, code):
    with pytest.raises(TwilioRestException) as refusal:
        twilio.messages.create(**{"to": PHONE, "from_": OUR_NUMBER, "body": "Spill"} | fields)
    assert refusal.value.code == code


def test_stop_blocks_a_sender_until_start(sandbox, twilio, hooks):
    sandbox.phone(PHONE).send("Cancel")
    with pytest.raises(TwilioRestException, match="unsubscribed"):
        twilio.messages.create(to=PHONE, from_=OUR_NUMBER, body="Spill")

    sandbox.phone(PHONE).send("start")

    assert twilio.messages.create(to=PHONE, from_=OUR_NUMBER, body="Spill").status == "queued"


def test_webhooks_are_signed_as_in_the_published_example(sandbox):
    form = {"Body": "ACK 42", "From": "+15555550100", "MessageSid": "SM123"}
    signature = sandbox.wire.validator.compute_signature("https://example.test/hooks/sms?a=1", form)
    assert signature == "jLITjVfN3a64sHsrZ43BisSJ4eQ="


@pytest.mark.parametrize(
    ("receipts", "statuses"),
    [
        ("normal", ["sent", "delivered"]),
        ("reversed", ["delivered", "sent"]),
        ("twice", ["sent", "delivered", "delivered"]),
        ("none", []),
    ],
)
def test_receipts_come_as_told_without_the_fragment(sandbox, twilio, hooks, receipts, statuses):
    sandbox.carrier.receipts = receipts
    twilio.messages.create(to=PHONE, from_=OUR_NUMBER, body="Spill", status_callback=f"{HOOK}#rc=2")
    sandbox.pump()
    assert [(url, form["MessageStatus"]) for url, form, _ in hooks] == [(HOOK, s) for s in statuses]


def test_webhooks_go_to_loopback_only():
    assert is_loopback(HOOK)
    assert not is_loopback("https://alerts.example.org/hook")


def test_a_call_that_nobody_answers_times_out(sandbox, twilio, clock, hooks):
    events = ["ringing", "completed"]
    twilio.calls.create(
        PHONE, OUR_NUMBER, url=HOOK, timeout=15, status_callback=HOOK, status_callback_event=events
    )
    clock.advance(seconds=16)
    told = [(form["SequenceNumber"], form["CallStatus"]) for _, form, _ in hooks]
    assert told == [("0", "ringing"), ("1", "no-answer")]


def test_the_control_api_names_what_it_refuses(sandbox):
    answer = requests.post(f"{sandbox.url}/control/behave", json={"number": PHONE, "calls": "sing"})
    assert (answer.status_code, "must be one of" in answer.text) == (400, True)
    assert requests.post(f"{sandbox.url}/control/reset", data="{}").status_code == 415
