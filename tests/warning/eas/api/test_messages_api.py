import csv
import io
from datetime import UTC, datetime

import time_machine

from directory.sites.models import Station
from notifications.models import Notification
from tests.support.eas import EXAMPLE, decoded
from warning.eas.models import EventCode, Line, Message

REFUSALS = [
    ({"mode": None}, "mode", "required"),
    ({"mode": "test"}, "mode", "not a valid choice"),
    ({"notifier": "STARCOEM"}, "notifier", "not a listed notifier"),
    *(({"event": code}, "event", "national") for code in ("EAN", "EAT", "NIC", "NPT")),
    ({"mode": "drill", "event": "EAN"}, "event", "national"),
    ({"event": "TSW"}, "event", "not on this area's list"),
    ({"event": "ZZZ"}, "event", "FCC"),
    ({"event": "DMO"}, "event", "drill"),
    ({"originator": "PEP"}, "originator", "national"),
    ({"originator": "WXR"}, "originator", "originates as CIV"),
    ({"locations": []}, "locations", "at least one"),
    ({"locations": ["039063"]}, "locations", "does not serve 039063"),
    *(({"locations": [c]}, "locations", "Not in") for c in ("018003", "000000", "39003", "x39003")),
    *(({"valid_minutes": n}, "valid_minutes", "15, 30") for n in (0, -15, 20, 75, 6000)),
    ({"text": " ... "}, "text", "Say what"),
    ({"text": "x" * 1600}, "text", "characters over 1,800"),
    ({"wea_short": "x" * 91}, "wea_short", "90"),
    ({"location": ["039003"]}, "location", "Unknown field"),
]


def test_a_fresh_install_makes_the_message_and_says_that_it_reached_nobody(fresh_lima):
    with time_machine.travel(datetime(2027, 1, 1, 2, 5, tzinfo=UTC)):
        message = fresh_lima.send()

    assert message.header == "ZCZC-CIV-HMW-039003+0100-0010205-ALLECOEM-"
    assert decoded(message.get("audio.wav").content) == [message.header, "NNNN"]
    assert b"<value>HMW</value>" in message.get("cap.xml").content
    assert message.state == "undelivered"
    assert "WIMT-FM: it has no EAS line" in message.problem
    assert "WKXA-FM: it has no EAS line" in message.problem
    assert [item["kind"] for item in fresh_lima.waiting()] == ["undelivered"]
    codes = [finding["code"] for finding in fresh_lima.findings()]
    assert (codes.count("eas-line-missing"), codes.count("eas-undelivered")) == (2, 1)

    message.post("handled", note="Read to WIMT by phone.")
    assert fresh_lima.waiting() == []


def test_what_the_plan_forbids_is_refused_by_name_and_nothing_is_kept(quiet_lima):
    EventCode.objects.create(agency=quiet_lima.agency, code="ZZZ", name="Made up")
    for changes, field, words in REFUSALS:
        response = quiet_lima.request(**changes)
        assert response.status_code == 400, changes
        assert words in str(response.json()[field]), changes

    assert (Message.objects.count(), Notification.objects.count()) == (0, 0)


def test_a_notifier_may_name_part_of_its_county_or_the_whole_area(fresh_lima):
    part = fresh_lima.send(locations=["139003", "139003"], valid_minutes=90)
    whole = fresh_lima.send(locations=fresh_lima.agency.same_codes)
    weather = fresh_lima.send(notifier="NWS/KILN", event="TOR", locations=["039011", "039107"])

    assert "-139003+0130-" in part.header
    assert part.get().json()["area"] == "Northwest Allen County"
    assert whole.header.count("-039") == 8
    assert weather.header.startswith("ZCZC-WXR-TOR-039011-039107+")


def test_the_plans_two_sentences_are_said_once_even_if_the_sender_types_them(quiet_lima):
    script = quiet_lima.send().script

    assert script == (
        "WE INTERRUPT THIS PROGRAM TO ACTIVATE THE EMERGENCY ALERT SYSTEM. Chlorine leak in south "
        "Lima. Stay indoors. THIS CONCLUDES THIS EMERGENCY ALERT SYSTEM MESSAGE."
    )
    assert quiet_lima.send(text=script).script == script


