"""Warning everyone in an area, and knowing who was missed."""

from datetime import timedelta

import pytest
from django.test import Client
from django.utils import timezone

from directory.models import OptOut, Place
from directory.sites.models import Facility
from notifications.audience import people
from notifications.flow import stopping
from tests.support.factories import make_contact, new_number
from tests.support.outbox import Sent, to
from tests.support.shapes import box
from tests.support.town import CENTRE, TOWN, residents

pytestmark = pytest.mark.outbox_only


def resident(agency, name="Resident", at=CENTRE, **given):
    return make_contact(agency, name, kind="resident", at=at, **given)


def texted(sandbox):
    return [message.to for message in sandbox.messages]


def number_of(contact):
    return contact.points.first().address


def test_the_nearest_are_warned_first_and_nobody_outside(agency, desk, sandbox, settings, clock):
    settings.TWILIO_ACCOUNTS[0]["sms_per_second"] = 1
    far, near, edge = (resident(agency, at=(39, -84.5 + east)) for east in (0.04, 0.001, 0.05))
    resident(agency, at=(39, -84.44))

    callout = desk.send(to={"area": TOWN})
    clock.advance(seconds=5)

    assert texted(sandbox) == [number_of(person) for person in (near, far, edge)]
    assert sandbox.messages[0].body.startswith("River County: Hazmat spill, I-75 at Kyles Lane\n")
    assert (callout.state, callout.counts["reached"]) == ("completed", 3)


def test_holes_several_polygons_circles_places_and_groups_mix(agency, desk):
    ring = box(-84.55, 38.95, -84.45, 39.05)["coordinates"]
    ring += box(-84.51, 38.99, -84.49, 39.01)["coordinates"]
    area = {
        "type": "MultiPolygon",
        "coordinates": [ring, box(-84.4, 39, -84.3, 39.1)["coordinates"]],
    }
    Place.objects.create(
        agency=agency, slug="zone-a", name="A", kind="zone", geometry=box(-84.7, 39, -84.6, 39.1)
    )
    site = make_contact(agency, kind="partner")
    Facility.objects.create(
        agency=agency, slug="plant", name="Plant", contact=site, latitude=39.2, longitude=-84.5
    )
    inside = [(39.03, -84.5), (39.05, -84.35), (39.05, -84.65), (39.2089, -84.5), (39.2, -84.5115)]
    for at in [*inside, CENTRE, (39.2091, -84.5), (39.2, -84.5118)]:
        resident(agency, str(at), at=at)
    resident(agency, "In a group", at=None, groups=["shut-ins"])
    resident(agency, "In both", at=(39.03, -84.5), groups=["shut-ins"])

    audience = {"area": area, "places": ["zone-a"], "groups": ["shut-ins"]}
    callout = desk.send(to=audience | {"circle": {"facility": "plant", "meters": 1000}})

    names = [row["name"] for row in callout.get("recipients/")["results"]]
    assert sorted(names) == sorted([*map(str, inside), "In a group", "In both"])


@pytest.mark.parametrize(
    ("area", "words"),
    [
        ({}, "not GeoJSON"),
        ({"type": "Polygon", "coordinates": []}, "empty"),
        ({"type": "FeatureCollection", "features": []}, "empty"),
        ({"type": "Point", "coordinates": [-84.5, 39]}, "must be a GeoJSON Polygon"),
        (
            {"type": "Polygon", "coordinates": [[[0, 0], [1, 1], [2, 2], [0, 0]]]},
            "encloses nothing",
        ),
        ({"type": "Polygon", "coordinates": [[[0, 0], [1, 1], [1, 0], [0, 1], [0, 0]]]}, "crosses"),
        ({"type": "Polygon", "coordinates": [[[0, 0]] * 500_001]}, "500,000 vertices"),
        (box(38.95, -84.55, 39.05, -84.45), "longitude first"),
        (box(35, -94.5, 36, -94.4), "off the globe"),
        (box(-84.3, 39, -84.2, 39.1), "nobody"),
    ],
)
def test_a_broken_area_is_an_error_and_never_everyone(agency, desk, sandbox, clock, area, words):
    resident(agency)
    response = desk.request(to={"area": area})

    clock.settle()
    assert (response.status_code, sandbox.messages) == (400, [])
    assert words in str(response.data["to"])


def test_an_area_outside_the_county_is_refused(agency, desk):
    Place.objects.create(agency=agency, slug="county", name="County", kind="county", geometry=TOWN)
    assert "outside" in str(desk.preview(to={"area": box(-84.3, 39, -84.2, 39.1)})["to"])


