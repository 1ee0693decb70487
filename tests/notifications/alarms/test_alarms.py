"""What raises an alarm, who hears of it, and what clears it."""

from collections import namedtuple
from datetime import timedelta

import pytest
from django.utils import timezone

from directory.base.scheduled_jobs import JOBS, ScheduledJob
from notifications.alarms import disk, watchdog
from notifications.models import Alarm
from notifications.outbox.claim import claim
from notifications.workers import heartbeats, scheduler
from tests.support.factories import make_contact, new_number
from tests.support.outbox import standing_alarms, to, wait_closely
from tests.support.town import TOWN, residents
from warning.site.demo_environment import free_port

pytestmark = pytest.mark.slow


@pytest.mark.parametrize("status", [401, 503])
def test_an_idle_install_finds_a_dead_account_and_sends_nothing_to_do_so(
    api, other_agency, api_as, clock, sandbox, status
):
    wait_closely(clock, 2)
    sandbox.carrier.down = status
    wait_closely(clock, 30)

    for client in (api, api_as(other_agency)):
        assert list(standing_alarms(client)) == ["route-failing"]
    sandbox.carrier.down = None
    wait_closely(clock, 6)
    (alarm,) = api.get("alarms/").json()["results"]
    assert alarm["cleared_at"] and "doctor" in alarm["advice"]
    assert sandbox.messages == sandbox.calls == []


def test_an_alarm_goes_by_what_works_once_and_what_waited_says_so(
    api, clock, sandbox, phones, chief
):
    sandbox.carrier.down = 503
    wait_closely(clock, 40)
    phones[chief].expect_email("Texts and calls from the main account are failing", "radio")
    clock.set(timezone.now() + timedelta(minutes=40))
    wait_closely(clock, 4)
    clock.set(timezone.now() + timedelta(minutes=40))
    wait_closely(clock, 4)
    phones[chief].expect_nothing()

    sandbox.carrier.down = None
    wait_closely(clock, 12)

    phones[chief].expect_text("delayed, so it may be over", "are failing")
    assert Alarm.objects.count() == 1 and standing_alarms(api) == {}


def test_a_blip_raises_nothing(agency, desk, clock, sandbox):
    sandbox.carrier.down = 503
    desk.page(make_contact(agency))
    wait_closely(clock, 2)
    sandbox.carrier.down = None

    wait_closely(clock, 20)

    assert not Alarm.objects.exists() and len(sandbox.messages) == 1


@pytest.mark.parametrize("mode", ["live", "drill"])
def test_a_live_page_that_no_worker_takes_raises_one_until_it_goes(agency, api, desk, clock, mode):
    page = desk.page(make_contact(agency), mode=mode)
    clock.set(timezone.now() + timedelta(seconds=27))

    found = standing_alarms(api)

    assert list(found) == (["page-not-sent"] if mode == "live" else [])
    assert all(alarm["notification"] == page.id for alarm in found.values())
    clock.advance(seconds=4)
    assert standing_alarms(api) == {}


def test_an_unanswered_page_stands_until_someone_takes_it(agency, api, desk, clock, phones, chief):
    officer = make_contact(agency)
    desk.page(officer, within=10)
    wait_closely(clock, 14)
    assert list(standing_alarms(api)) == ["page-unanswered"]
    phones[chief].expect_text("UNANSWERED")
    phones[chief].expect_no_text()

    phones[officer].text("ack")
    wait_closely(clock, 4)

    assert standing_alarms(api) == {}


def test_a_notice_that_reaches_nobody_stands_until_a_person_has_seen_it(
    agency, api, api_as, desk, clock, phones, chief
):
    lost = make_contact(agency, email="gone@example.org")
    phones.sandbox.carrier.refused_emails.add("gone@example.org")
    desk.send(to=to(lost), channels=["email"])
    wait_closely(clock, 4)
    phones[chief].expect_text("reached nobody")
    path = f"alarms/{standing_alarms(api)['reached-nobody']['id']}/acknowledge/"

    assert api_as(agency, "viewer").post(path).status_code == 403
    assert desk.api.post(path).json()["cleared_at"]
    clock.advance(hours=3)
    assert Alarm.objects.count() == 1


def test_another_agency_sees_none_of_it(agency, other_agency, api_as, desk, clock):
    desk.page(make_contact(agency), within=2)
    wait_closely(clock, 6)
    theirs, pk = api_as(other_agency), Alarm.objects.get().pk

    assert standing_alarms(theirs) == {}
    assert theirs.post(f"alarms/{pk}/acknowledge/").status_code == 404


def test_a_call_out_of_which_most_attempts_fail(agency, api, desk, clock, phones):
    for n, home in enumerate(residents(agency, 12)):
        phones[home].behave(sms_error=30003 if n % 4 else None)
    desk.send(to={"area": TOWN})

    wait_closely(clock, 4)

    assert list(standing_alarms(api)) == ["send-failing"]


def test_a_call_out_that_will_expire_unsent_is_foreseen_and_a_resend_clears_it(
    agency, api, desk, clock, settings
):
    settings.TWILIO_ACCOUNTS[0]["sms_per_second"] = 0.2
    residents(agency, 20)
    sent = desk.send(to={"area": TOWN}, expires_in=30)

    wait_closely(clock, 2)
    assert "will expire" in standing_alarms(api)["expiring-unsent"]["text"]
    clock.advance(seconds=40)
    assert "having reached 6 of 20" in standing_alarms(api)["expiring-unsent"]["text"]

    settings.TWILIO_ACCOUNTS[0]["sms_per_second"] = 100
    sent.post("resend")
    wait_closely(clock, 6)
    assert standing_alarms(api) == {} and Alarm.objects.count() == 1


