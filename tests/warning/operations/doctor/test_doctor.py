from io import StringIO

import pytest
from django.core.management import CommandError, call_command

from directory.models import Contact
from notifications.channels.provider import PROVIDERS
from notifications.channels.twilio import diagnosis
from notifications.models import Notification
from tests.support.factories import make_contact
from tests.support.outbox import twilio_account
from tests.support.stubs import web_stub
from warning.operations.doctor import install, trial_page, trial_senders
from warning.site.demo_environment import free_port

NUMBER, PAGER = "+18595550101", "+18885550102"


def failures(verdicts, level="FAIL"):
    return [verdict.words for verdict in verdicts if verdict.level == level]


@pytest.fixture
def served(sandbox, settings, monkeypatch):
    """PUBLIC_URL answers a signed webhook as we do."""
    with web_stub() as stub:
        settings.PUBLIC_URL, stub.answer = stub.url, (400, b"")
        monkeypatch.setattr(sandbox, "public_url", stub.url)
        yield stub


@pytest.mark.parametrize(
    ("setup", "account", "cause"),
    [
        ({}, {"token": "wrong"}, "refuses our credentials"),
        ({}, {"api_url": f"http://127.0.0.1:{free_port()}"}, "cannot be reached"),
        ({}, {"page_number": "+18005550199"}, "+18005550199 is not one of the account's"),
        ({"account": {"type": "Trial"}}, {}, "trial account"),
        ({"account": {"status": "suspended"}}, {}, "is suspended"),
        ({"number": {"capabilities": {"sms": True}}}, {}, "cannot do voice"),
        ({"number": {"sms_url": "https://old.example.org/"}}, {}, "go to https://old.example.org/"),
        ({"number": {"sms_method": "GET"}}, {}, "by GET"),
        ({"number": {"sms_application_sid": "AP1"}}, {}, "go to nowhere"),
        ({"number": {"phone_number": NUMBER}}, {"number": NUMBER}, "registered 10DLC campaign"),
        (
            {"service": {"use_inbound_webhook_on_number": False}},
            {"service": "MG1"},
            "replies to the messaging service go to nowhere",
        ),
        ({"number": {"verifications": ["IN_REVIEW"]}}, {}, "its verification is IN_REVIEW"),
        ({"number": {"verifications": []}}, {}, "its verification is missing"),
        (
            {"senders": {PAGER: {"verifications": ["TWILIO_REJECTED"]}}},
            {"page_number": PAGER},
            f"{PAGER} is toll-free, and its verification is TWILIO_REJECTED",
        ),
        (
            {"senders": {NUMBER: {}}, "campaign": {"campaign_status": "IN_PROGRESS"}},
            {"number": NUMBER, "service": "MG1"},
            "10DLC campaign is IN_PROGRESS",
        ),
        (
            {"senders": {NUMBER: {}}},
            {"page_number": NUMBER, "voice_number": PAGER, "page_service": "MG2"},
            f"{PAGER} is not one of the account's",
        ),
        (
            {"senders": {"555012": {}}},
            {"number": "55501"},
            "55501 is not one of the account's short",
        ),
        ({"senders": {"55501": {"sms_url": ""}}}, {"number": "55501"}, "to 55501 go to nowhere"),
    ],
    ids=range(18),
)
def test_it_names_what_is_wrong_at_twilio(sandbox, served, settings, setup, account, cause):
    assert failures(diagnosis.accounts()) == []
    sandbox.carrier.setup = setup
    settings.TWILIO_ACCOUNTS = [twilio_account(sandbox, **account)]

    (failure,) = failures(diagnosis.accounts())

    assert cause in failure


def test_each_sender_is_held_only_to_what_it_is_used_for(sandbox, served, settings):
    calls_only = {"capabilities": {"voice": True}, "sms_url": ""}
    sandbox.carrier.setup = {"senders": {"55501": {}, NUMBER: calls_only}}
    settings.TWILIO_ACCOUNTS = [twilio_account(sandbox, number="55501", voice_number=NUMBER)]

    assert failures(diagnosis.accounts()) == []


@pytest.mark.parametrize(
    ("account", "warning", "cure"),
    [
        ({"number": "55501"}, "nothing that can call", {"voice_number": PAGER}),
        ({"number": "55501"}, "STOP and HELP", {"service": "MG1"}),
        ({}, "blocks that person's pages", {"page_number": PAGER}),
        ({"page_number": PAGER, "service": "MG1"}, "blocks both", {"page_service": "MG2"}),
        ({"page_number": PAGER, "service": "MG1"}, "blocks both", {"service": ""}),
    ],
    ids=range(5),
)
def test_it_warns_of_senders_that_leave_a_gap(sandbox, served, settings, account, warning, cure):
    sandbox.carrier.setup = {"senders": {"55501": {}, PAGER: {}}}
    for changes, warned in ((account, True), (account | cure, False)):
        settings.TWILIO_ACCOUNTS = [twilio_account(sandbox, **changes)]
        assert (warning in " ".join(failures(diagnosis.accounts(), "warn"))) == warned