def test_a_shared_number_is_called_once_and_counts_for_all(agency, desk, phones, sandbox):
    for name in "AB":
        resident(agency, name, voice="+18595550101")
    callout = desk.send(to={"area": TOWN}, channels=["voice"])

    call = phones["+18595550101"].expect_call().answer().press("5")
    assert callout.counts["delivered"] == 2
    call.press("1").expect_to_hear("Thank you")

    assert (len(sandbox.calls), callout.counts["confirmed"]) == (1, 2)


def test_routine_needs_an_opt_in_and_emergencies_spare_only_the_opted_out(agency, desk, sandbox):
    keen, ordinary = resident(agency, routine_opt_in=True), resident(agency)
    stopped = resident(agency, routine_opt_in=True)
    OptOut.objects.create(agency=agency, channel="sms", address=number_of(stopped))

    desk.send(to={"area": TOWN}, category="routine").get()
    assert texted(sandbox) == [number_of(keen)]

    emergency = desk.send(to={"area": TOWN})
    assert (emergency.counts["reached"], emergency.counts["failed"]) == (2, 1)
    assert sorted(texted(sandbox)[1:]) == sorted(map(number_of, (keen, ordinary)))
    assert sandbox.calls == []


def test_a_stop_after_the_call_out_was_made_is_honored(agency, desk, phones, clock):
    person = resident(agency)
    callout = desk.send(to={"area": TOWN}, send_at=timezone.now() + timedelta(minutes=10))
    OptOut.objects.create(agency=agency, channel="sms", address=number_of(person))

    clock.advance(minutes=10)

    phones[person].expect_nothing()
    assert callout.counts["failed"] == 1


def test_the_preview_is_what_will_be_sent(agency, desk, sandbox, settings, clock):
    settings.PRICES = {"sms": 0.01, "voice": 0.02, "email": 0.001}
    settings.TWILIO_ACCOUNTS[0] |= {"sms_per_second": 1, "calls_per_second": 1}
    resident(agency, city="covington ", sms="+18595550101", email="a@example.org")
    resident(agency, city="Covington", sms="+18595550101")
    resident(agency, city="Ludlow", language="es")
    resident(agency, city="Ludlow", language="vi")
    resident(agency, at=None)
    fields = {"to": {"area": TOWN}, "channels": ["sms", "voice", "email"], "expires_in": 3}
    fields |= {"text": "Don’t go out — " + "x" * 120, "translations": {"es": "Quédese aquí. " * 5}}

    preview = desk.preview(**fields)

    assert sandbox.messages == []
    assert (preview["recipients"], preview["without_location"]) == (4, 1)
    assert preview["by_channel"] == {"sms": 3, "voice": 2, "email": 1}
    assert preview["by_city"] == {"Covington": 2, "Ludlow": 2}
    assert [text["segments"] for text in preview["texts"].values()] == [2, 2]
    # Two of the three are longer by a segment, for the line that a first text has.
    assert (preview["segments"], preview["estimated_seconds"], preview["cost"]) == (6, 6, 0.101)
    warnings = " ".join(preview["warnings"])
    assert all(words in warnings for words in ("outlast", "í cuts", "translation for: vi"))

    desk.send(**fields | {"expires_in": 60})
    clock.advance(seconds=10)
    assert {m.body for m in sandbox.messages} == {t["sms"] for t in preview["texts"].values()}
    assert "Don't go out - x" in sandbox.messages[0].body


def test_a_template_is_filled_in_each_language(agency, api, desk, phones):
    template = {"slug": "shelter", "name": "Shelter", "text": "Shelter near {place}."}
    wrong = api.post("templates/", template | {"translations": {"es": "Cerca de {lugar}."}})
    assert "placeholders: place" in str(wrong.data["translations"])
    assert "like {location}" in str(api.post("templates/", template | {"text": "{a.b}"}).data)
    api.post("templates/", template | {"translations": {"es": "Refugio cerca de {place}."}})
    spanish, french = resident(agency, language="es-MX"), resident(agency, language="fr")
    fields = {"to": {"area": TOWN}, "text": None, "template": "shelter"}
    assert "needs: place" in str(desk.request(**fields).data["values"])

    desk.send(**fields, values={"place": "{Elm} St"}, channels=["sms", "voice"])

    phones[french].expect_text("Shelter near {Elm} St.")
    phones[spanish].expect_text("Refugio cerca de {Elm} St.")
    call = phones[spanish].expect_call().answer()
    desk.clock.advance(seconds=10)
    call.expect_to_hear("Refugio", "Oprima 1")


