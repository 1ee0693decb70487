"""What people are told."""

import json
import re
import zipfile
from datetime import timedelta

import pytest
from django.core.management import CommandError, call_command
from django.utils import timezone

from notifications.content.segments import count_segments
from notifications.content.sentences import each_sentence, whole_sentences
from notifications.models import Notification
from tests.support.alerts import NORTH_KENTON, feature
from tests.support.factories import make_contact
from warning.weather.alerts.codes import EVENTS, TESTS
from warning.weather.alerts.readers import read_alerts
from warning.weather.alerts.standards import name_key, standards
from warning.weather.models import AlertRecord, WeatherEvent
from warning.weather.words import prose

STORM = {
    "event": "Severe Thunderstorm Warning",
    "vtec": "O.NEW.KILN.SV.W.0001",
    "area": NORTH_KENTON,
}
TAGS = {"maxWindGust": ["70 MPH"], "maxHailSize": ["Up to .75"]}
WATCH_FIRST = (
    "A Tornado Watch remains in effect until 800 PM EST for\nKentucky.\n\nSAFETY MESSAGE..."
    "\n\nLarge hail is likely...so get out of boats. To report damage, go to weather.gov/iln."
)


@pytest.fixture
def home(kenton):
    points = {"sms": "+19075550100", "voice": "+19075550100", "email": "home@example.org"}
    return make_contact(kenton.agency, kind="resident", at=(39.05, -84.53), **points)


def test_a_text_has_the_five_parts_and_links_to_the_whole_which_calls_and_emails_carry(
    kenton, client, phones, home
):
    kenton.alert(
        feature(**STORM, instruction=WATCH_FIRST, parameters=TAGS, description="<b>Ludlow")
    )

    text = phones[home].expect_text(
        "Management: Go indoors now. NWS Severe Thunderstorm Warning for part of Kenton County, "
        "including your address, until ",
        "70 mph wind, 0.75-inch hail. Stay in an interior room",
    )
    assert count_segments(text.body) == 2
    heard = phones[home].expect_call().answer().expect_to_hear("National Weather", "out of boats")
    assert "Watch" not in heard.heard and "weather.gov" not in heard.heard
    phones[home].expect_email("get out of boats", "Ludlow", "/w/")
    link = re.search(r"/w/\d+", text.body)[0]
    assert "&lt;b&gt;Ludlow" in client.get(link).text
    assert "Aviso de tormenta severa" in client.get(f"{link}?lang=es").text


def test_spanish_speakers_get_spanish_and_an_agency_its_own_action(kenton, api_as, phones, home):
    home.language = "es"
    home.save()
    own = {
        "event": "tornado warning",
        "action": "Go to the cellar.",
        "action_es": "Vaya a la bodega.",
    }
    assert api_as(kenton.agency).post("protective-actions/", own).status_code == 201

    kenton.alert(feature(area=NORTH_KENTON))

    text = phones[home].expect_text(": Vaya a la bodega. Aviso de tornado del NWS para parte de")
    assert count_segments(text.body) == 2
    assert kenton.sent(kind="callout").get().text.startswith("Go to the cellar.")


def test_the_weather_services_own_text_for_phones_is_used(kenton, phones, home):
    wea = "NWS: TORNADO WARNING in this area til 9:45 PM EST. Take shelter now. Check media."
    tags = {"CMAMtext": [wea], "tornadoDamageThreat": ["CATASTROPHIC"]}

    kenton.alert(feature(area=NORTH_KENTON, parameters=tags, instruction="Hide! " * 900))

    text = phones[home].expect_text(wea, "Kenton County.", "TORNADO EMERGENCY")
    assert count_segments(text.body) <= 3


def test_a_river_is_named_with_its_start_and_a_distant_end_has_its_date(kenton, phones):
    start, end = (timezone.now() + timedelta(days=days) for days in (2, 9))
    described = (
        "Licking River at Falmouth\n\n* Flood Warning for\nThe Ohio River at Cincinnati\n* From"
    )
    times = {"onset": start.isoformat(), "ends": end.isoformat()}

    kenton.alert(feature("Flood Warning", "O.NEW.KILN.FL.W.0003", description=described, **times))

    start, end = (one.astimezone(kenton.agency.zone) for one in (start, end))
    staff = phones[kenton.first_of("em-staff")]
    staff.expect_text(
        f"from {start:%a} ", f"until {end:%a %b} {end.day}, ", "the Ohio River at Cincinnati."
    )