def test_it_notices_a_server_with_another_token(served):
    served.answer = (403, b"")
    assert "not accepted (403)" in failures(diagnosis.accounts())[0]


def test_it_says_how_long_everyone_would_take(agency, sandbox, served, settings):
    make_contact(agency), make_contact(agency)
    settings.TWILIO_ACCOUNTS = [twilio_account(sandbox, calls_per_second=0.001)]

    assert (
        "Calling all 2 numbers once would take 33 minutes"
        in failures(diagnosis.accounts(), "warn")[-1]
    )


def test_it_allows_for_the_limit_on_calls_at_once(sandbox, served, settings):
    settings.TWILIO_ACCOUNTS = [twilio_account(sandbox, calls_per_second=30)]

    held = failures(diagnosis.accounts(), "warn")[-1]

    assert "TWILIO_MAX_CALLS=200 holds call-outs to about 3.9 calls a second" in held
    assert "raise it to 1,375" in held
    settings.TWILIO_MAX_CALLS = 1375
    assert "TWILIO_MAX_CALLS" not in str(list(diagnosis.accounts()))


def test_it_checks_each_sender_of_the_pool(sandbox, served, settings):
    pool = [("55501", 100, "MG1"), ("+18005550177", 25, "")]
    settings.TWILIO_ACCOUNTS = [twilio_account(sandbox, sms_per_second=3, pool=pool)]
    sandbox.carrier.setup = {"senders": {"55501": {}}}

    assert failures(diagnosis.accounts()) == [
        "Twilio: +18005550177 is not one of the account's numbers."
    ]
    assert "SECOND=3 and 125 more from the pool" in str(list(diagnosis.accounts()))


@pytest.mark.parametrize(
    ("url", "cause"),
    [
        ("smtp://127.0.0.1:1", "refused"),
        ("anymail://nobody", "no such provider"),
        ("anymail://mailgun", "MAILGUN_API_KEY"),
    ],
)
def test_it_tries_each_email_route(sandbox, settings, url, cause):
    settings.EMAIL_ROUTES = [*settings.EMAIL_ROUTES, url]

    (failure,) = failures(PROVIDERS["email"].diagnose())

    assert failure.startswith("EMAIL_BACKUP_URL") and cause in failure


def test_a_new_install_is_told_what_it_lacks(agency, settings):
    settings.PUBLIC_URL, out = "http://127.0.0.1:1", StringIO()

    with pytest.raises(CommandError, match="Not ready"):
        call_command("doctor", "--to", NUMBER, stdout=out)

    cures = ("warningpoint serve", "cannot reach", "TWILIO_AUTH_TOKEN", "createsuperuser")
    for words in (*cures, "sms has no provider"):
        assert words in out.getvalue()


@pytest.mark.outbox_only
@pytest.mark.parametrize(
    ("habit", "reply", "said"),
    [
        ({}, "ack", "It was answered (acknowledged)"),
        ({}, "", "It was delivered, and no answer came back."),
        ({"sms_error": 30034}, "", "not registered for 10DLC"),
    ],
)
def test_it_sends_one_drill_page_and_says_how_far_it_got(
    agency, sandbox, clock, monkeypatch, habit, reply, said
):
    def while_it_waits(_):
        clock.advance(seconds=30)
        if reply and len(handset.texts) == 1:
            handset.send(reply)

    handset, out = sandbox.phone(NUMBER), StringIO()
    handset.behave(**habit)
    monkeypatch.setattr(install, "running", list)
    monkeypatch.setattr(diagnosis, "accounts", list)
    monkeypatch.setattr(trial_page, "sleep", while_it_waits)
    monkeypatch.setattr(trial_senders, "sleep", while_it_waits)

    with pytest.raises(CommandError, match="Not ready"):
        call_command("doctor", "--to", "(859) 555-0101", stdout=out)

    assert said in out.getvalue().partition("Test page")[2]
    (page,) = Notification.objects.filter(kind="page")
    assert (page.mode, page.deliveries.count(), Contact.objects.count()) == ("drill", 1, 0)
    assert page.state in ("acknowledged", "cancelled")