def test_in_order_goes_on_until_the_person_confirms(agency, desk, phones, clock):
    prompt = resident(agency, sms=new_number(), voice=new_number(), email="prompt@example.org")
    slow = resident(agency, email="slow@example.org", voice=new_number(), sms=new_number())
    channels = ["sms", "voice", "email"]
    callout = desk.send(to={"area": TOWN}, channels=channels, strategy="in_order")

    phones[prompt].expect_text("Reply OK to confirm").reply("ok")
    phones[slow].expect_email("Hazmat")
    clock.advance(seconds=119)
    phones[slow].expect_nothing()
    phones[slow.points.get(channel="voice").address].behave(calls="busy")
    clock.advance(seconds=10)
    phones[slow].expect_text("Hazmat").reply("👍")
    clock.advance(minutes=10)

    phones[prompt].expect_nothing()
    assert (callout.state, callout.counts["confirmed"]) == ("completed", 2)


def test_busy_lines_are_redialed_after_first_attempts_up_to_three_tries(
    agency, desk, phones, clock, sandbox, settings
):
    settings.TWILIO_ACCOUNTS[0]["calls_per_second"] = 0.05
    busy, *others = residents(agency, 4)
    phones[busy].behave(calls="busy")
    phones[others[0]].behave(calls="voicemail")
    for other in others[1:]:
        phones[other].behave(calls="answer", keys="1")

    callout = desk.send(to={"area": TOWN}, channels=["voice"])
    clock.advance(minutes=10)

    assert [call.to for call in sandbox.calls] == list(map(number_of, [busy, *others, busy, busy]))
    counts = callout.counts
    assert (counts["failed"], counts["voicemail"], counts["confirmed"]) == (1, 1, 2)
    assert callout.state == "completed"


@pytest.mark.slow
def test_texts_are_paced_in_segments_and_a_page_overtakes_them(
    agency, desk, phones, clock, sandbox, settings
):
    settings.TWILIO_ACCOUNTS[0]["sms_per_second"] = 4
    residents(agency, 30)
    officer = make_contact(agency)
    desk.send(to={"area": TOWN}, text="Two segments. " * 14)
    clock.advance(seconds=10)
    assert 20 <= len(sandbox.messages) <= 22

    desk.page(officer)
    clock.advance(seconds=0.3)

    phones[officer].expect_text("Hazmat")
    assert len(sandbox.messages) <= 23


def test_an_emergency_overtakes_a_routine_call_out(agency, desk, clock, sandbox, settings):
    settings.TWILIO_ACCOUNTS[0]["sms_per_second"] = 1
    residents(agency, 3, routine_opt_in=True)
    desk.send(to={"area": TOWN}, text="Bin day", category="routine").get()
    desk.send(to={"area": TOWN}, text="Tornado")

    clock.advance(seconds=6)

    assert ["Tornado" in m.body for m in sandbox.messages] == [False, *[True] * 3, False, False]


def test_pages_use_their_own_number_when_one_is_set(agency, desk, sandbox, settings):
    settings.TWILIO_ACCOUNTS[0]["page_number"] = "+18005550199"
    desk.send(to=to(resident(agency))).get()
    desk.page(make_contact(agency)).get()
    assert [m.params["From"] for m in sandbox.messages] == ["+18005550100", "+18005550199"]


def test_the_caps_on_calls_and_requests_leave_room_for_a_page(
    agency, desk, phones, sandbox, settings
):
    settings.TWILIO_MAX_CALLS, settings.TWILIO_MAX_REQUESTS = 4, 5
    sandbox.carrier.latency = 0.02
    residents(agency, 12)
    desk.send(to={"area": TOWN}, channels=["sms", "voice"]).get()
    assert (len(sandbox.calls), len(sandbox.messages)) == (3, 12)
    assert 2 <= sandbox.carrier.peak_requests <= 4

    desk.page(officer := make_contact(agency), channels=["voice"])

    phones[officer].expect_call()


def test_nothing_is_sent_after_expiry(agency, desk, clock, sandbox, settings):
    settings.TWILIO_ACCOUNTS[0]["sms_per_second"] = 1 / 10.25
    residents(agency, 5)
    callout = desk.send(to={"area": TOWN}, expires_in=25)

    clock.advance(minutes=2)

    assert [int(m.params["ValidityPeriod"]) for m in sandbox.messages] == [25, 14, 4]
    assert (callout.state, callout.counts["failed"], callout.counts["pending"]) == ("expired", 2, 0)


def test_cancel_stops_sends_and_hangs_up_what_still_rings(
    agency, desk, phones, clock, sandbox, settings, monkeypatch
):
    monkeypatch.setattr(stopping, "_TIDY_BATCH", 2)
    settings.TWILIO_ACCOUNTS[0]["calls_per_second"] = 1
    listening, ringing, *_ = residents(agency, 7)
    callout = desk.send(to={"area": TOWN}, channels=["voice"])
    heard = phones[listening].expect_call().answer()
    clock.advance(seconds=1.5)

    assert callout.post("cancel").data["state"] == "cancelled"

    assert phones[ringing].expect_call().status == "canceled"
    assert heard.status == "in-progress"
    clock.advance(minutes=5)
    assert (len(sandbox.calls), callout.counts["failed"], callout.counts["pending"]) == (2, 6, 0)