def test_a_notice_that_expires_in_the_hands_of_a_dead_worker(agency, api, desk, clock, settings):
    settings.PROVIDER_TIMEOUT = 30
    desk.send(to=to(make_contact(agency, "Ann", sms=new_number())), expires_in=4)
    assert claim("page").jobs

    wait_closely(clock, 10)
    assert "as far as we can tell" in standing_alarms(api)["reached-nobody"]["text"]


def test_a_call_out_that_has_time_enough_raises_nothing(agency, desk, clock, settings):
    settings.TWILIO_ACCOUNTS[0]["sms_per_second"] = 0.5
    residents(agency, 10)
    sent = desk.send(to={"area": TOWN}, expires_in=24)

    wait_closely(clock, 30)

    assert sent.counts["reached"] == 10 and not Alarm.objects.exists()


def test_a_silent_worker(api, clock):
    for _ in range(7):
        for part in ("clock", "page", "chores"):
            heartbeats.beat(part)
        clock.advance(seconds=5)
    assert "the bulk worker" in standing_alarms(api)["part-silent"]["text"]

    for part in heartbeats.PARTS:
        heartbeats.beat(part)
    watchdog.review()
    assert standing_alarms(api) == {}


def test_a_job_that_fails(api, clock, monkeypatch):
    def count_sheep():
        raise ValueError

    monkeypatch.setitem(JOBS, "sheep", ScheduledJob(count_sheep, 60, False))

    with pytest.raises(ValueError):
        scheduler.run_job("sheep")

    assert "count sheep" in standing_alarms(api)["fault"]["text"]


def test_a_full_disk_gives_up_its_reserve(api, clock, monkeypatch, settings, tmp_path):
    settings.WARNINGPOINT_HOME, usage = tmp_path, namedtuple("usage", "total free")
    monkeypatch.setattr(disk.shutil, "disk_usage", lambda _: usage(10**8, 10**8))
    disk.keep_reserve()
    assert (tmp_path / "reserve").stat().st_size > 10**6

    monkeypatch.setattr(disk.shutil, "disk_usage", lambda _: usage(10**8, 0))
    disk.keep_reserve()

    assert not (tmp_path / "reserve").exists() and "disk-low" in standing_alarms(api)


def test_a_cause_that_flaps_is_one_alarm(agency, api, desk, clock, sandbox):
    for _ in range(3):
        sandbox.carrier.fail_next(1, status=401)
        desk.send(to=to(make_contact(agency, sms=new_number())))
        wait_closely(clock, 4)

    assert Alarm.objects.count() == 1 and standing_alarms(api) == {}


def test_one_that_comes_back_and_lasts_sounds_and_is_told_again(
    agency, api, desk, clock, sandbox, phones, chief
):
    sandbox.carrier.fail_next(1, status=401)
    desk.send(to=to(make_contact(agency))).get()
    desk.api.post(f"alarms/{Alarm.objects.get().pk}/acknowledge/")
    wait_closely(clock, 6)
    phones[chief].expect_email("are failing")

    sandbox.carrier.down = 401
    desk.send(to=to(make_contact(agency)))
    wait_closely(clock, 22)

    assert standing_alarms(api)["route-failing"]["acknowledged_at"] is None
    phones[chief].expect_email("are failing")


def test_word_of_an_unanswered_page_is_withdrawn_once_it_is_taken(
    agency, desk, clock, sandbox, chief
):
    officer, sandbox.carrier.down = make_contact(agency), 503
    page = desk.page(officer, within=2)
    wait_closely(clock, 4)
    page.post("answer", {"contact": officer.pk, "answer": "acknowledged"})

    sandbox.carrier.down = None
    wait_closely(clock, 8)

    assert not any("UNANSWERED" in text.body for text in sandbox.messages)


def test_landlines_whose_calls_are_to_come_and_a_busy_line_raise_nothing(
    agency, desk, clock, phones, settings
):
    settings.TWILIO_ACCOUNTS[0]["calls_per_second"] = 1
    for n, home in enumerate(residents(agency, 10)):
        phones[home].behave(sms_error=30006 if n % 3 else None, calls="answer", keys="1")
    phones[busy := make_contact(agency, voice=new_number())].behave(calls="busy")
    desk.page(busy, channels=["voice"])
    desk.send(to={"area": TOWN}, channels=["sms", "voice"])

    wait_closely(clock, 30)

    assert not Alarm.objects.exists()


def test_a_dead_mail_server_is_an_alarm_though_the_backup_has_taken_over(
    api, agency, clock, phones, settings
):
    settings.EMAIL_ROUTES = [*settings.EMAIL_ROUTES] * 2
    officer = make_contact(agency, email="officer@example.org")
    wait_closely(clock, 2)  # Both pass their check, and are not due another for minutes.
    settings.EMAIL_ROUTES[0] = f"smtp://127.0.0.1:{free_port()}"

    body = {"mode": "live", "text": "Spill", "channels": ["email"], "to": to(officer)}
    assert api.post("notifications/", body).status_code == 201
    wait_closely(clock, 30)

    phones[officer].expect_email("Spill")
    assert list(standing_alarms(api)) == ["route-failing"]
