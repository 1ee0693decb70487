import json
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer
from types import SimpleNamespace

import pytest

from tests.support.alerts import feature
from tests.support.factories import make_contact
from tests.support.outbox import standing_alarms
from warning.weather.models import AlertRecord
from warning.weather.standing import standing


@pytest.fixture
def nws(settings):
    state = SimpleNamespace(active=[], cancels=[], status=200, cancel_status=0, asked=[])
    state.keep_alives = []

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            state.asked.append((self.path, self.headers["User-Agent"]))
            cancels = "message_type=cancel" in self.path
            features = state.cancels if cancels else state.active
            features = state.keep_alives if "zone=MDC031&status=test" in self.path else features
            self.send_response((cancels and state.cancel_status) or state.status)
            self.end_headers()
            self.wfile.write(json.dumps({"features": features}).encode())

        def log_message(self, *_):
            pass

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        settings.NWS_API_URL = f"http://127.0.0.1:{server.server_port}"
        settings.NWS_USER_AGENT = "Warning Point, ops@example.org"
        yield state
        server.shutdown()


def test_the_feed_is_polled_as_it_asks_and_cancellations_are_fetched(kenton, clock, nws):
    nws.active = [{"properties": None}, feature()]
    clock.run_jobs()
    clock.advance(seconds=29)
    assert nws.asked[0] == ("/alerts/active?area=KY", "Warning Point, ops@example.org")
    assert (len(nws.asked), standing(kenton.agency).count()) == (2, 1)

    nws.cancels = [feature(vtec="O.CAN.KILN.TO.W.0001", messageType="Cancel")]
    clock.advance(seconds=2)

    assert not standing(kenton.agency).exists()
    assert (AlertRecord.objects.count(), kenton.sent().count()) == (2, 1)


def test_a_silent_feed_pages_the_on_call_official_once(kenton, clock, phones, nws):
    nws.status = 503
    clock.run_jobs()
    clock.advance(minutes=4, seconds=50)
    assert not kenton.sent().exists()

    clock.advance(minutes=2)

    phones[kenton.duty_officer].expect_text("NWS feed has been silent")
    assert kenton.sent().filter(kind="page").count() == 1
    assert "silent" in str(kenton.api.get("readiness/").json())


def test_an_agency_with_no_procedure_for_it_is_still_told(agency, clock, phones, nws):
    chief = make_contact(agency, groups=["chiefs"])
    agency.same_codes, agency.fallback_group, nws.status = ["021117"], chief.groups.get(), 503
    agency.save()

    clock.advance(minutes=7)

    phones[chief].expect_text("NWS feed has been silent", "Reply ACK")
    phones[chief].expect_text("NWS feed has been silent", "alarm")
    phones[chief].expect_no_text()


def test_nothing_is_polled_until_a_user_agent_is_set(kenton, clock, nws, settings):
    settings.NWS_USER_AGENT = ""
    clock.run_jobs()
    assert nws.asked == []


def test_an_alert_for_us_that_cannot_be_read_pages_once(kenton, clock, phones, nws):
    nws.active = [feature(sent="now"), feature(sent="now", geocode={"SAME": ["021015"]})]
    clock.advance(seconds=65)

    phones[kenton.duty_officer].expect_text("could not be acted on")
    assert kenton.sent().count() == 1


def test_an_alert_that_meets_a_fault_of_ours_pages(kenton, clock, phones, nws, monkeypatch):
    monkeypatch.setattr("warning.weather.tracking.receiving.track", None)
    nws.active = [feature()]
    clock.advance(seconds=1)
    phones[kenton.duty_officer].expect_text("Tornado Warning", "could not be acted on")


def test_cancellations_that_cannot_be_fetched_page_once(agency, clock, phones, nws):
    chief = make_contact(agency, groups=["chiefs"])
    agency.same_codes, agency.fallback_group = ["021117"], chief.groups.get()
    agency.save()
    nws.cancel_status = 500
    clock.advance(minutes=4)
    phones[chief].expect_nothing()

    clock.advance(minutes=3)

    phones[chief].expect_text("cancellations could not be fetched", "Reply ACK")
    phones[chief].expect_text("cancellations could not be fetched", "alarm")
    phones[chief].expect_no_text()


@pytest.mark.parametrize("keeps_alive", [True, False])
def test_a_feed_with_nothing_new_raises_an_alarm_unless_keep_alives_come(
    kenton, clock, nws, keeps_alive
):
    def keep_alive():
        return feature("Test Message", "", status="Test", geocode={"SAME": ["024031"]})

    nws.keep_alives = [keep_alive()]
    for _ in range(4):
        clock.advance(minutes=10)
        nws.keep_alives = [keep_alive()] if keeps_alive else nws.keep_alives
    assert ("feed-silent" in standing_alarms(kenton.api)) != keeps_alive

    nws.keep_alives = [keep_alive()]
    clock.advance(minutes=1)
    assert standing_alarms(kenton.api) == {}