def test_an_amber_alert_names_the_child_and_the_car(kenton, phones, home):
    kenton.agency.procedure_set.filter(slug="storm-warning").update(when={})
    described = (
        "THE FOLLOWING MESSAGE IS TRANSMITTED AT THE REQUEST OF THE KENTUCKY STATE POLICE.\n\n"
        + "Troopers are investigating, and ask the public to be alert to what follows. " * 4
        + "Ada Moss is 6 years old. She may be in a gray Ford van with plate 555-XKC."
    )

    kenton.alert(feature("Child Abduction Emergency", None, description=described, instruction=""))

    text = phones[home].expect_text("Call 911 if", "Ada Moss is 6 years old.", "plate 555-XKC.")
    assert count_segments(text.body) <= 3


def test_a_tsunamis_advice_is_that_for_its_level(shared):
    path = shared / "samples/alerts/tsunami-ntwc-2025-warning-advisory-oregon-watch.xml"
    warning, advisory, watch = (
        " ".join(prose.advice_in(i)) for i in read_alerts(path.read_bytes())[0].infos[:3]
    )

    assert warning.startswith("Evacuate inland") and warning.endswith("safe to do so.")
    assert advisory.startswith("Move out of the water, off the beach") and advisory in warning
    assert watch == "Prepare to take action and stay alert for further information."


def test_the_table_has_every_event_in_both_languages_briefly():
    assert {name_key(name) for code, name in EVENTS.items() if code not in TESTS} <= set(
        standards()
    )
    for one in standards().values():
        assert len(each_sentence(one.action)[0]) < 50 and len(one.action) < 120, one
        assert len(each_sentence(one.action)) == len(each_sentence(one.action_es)), one


@pytest.mark.parametrize(
    ("text", "kept"),
    [
        ("Leave St. Mary Dr. now. Go north on U.S. 25. Take pets.", "Leave St. Mary Dr. now."),
        ("Go uphill.If you cannot then climb as high as you can", "Go uphill."),
        ("Expect 1.5 inches by 5 p.m. Friday. Stay in.", "Expect 1.5 inches by 5 p.m. Friday."),
        ("", ""),
        (" " * 90, ""),
        ("one endless sentence " * 9, "one endless sentence one endless..."),
    ],
)
def test_a_message_is_shortened_between_sentences(text, kept):
    assert whole_sentences(text, 40) == kept


def test_a_past_winter_is_rehearsed_from_an_archive_and_nothing_is_kept(
    kenton, clock, home, tmp_path, capsys
):
    clock.set(timezone.now().astimezone(kenton.agency.zone).replace(hour=2) - timedelta(days=300))
    with zipfile.ZipFile(tmp_path / "past.zip", "w") as archive:
        for vtec in ("O.NEW.KILN.TO.W.0001", "O.CON.KILN.TO.W.0001", "O.CAN.KILN.TO.W.0001"):
            archive.writestr(f"{vtec}.json", json.dumps(feature(vtec=vtec, area=NORTH_KENTON)))
            clock.set(timezone.now() + timedelta(minutes=5))
        archive.writestr("notes.txt", "Not an alert")
    clock.set(timezone.now() + timedelta(days=300))
    capsys.readouterr()

    call_command("rehearse", tmp_path / "past.zip", "--json", agency="kenton")

    report = json.loads(capsys.readouterr().out)
    (event,) = report["events"]
    (callout,) = (step for step in event["steps"] if "call-out" in step["step"])
    assert (event["messages"], callout["people"], len(report["unreadable"])) == (3, 1, 1)
    assert event["woken"] == event["people"] > 1 and "Take cover" in callout["texts"]["en"]
    assert event["steps"][-1]["what"] == "It was cancelled."
    assert not any(model.objects.exists() for model in (Notification, WeatherEvent, AlertRecord))
    with pytest.raises(CommandError, match="no file or folder"):
        call_command("rehearse", tmp_path / "none", agency="kenton")


@pytest.mark.parametrize(
    ("when", "complaint"),
    [
        ({"event": "Tornado"}, "“Tornado Warning”, “Tornado Watch”"),
        ({"any": [{"event": {"not": "Flash Flod Warning"}}]}, "“Flash Flood Warning”"),
        ({"level": "warnings"}, "“warning”"),
        ({"counties": "Kenton"}, "“Kenton County”"),
        ({"event": "Tornado Warning", "level": "watch"}, "can never match"),
        ({"event": ["*flood*", "Tornado Watch"], "cities": "Ludlow"}, ""),
    ],
)
def test_a_condition_that_can_never_match_is_refused(kenton, api_as, when, complaint):
    step = {"name": "Look", "section": "1", "action": "task", "params": {"script": "Look."}}
    body = {"slug": "new", "name": "New", "trigger": "weather", "when": when, "steps": [step]}

    answer = api_as(kenton.agency).post("procedures/", body)

    assert answer.status_code == (400 if complaint else 201) and complaint in str(answer.data)
