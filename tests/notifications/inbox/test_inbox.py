"""What residents send back, and what a dispatcher does about it."""

import csv
from datetime import timedelta
from importlib import import_module

import pytest
from django.apps import apps
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from notifications.content.segments import count_segments
from notifications.content.wording import phrase
from notifications.models import Reply
from tests.support.factories import make_contact
from tests.support.outbox import OUR_NUMBER, Desk, standing_alarms, to
from tests.support.town import TOWN, residents

pytestmark = pytest.mark.outbox_only
PLEA = "Okay, the elevator is out and I'm in a power chair on floor 6"
CHOICES = ["Safe", {"text": "Need a ride", "translations": {"es": "Necesito transporte"}}]


@pytest.fixture
def home(agency):
    where = {"at": (39.01, -84.5), "street": "14 Larkspur Ct", "city": "Erlanger"}
    number = "+18595550161"
    return make_contact(agency, "Ida Moss", kind="resident", sms=number, voice=number, **where)


@pytest.fixture
def evacuation(desk, phones, home):
    sent = desk.send(to={"area": TOWN}, text="Leave now: chlorine leak.")
    phones[home].expect_text("Leave now")
    return sent


def inbox(api, query=""):
    return api.get(f"inbox/{query}").json()["results"]


def doors(api, sent):
    body = b"".join(api.get(f"notifications/{sent.id}/unreached.csv").streaming_content)
    return list(csv.DictReader(body.decode("utf-8-sig").splitlines()))


def test_a_plea_is_not_counted_as_confirmed_and_its_sender_is_told_to_call_911(
    api, phones, home, evacuation
):
    phones[home].text(PLEA)

    phones[home].expect_text("call 911", "may not be read")
    (item,) = inbox(api)
    assert item.items() >= {"from": "+18595550161", "text": PLEA, "kind": "help"}.items()
    assert (item["handled"], item["address"]) == (False, "14 Larkspur Ct")
    assert evacuation.counts["confirmed"] == 0


def test_only_a_plain_confirmation_or_a_keyword_stays_out_and_pleas_come_first(
    agency, api, desk, phones
):
    said = ["Ok", "STOP", "wow", "Where do we go?", "We are out", "HELP", "No podemos salir"]
    people = residents(agency, len(said))
    sent = desk.send(to={"area": TOWN})
    for person, words in zip(people, said, strict=True):
        phones[person].text(words)

    found, path = [], "inbox/?limit=1"
    while path:
        page = api.get(path).json()
        found += [(one["kind"], one["text"]) for one in page["results"]]
        path = page["next"] and page["next"].partition("/api/v1/")[2]
    assert found == [
        ("help", "HELP"),
        ("help", "No podemos salir"),
        ("question", "Where do we go?"),
        ("other", "wow"),
    ]
    assert sent.counts["confirmed"] == 2
    phones[people[-1]].expect_text("llame al 911")


@pytest.mark.parametrize("name", ["plea_heard", "may_not_be_read"])
@pytest.mark.parametrize("language", ["en", "es"])
def test_the_advice_is_one_segment(name, language):
    assert count_segments(phrase(name, language)) == 1


def test_the_advice_is_not_repeated_and_comes_from_the_number_that_they_wrote_to(
    settings, desk, phones, home
):
    settings.TWILIO_ACCOUNTS[0]["page_number"] = "+18005550101"
    desk.send(to={"area": TOWN})
    warning = phones[home].expect_text("Hazmat")
    for words in ("Where do we go?", "Help us", "Please hurry", "Hello?"):
        warning.reply(words)

    for words in ("cannot get to safety", "before a dispatcher"):
        assert phones[home].expect_text(words).message.sender == OUR_NUMBER
    phones[home].expect_no_text()


def test_a_dispatcher_answers_assigns_and_closes(api, phones, home, evacuation):
    phones[home].text(PLEA)
    path = f"inbox/{inbox(api)[0]['id']}/"

    api.post(f"{path}answer/", {"text": "Engine 2 is coming."})
    phones[home].expect_text("River County: Engine 2 is coming.")
    assert api.post(f"{path}assign/", {"to": "Engine 2"}).data["assigned_to"] == "Engine 2"
    assert api.post(f"{path}close/", {"note": "Carried down"}).data["handled"]

    assert inbox(api, "?handled=false") == [] and "Carried down" in evacuation.timeline
    assert not api.post(f"{path}reopen/").data["handled"]


def test_a_viewer_does_nothing_and_another_agency_sees_nothing(
    agency, other_agency, api, api_as, browser_as, phones, home, evacuation
):
    phones[home].text(PLEA)
    pk = inbox(api)[0]["id"]

    assert api_as(agency, "viewer").post(f"inbox/{pk}/close/").status_code == 403
    browser_as(agency, "viewer").post(f"/console/inbox/{pk}/close/")
    assert inbox(api_as(other_agency)) == []
    assert browser_as(other_agency).post(f"/console/inbox/{pk}/close/").status_code == 404
    assert "elevator" not in browser_as(other_agency).get("/console/inbox/").text
    assert not inbox(api)[0]["handled"]