def test_a_correction_goes_to_exactly_those_who_were_sent_the_original(
    agency, desk, phones, clock, sandbox, settings
):
    settings.TWILIO_ACCOUNTS[0]["sms_per_second"] = 1
    moved, dead, sharer, _unsent = residents(agency, 4)
    resident(agency, at=(39.04, -84.5), sms=number_of(sharer))
    phones[dead].behave(sms_error=30005)
    callout = desk.send(to={"area": TOWN})
    clock.advance(seconds=2.5)
    got_it = [number_of(moved), number_of(sharer)]
    moved.points.update(address=new_number())
    resident(agency, "Newcomer")

    correction = callout.post("correct").data
    clock.advance(seconds=30)

    assert texted(sandbox)[3:] == got_it
    assert 'CORRECTION: Disregard our earlier message: "Hazmat' in sandbox.messages[-1].body
    assert (callout.state, correction["counts"]["recipients"]) == ("cancelled", 3)
    assert callout.post("resend").status_code == 409


def test_an_all_clear_follows_a_finished_call_out(agency, desk, phones):
    person = resident(agency)
    callout = desk.send(to={"area": TOWN})
    phones[person].expect_text("Hazmat")

    callout.post("correct", {"kind": "all_clear", "text": "You may go outside."})

    phones[person].expect_text("ALL CLEAR: You may go outside.")


def test_a_resend_goes_to_the_unreached_alone(agency, desk, phones):
    reached, landline = residents(agency, 2)
    phones[landline].behave(sms_error=30006)
    callout = desk.send(to={"area": TOWN})
    phones[reached].expect_text()

    assert callout.post("resend", {"channels": ["voice"]}).data["counts"]["recipients"] == 1

    phones[landline].expect_call().answer().expect_to_hear("Hazmat")
    phones[reached].expect_nothing()


def test_a_scheduled_send_waits_for_its_time(agency, desk, phones, clock):
    person = resident(agency)
    callout = desk.send(to=to(person), send_at=timezone.now() + timedelta(hours=3))
    clock.advance(hours=2, minutes=59)
    assert callout.state == "scheduled"
    phones[person].expect_nothing()

    clock.advance(minutes=1)

    phones[person].expect_text("Hazmat")


def test_each_email_has_one_recipient_and_a_link_that_confirms(agency, desk, phones):
    first, _ = (resident(agency, email=f"{name}@example.org") for name in "ab")
    callout = desk.send(to={"area": TOWN}, channels=["email"])
    email = phones[first].expect_email("Hazmat")
    link = next(word for word in email.get_content().split() if "/answer/" in word)

    Client().post(link, {"answer": "confirmed"})

    assert (email["To"], email["List-Unsubscribe-Post"]) == (
        "a@example.org",
        "List-Unsubscribe=One-Click",
    )
    assert (callout.counts["confirmed"], callout.counts["accepted"]) == (1, 1)


def test_polling_the_counts_costs_the_same_at_any_size(agency, desk, django_assert_num_queries):
    residents(agency, 20)
    callout = desk.send(to={"area": TOWN})
    with django_assert_num_queries(2):
        desk.api.get(f"notifications/{callout.id}/")


def test_a_preview_of_many_batches_counts_what_is_sent(transactional_db, agency, desk, monkeypatch):
    monkeypatch.setattr(people, "BATCH", 3)
    residents(agency, 10)
    resident(agency, sms=number_of(residents(agency, 1)[0]))

    preview = desk.preview(to={"area": TOWN})

    assert (preview["recipients"], preview["by_channel"]["sms"]) == (12, 11)
    assert desk.send(to={"area": TOWN}).counts["reached"] == 12


@pytest.mark.parametrize("corrected", ["first", "resend"])
def test_a_correction_covers_the_first_sending_and_its_resends(agency, desk, phones, corrected):
    reached, landline, ringing = residents(agency, 3)
    for person in (landline, ringing):
        phones[person].behave(sms_error=30006)
    first = desk.send(to={"area": TOWN})
    phones[reached].expect_text()
    resend = Sent(desk.api, desk.clock, first.post("resend", {"channels": ["voice"]}).data["id"])
    phones[landline].expect_call().answer().hang_up()
    call = phones[ringing].expect_call()

    {"first": first, "resend": resend}[corrected].post("correct")

    phones[reached].expect_text("Disregard")
    phones[landline].expect_call().answer().expect_to_hear("Disregard")
    assert (resend.state, call.status) == ("cancelled", "canceled")
    assert first.post("resend").status_code == resend.post("resend").status_code == 409
