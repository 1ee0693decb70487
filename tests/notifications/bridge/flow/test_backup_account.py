import pytest

from notifications.models import Recording
from notifications.sandbox.server import Sandbox
from tests.support.outbox import through_django, twilio_account
from tests.support.phones import Phones

BACKUP = {"sid": "AC" + "1" * 32, "token": "backup-token", "number": "+18005550101"}


@pytest.fixture
def backup(settings, clock):
    """The phones, as the second Twilio account reaches them."""
    with Sandbox(
        account_sid=BACKUP["sid"],
        auth_token=BACKUP["token"],
        number=BACKUP["number"],
        public_url=settings.PUBLIC_URL,
        transport=through_django,
    ) as second:
        clock.sandboxes.append(second)
        settings.TWILIO_ACCOUNTS.append(twilio_account(second, **BACKUP))
        yield Phones(second, clock.settle)


def test_a_whole_bridge_runs_on_the_backup_account(activate, stations, official, sandbox, backup):
    sandbox.carrier.fail_next(1000, status=401, code=20003)
    bridge = activate()
    bridge.phones = backup
    bridge.rounds()
    calls, speaker = bridge.ready(*stations), bridge.join(official)

    bridge.speak(speaker, "Move to high ground now.")

    for call in calls:
        call.expect_to_hear("One. Move to high ground now.")
    assert (bridge.state, bridge.counts["heard"]) == ("completed", 3)
    assert bridge.recording == Recording.objects.get().url


def test_an_official_called_through_the_other_account_is_called_again_through_the_rooms(
    activate, stations, official, sandbox, backup
):
    bridge = activate()
    [call] = bridge.ready(stations[0])
    sandbox.carrier.fail_next(1, status=429)
    bridge.join(official).hang_up()
    bridge.rounds(3)

    backup[official].expect_call().answer().press("1").expect_to_hear("call you right back")
    bridge.rounds(seconds=8)

    bridge.speak(bridge.join(official), "Move to high ground now.")
    call.expect_to_hear("One. Move to high ground now.")