def test_pleas_head_the_door_to_door_list_and_are_on_the_map_until_closed(
    agency, api, browser_as, desk, phones, home
):
    missed = make_contact(agency, "Abe", kind="resident", at=(39, -84.5), street="1 Ash St")
    phones[missed].behave(sms_error=30006)
    sent = desk.send(to={"area": TOWN})
    for words in ("ok", "=my mom is bedridden and we have no car", "back bedroom"):
        phones[home].text(words)

    first, second = doors(api, sent)
    assert (first["status"], first["address"], second["name"]) == (
        "needs help",
        "14 Larkspur Ct",
        "Abe",
    )
    assert "bedridden" in first["reason"] and "back bedroom" in first["reason"]
    progress = f"/console/sent/{sent.id}/progress/"
    assert browser_as(agency).get(progress).json()["pleas"][0][:3] == [
        39.01,
        -84.5,
        "14 Larkspur Ct",
    ]

    browser_as(agency).post(f"/console/inbox/{Reply.objects.latest('pk').pk}/close/")
    assert [door["name"] for door in doors(api, sent)] == ["Abe"]
    assert browser_as(agency).get(progress).json()["pleas"] == []


def test_what_follows_a_plea_is_shown_and_closing_spares_what_was_not_seen(
    agency, api, browser_as, phones, home, evacuation
):
    phones[home].text("We are trapped")
    seen = Reply.objects.get().pk
    phones[home].text("We are out")

    browser_as(agency).post(f"/console/inbox/{seen}/close/")

    assert [one["text"] for one in inbox(api, "?handled=false")] == ["We are out"]


def test_a_plea_beside_a_stop_opts_nobody_out_and_a_dispatcher_can(
    agency, api, browser_as, phones, home, evacuation
):
    phones[home].text("Stop texting me, I'm trapped")
    assert inbox(api)[0]["kind"] == "help" and not api.get("opt-outs/").json()["results"]

    browser_as(agency).post(f"/console/inbox/{inbox(api)[0]['id']}/stop/")

    assert len(api.get("opt-outs/").json()["results"]) == 1
    assert api.post(f"inbox/{inbox(api)[0]['id']}/answer/", {"text": "Hi"}).status_code == 409


def test_a_strangers_plea_goes_to_the_agency_that_is_warning_people(
    other_agency, api, api_as, phones, evacuation
):
    phones["+15135550177"].text("My dad at 9 Elm St can't walk")

    (item,) = inbox(api)
    assert (item["kind"], item["notification"]) == ("help", evacuation.id)
    phones["+15135550177"].expect_text("911").reply("he is safe now")
    assert len(inbox(api)) == 2


def test_staff_who_cannot_come_to_a_meeting_are_in_no_danger(agency, api, desk, phones):
    officer = make_contact(agency)
    desk.send(to=to(officer), text="Meeting at 3")
    phones[officer].expect_text("Meeting").reply("Can't make it, I have no car")

    assert inbox(api)[0]["kind"] == "other"
    phones[officer].expect_no_text()


def test_a_plea_that_nobody_attends_to_wakes_the_fallback_group(
    api, clock, phones, chief, home, evacuation
):
    phones[home].text(PLEA)
    clock.advance(minutes=2)
    assert standing_alarms(api) == {}
    clock.advance(minutes=1)
    assert list(standing_alarms(api)) == ["plea-waiting"]
    phones[chief].expect_text("asked for help")

    api.post(f"inbox/{inbox(api)[0]['id']}/assign/", {"to": "Engine 2"})
    clock.advance(seconds=11)
    assert standing_alarms(api) == {}


def test_a_call_has_a_key_for_help(api, clock, desk, phones, home):
    sent = desk.send(to={"area": TOWN}, channels=["voice"])

    call = phones[home].expect_call().answer()
    clock.advance(seconds=15)
    call.expect_to_hear("If you need help, press 0").press("0").expect_to_hear("call 9 1 1")
    phones[home].dial().expect_to_hear("press 0").press("0").expect_to_hear("call 9 1 1")

    assert [one["kind"] for one in inbox(api)] == ["help"]
    assert (sent.counts["confirmed"], sent.counts["reached"]) == (0, 1)


def test_a_routine_call_has_none(agency, clock, desk, phones):
    (home,) = residents(agency, 1, routine_opt_in=True, voice="+18595550162")
    desk.send(to={"area": TOWN}, channels=["voice"], category="routine")

    call = phones[home].expect_call().answer()
    clock.advance(seconds=15)

    assert "need help" not in call.expect_to_hear("Press 1").heard