def test_a_preview_and_a_repeated_request_send_nothing_more(quiet_lima):
    api, key = quiet_lima.api, {"Idempotency-Key": "one"}

    preview = api.post("eas-messages/preview/", EXAMPLE)
    answers = [api.post("eas-messages/", EXAMPLE, headers=key).status_code for _ in range(2)]

    assert preview.data["script"].startswith("WE INTERRUPT")
    assert (answers, Message.objects.count()) == ([201, 200], 1)


def test_files_need_a_token_of_the_agency_and_are_never_shown_inline(quiet_lima, api, client):
    path = f"/api/v1/eas-messages/{quiet_lima.send().id}/"

    for name, kind in (("audio.wav", "audio/wav"), ("cap.xml", "application/cap+xml")):
        ours = quiet_lima.api.get(path + name, headers={"Accept": kind})
        assert ours["Content-Type"].startswith(kind)
        assert ours["Content-Disposition"].startswith("attachment")
        assert (client.get(path + name).status_code, api.get(path + name).status_code) == (401, 404)


def test_a_viewer_cannot_send_and_an_agency_without_a_plan_is_told_so(quiet_lima, api):
    assert quiet_lima.request(quiet_lima.api_as(quiet_lima.agency, "viewer")).status_code == 403
    assert "has no EAS plan" in str(quiet_lima.request(api).data)


def test_an_eas_line_must_be_a_primarys_and_a_number_of_its_own(quiet_lima):
    def add(station, number):
        return quiet_lima.api.post("eas-lines/", {"station": station, "number": number})

    assert "needs a number of its own" in str(add("wimt-fm", "(419) 223-2060").data)
    assert "Only an LP-1 or LP-2" in str(add("wert-am", "(419) 555-0150").data)
    assert add("wimt-fm", "(419) 555-0150").status_code == 201
    assert "already has" in str(add("wimt-fm", "(419) 555-0151").data)
    assert Line.objects.get().number == "+14195550150"


def test_the_log_keeps_a_formula_as_text_and_can_be_narrowed(fresh_lima):
    fresh_lima.send().post("relay", station="wert-am")
    fresh_lima.api.post("eas-tests/", {"station": "wert-am", "event": "RWT", "notes": "=1+1"})

    def log(query):
        body = fresh_lima.api.get(f"eas-log.csv?{query}").content.decode("utf-8-sig")
        return list(csv.DictReader(io.StringIO(body)))

    rows = [(row["event"], row["status"], row["notes"]) for row in log("station=wert-am")]
    assert rows == [("HMW", "aired", ""), ("RWT", "aired", "'=1+1")]
    assert (len(log("")), log("until=2020-01-01")) == (45, [])


def test_a_stations_own_user_reports_for_that_station_alone(quiet_lima):
    message, own = quiet_lima.send(), quiet_lima.api_as(quiet_lima.agency, "viewer", "wert")
    members = quiet_lima.agency.membership_set.filter(user__username="wert")
    members.update(contact=Station.objects.get(slug="wert-am").contact)

    assert message.post("relay", own, station="wert-am").data["status"] == "aired"
    assert message.post("relay", own, station="wimt-fm").status_code == 403
    assert "at" in message.post("relay", own, station="wert-am", at="2020-01-01T00:00Z").data


def test_admin_pages_show_a_message_without_any_player(quiet_lima, browser_as):
    message, browser = quiet_lima.send(text="<b>Gas</b> leak"), browser_as(quiet_lima.agency)

    page = browser.get(f"/admin/eas/message/{message.id}/change/").content.decode()
    chosen = {"_selected_action": [message.id]}
    audio = browser.post("/admin/eas/message/", chosen | {"action": "audio"})
    browser.post("/admin/eas/message/", chosen | {"action": "handled"})
    assert quiet_lima.waiting() == []
    browser.post("/admin/eas/message/", chosen | {"action": "cancel"})

    assert "&lt;b&gt;Gas" in page
    assert not any(tag in page for tag in ("<audio", "<embed", "<object", ".wav"))
    assert audio["Content-Disposition"].startswith("attachment")
    assert message.state == "cancelled"
    for name in ("areaplan", "eventcode", "rotamonth", "line", "stationtest"):
        assert browser.get(f"/admin/eas/{name}/").status_code == 200
        assert browser.get(f"/admin/eas/{name}/add/").status_code == 200
