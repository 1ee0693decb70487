from io import StringIO

import pytest
from django.core.management import CommandError, call_command

from directory.models import OptOut
from notifications.channels.twilio import diagnosis
from notifications.models import Notification
from tests.support.outbox import OUR_NUMBER, new_sandbox, twilio_account
from warning.operations.doctor import install, trial_page, trial_senders

pytestmark = pytest.mark.outbox_only
MINE, PAGER, SPARE = "+18595550101", "+18885550102", "+18775550103"


@pytest.fixture
def backup(sandbox, settings, clock):
    with new_sandbox(number=SPARE) as backup:
        first = twilio_account(sandbox, number="55501", page_number=PAGER, voice_number=OUR_NUMBER)
        settings.TWILIO_ACCOUNTS = [first, twilio_account(backup, number=SPARE)]
        clock.sandboxes.append(backup)
        for carrier in (sandbox, backup):
            carrier.phone(MINE).behave(calls="answer")
        yield backup


@pytest.fixture
def doctor(agency, clock, monkeypatch):
    """Runs it, and returns its lines about the senders."""
    monkeypatch.setattr(install, "running", list)
    monkeypatch.setattr(diagnosis, "accounts", list)
    monkeypatch.setattr(trial_page, "page", lambda *_: [])
    monkeypatch.setattr(trial_senders, "sleep", lambda _: clock.advance(seconds=5))

    def doctor(to=MINE, *more):
        out = StringIO()
        with pytest.raises(CommandError, match="Not ready"):
            call_command("doctor", "--to", to, *more, stdout=out)
        clock.advance(minutes=10)  # Time for any retry to show itself.
        return [line.strip() for line in out.getvalue().split("Each sender\n")[1].splitlines()]

    return doctor


def levels(lines):
    return [line.split()[0] for line in lines]


def test_every_sender_of_every_account_texts_or_calls_once(doctor, sandbox, backup):
    assert levels(doctor()) == ["ok"] * 6

    assert [text.sender for text in sandbox.messages] == [PAGER, "55501"]
    assert [call.sender for call in sandbox.calls] == [PAGER, OUR_NUMBER]
    assert [one.sender for one in (*backup.messages, *backup.calls)] == [SPARE, SPARE]
    assert "DRILL" in backup.messages[0].body and "Test 3 of 6" in backup.messages[0].body
    assert "Test 6 of 6" in backup.phone(MINE).calls[0].heard
    assert not Notification.objects.exists()


@pytest.mark.parametrize("when", ["create", "callback"])
def test_a_broken_backup_fails_and_nothing_covers_for_it(doctor, sandbox, backup, when):
    backup.phone(MINE).behave(sms_error=30032, sms_error_at=when, calls="failed")

    lines = doctor()

    assert levels(lines) == ["ok", "ok", "FAIL", "ok", "ok", "FAIL"]
    assert SPARE in lines[2] and "backup" in lines[2] and "not verified" in lines[2]
    assert (len(sandbox.messages), len(sandbox.calls), len(backup.calls)) == (2, 2, 1)


def test_what_proves_nothing_is_a_warning(doctor, sandbox):
    sandbox.carrier.receipts = "none"
    sandbox.phone(MINE).behave(calls="ring")

    text, call = doctor(MINE, "--wait", "10")

    assert levels([text, call]) == ["warn", "warn"] and "no receipt" in text
    assert [one.status for one in sandbox.calls] == ["canceled"]


def test_a_landline_does_not_fail_the_texting_sender(doctor, sandbox):
    sandbox.phone(MINE).behave(sms_error=30006, calls="answer")
    assert levels(doctor()) == ["warn", "ok"]


def test_an_address_that_opted_out_is_not_texted(doctor, other_agency, sandbox, backup):
    OptOut.objects.create(agency=other_agency, channel="sms", address=MINE)

    lines = doctor()

    assert sandbox.messages == backup.messages == []
    assert levels(lines) == ["warn"] * 3 + ["ok"] * 3 and "opted out" in lines[0]


def test_each_email_route_is_tried(doctor, sandbox, settings):
    settings.EMAIL_ROUTES = ["anymail://mailgun", *settings.EMAIL_ROUTES]

    assert levels(doctor("pat@example.org")) == ["FAIL", "ok"]
    (email,) = sandbox.mailbox("pat@example.org")
    assert "Test 2 of 2" in email["Subject"]