def test_numbered_answers_are_counted_from_texts_keys_and_links(
    agency, api, client, clock, desk, phones
):
    texter, changer, rider, wordy = residents(agency, 4)
    (caller,) = residents(agency, 1, voice="+18595550163", language="es")
    (reader,) = residents(agency, 1, email="ida@example.org")
    spanish = {"translations": {"es": "¿Está a salvo?"}, "channels": ["sms", "voice", "email"]}
    sent = desk.send(to={"area": TOWN}, text="Are you safe?", choices=CHOICES, **spanish)

    phones[texter].expect_text("1 = Safe, 2 = Need a ride").reply("1")
    for words in ("2", "Safe, thanks"):
        phones[changer].text(words)
    phones[rider].text("2, three of us")
    phones[wordy].text("1 of us is trapped")
    call = phones[caller].expect_call().answer()
    clock.advance(seconds=15)
    call.expect_to_hear("Necesito transporte, oprima 2").press("2")
    link = phones[reader].expect_email("your answer").get_content().split("/answer/")[1].split()[0]
    assert "I need help" in client.get(f"/answer/{link}").text
    client.post(f"/answer/{link}", {"answer": "1"})

    counted = [(one["text"], one["help"], one["count"]) for one in sent.choices]
    assert counted == [("Safe", False, 3), ("Need a ride", True, 2)]
    assert [one["kind"] for one in inbox(api)] == ["help"] * 4 + ["other"]


@pytest.mark.parametrize(
    "fields",
    [
        {"choices": ["x"] * 8},
        {"choices": [""]},
        {"choices": CHOICES, "ack": {}},
        {"choices": CHOICES, "text": "x" * 1390},
    ],
)
def test_answers_that_cannot_be_sent_are_refused(desk, home, fields):
    assert desk.request(to=to(home), **fields).status_code == 400


def test_thousands_of_replies_cost_a_screen_no_more_queries_and_hide_no_plea(
    agency, browser_as, phones, home, evacuation
):
    browser = browser_as(agency)

    def queries_with(count):
        known = {"agency": agency, "notification_id": evacuation.id, "received_at": timezone.now()}
        Reply.objects.bulk_create(
            Reply(
                provider_id=f"{count}-{n}",
                sender=f"{count}-{n}",
                body="Shelter?",
                kind="question",
                **known,
            )
            for n in range(count)
        )
        with CaptureQueriesContext(connection) as queries:
            shown = browser.get("/console/inbox/", headers={"HX-Request": "true"}).text
        return len(queries), shown

    few, _ = queries_with(30)
    phones[home].text(PLEA)
    many, shown = queries_with(2000)
    assert many == few and shown.count("<article") == 25
    assert "elevator" in shown.split("<article")[1]

    newest = Reply.objects.latest("pk").pk
    browser.post(f"/console/inbox/close-all/{newest}/", {"q": "e"})
    assert [one.body for one in Reply.objects.filter(handled_at=None)] == [PLEA]


def test_an_upgrade_puts_the_last_weeks_unread_replies_in_the_inbox(agency, api):
    staff = make_contact(agency).points.first().address
    for days, sender, read_as in (
        (1, "+18595550170", "unclear"),
        (1, "+18595550171", "acknowledged"),
        (8, "+18595550172", "unclear"),
        (1, staff, "declined"),
    ):
        at = timezone.now() - timedelta(days=days)
        Reply.objects.create(
            agency=agency, provider_id=sender, sender=sender, read_as=read_as, received_at=at
        )

    import_module("notifications.migrations.0006_fill_inbox").fill(apps, None)

    assert [one["from"] for one in inbox(api)] == ["+18595550170"]


@pytest.mark.parametrize("words", ["Yes please", "Yeah", "sí", "one", "1 please"])
def test_an_answer_counts_however_it_is_put_and_though_other_news_came_since(
    api, desk, phones, home, words
):
    choices = [{"text": "Yes", "help": True}, "No"]
    asked = desk.send(to={"area": TOWN}, text="Do you need help to leave?", choices=choices)
    asked.get()
    desk.send(to={"area": TOWN}, text="The shelter is open.")

    phones[home].text(words)

    assert ([one["kind"] for one in inbox(api)], asked.choices[0]["count"]) == (["help"], 1)


def test_a_yes_to_any_question_of_ours_is_shown(api, clock, desk, phones, home):
    desk.send(to={"area": TOWN}, text="Do you need a ride?")
    phones[home].text("Yes")
    clock.advance(seconds=1)
    api.post(f"inbox/{inbox(api)[0]['id']}/answer/", {"text": "Shall we come now?"})
    phones[home].text("ok")

    assert [one["text"] for one in inbox(api)] == ["Yes", "ok"]


def test_a_plea_goes_to_the_agency_whose_warning_it_speaks_of(
    api, other_agency, api_as, clock, phones, home, evacuation
):
    same = make_contact(other_agency, kind="resident", sms="+18595550161")
    Desk(api_as(other_agency), clock).send(to=to(same), text="Boil your water.")

    phones[home].text("chlorine is in the house we can't get out")

    assert (len(inbox(api)), inbox(api_as(other_agency))) == (1, [])


def test_calling_back_offers_the_same_keys(api, desk, phones, home):
    sent = desk.send(to={"area": TOWN}, text="Are you safe?", choices=CHOICES)

    phones[home].dial().expect_to_hear("For Need a ride, press 2").press("2").expect_to_hear(
        "9 1 1"
    )

    assert (inbox(api)[0]["kind"], sent.choices[1]["count"]) == ("help", 1)
