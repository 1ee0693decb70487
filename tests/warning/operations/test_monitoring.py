from datetime import timedelta

import pytest
from django.utils import timezone
from prometheus_client.parser import text_string_to_metric_families

from notifications.models import Mark
from notifications.workers.heartbeats import beat
from tests.support.factories import make_contact
from tests.support.stubs import web_stub
from warning.operations import heartbeat

pytestmark = pytest.mark.outbox_only


def test_metrics_need_the_operators_token(client, api, settings):
    assert client.get("/metrics", headers={"Authorization": "Bearer "}).status_code == 404
    settings.METRICS_TOKEN = "operators"
    assert client.get("/metrics").status_code == api.get("/metrics").status_code == 401


def test_metrics_tell_of_waits_answers_failures_and_the_feed(
    agency, desk, phones, clock, client, settings
):
    settings.METRICS_TOKEN, settings.NWS_USER_AGENT = "operators", "ops@example.org"
    Mark.put("nws:heard")
    quick, landline, waiting = (make_contact(agency, sms=f"+1859555010{n}") for n in range(3))
    phones[landline].behave(sms_error=30006)
    desk.page(quick), desk.page(landline), desk.page(quick, mode="drill").post("cancel")
    text = phones[quick].expect_text()
    clock.advance(seconds=40)
    text.reply(f"ack {text.code}")
    desk.page(waiting)
    clock.set(timezone.now() + timedelta(seconds=7))
    beat("clock")

    response = client.get("/metrics", headers={"Authorization": "Bearer operators"})

    read = {
        (sample.name.removeprefix("warningpoint_"), *sample.labels.values()): sample.value
        for family in text_string_to_metric_families(response.text)
        for sample in family.samples
    }
    assert read["oldest_due_delivery_seconds", "page"] == pytest.approx(7)
    assert read["oldest_due_delivery_seconds", "bulk"] == 0
    assert read["acknowledge_seconds", "river", "95"] == pytest.approx(40)
    assert read["failed_deliveries", "sms", "30006"] == 1
    assert read["pages", "river", "acknowledged"] == 1 and read["pages", "river", "cancelled"] == 0
    assert read[("feed_age_seconds",)] == pytest.approx(47)
    assert (read["alive", "clock"], read["alive", "page"]) == (1, 0)
    assert ("backup_age_seconds",) not in read and "555" not in response.text


@pytest.fixture
def watched(settings):
    with web_stub() as ourselves, web_stub() as monitor:
        settings.PUBLIC_URL, settings.HEARTBEAT_URL = ourselves.url, f"{monitor.url}/ping/secret"
        ourselves.answer, monitor.answer = (200, {"database": True, "page": True}), (200, b"")
        yield ourselves, monitor


@pytest.mark.parametrize(
    ("answer", "why"),
    [
        ((503, {"database": True, "page": False}), "not running: page"),
        ((502, b"Bad gateway"), "answers 502"),
        ((200, b"<h1>Welcome to your web server</h1>"), "not as Warning Point does"),
        ((200, {}), "not as Warning Point does"),
        (None, "cannot be reached"),
    ],
)
def test_the_heartbeat_stops_when_we_are_unwell(db, watched, caplog, answer, why):
    ourselves, monitor = watched
    heartbeat.send()
    assert [asked.path for asked in monitor.asked] == ["/ping/secret"]

    ourselves.answer = answer
    heartbeat.send()

    assert len(monitor.asked) == 1 and why in caplog.text


def test_the_heartbeat_stops_when_a_page_is_stuck(agency, desk, clock, watched):
    desk.page(make_contact(agency), within=900)
    clock.set(timezone.now() + timedelta(minutes=6))

    heartbeat.send()

    assert watched[1].asked == []


def test_a_monitor_that_refuses_is_logged_without_its_address(db, watched, caplog):
    watched[1].answer = (404, b"")

    heartbeat.send()

    assert Mark.read(heartbeat.SENT) is None
    assert "not taken" in caplog.text and "secret" not in caplog.text


def test_an_alarm_about_sending_withholds_the_heartbeat_and_shows_in_metrics(
    agency, desk, clock, sandbox, watched, client, settings
):
    settings.METRICS_TOKEN, sandbox.carrier.down = "secret", 401
    desk.page(make_contact(agency)).get()

    heartbeat.send()
    shown = client.get("/metrics", headers={"Authorization": "Bearer secret"}).text

    assert watched[1].asked == []
    assert 'warningpoint_alarms_standing{agency="river",code="route-failing"} 1.0' in shown
    sandbox.carrier.down = None
    clock.advance(seconds=10)
    heartbeat.send()
    assert watched[1].asked
