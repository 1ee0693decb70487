"""Kenton's outdoor warning plan, and Fort Smith's policy 1108.15."""

import json
from datetime import datetime, timedelta

import pytest
from aiohttp import web
from django.utils import timezone

from notifications.models import Mark
from tests.support.alerts import SEBASTIAN, feature, header
from tests.support.kenton import run_for
from tests.support.outbox import new_sandbox
from tests.support.shapes import box
from warning.procedures import duties
from warning.procedures.models import Step
from warning.sirens import scheduled_tests
from warning.sirens.activations import waiting
from warning.sirens.models import Activation, SirenSystem

pytestmark = pytest.mark.usefixtures("friday")


def at_noon(plan, day, settings, minutes=0):
    plan.clock.set(datetime(*day, 12, minutes, tzinfo=plan.agency.zone))
    settings.NWS_USER_AGENT = "tests"
    Mark.put("nws:heard")
    scheduled_tests.run_due()
    settings.NWS_USER_AGENT = ""
    plan.clock.run_jobs()


def test_kenton_sounds_five_minutes_and_again_on_a_credible_sighting(kenton, controller, clock):
    kenton.alert(feature())
    kenton.alert(feature(vtec="O.CON.KILN.TO.W.0001"))
    assert [(c["seconds"], c["sites"]) for c in controller.heard("sound")] == [(300, [])]

    kenton.report(situation="tornado-credible", address="Ludlow")
    clock.advance(seconds=1)

    assert len(controller.heard("sound")) == 2
    scripts = " ".join(duty.script for duty in duties.waiting(kenton.agency))
    assert "for the report of a Tornado/Funnel Cloud sighting at Ludlow in Kenton County" in scripts


def test_without_a_warning_a_sighting_waits_for_the_supervisor(kenton, controller, clock, phones):
    kenton.report(situation="tornado-credible", address="Ludlow")
    kenton.report(mode="drill", situation="tornado-credible")
    request = phones[kenton.first_of("supervisors")].expect_text(
        "Kenton County Emergency Management: Your authority is needed: Sound the sirens.",
        "REPORTED: Tornado or funnel cloud, from a credible source at Ludlow.",
    )
    scripts = " ".join(duty.script for duty in duties.waiting(kenton.agency))
    assert "Ask the NWS, the media and units" in scripts and "page the on-call KCHSEM" in scripts
    clock.advance(seconds=1)
    assert controller.heard("sound") == []

    request.reply(f"ack {request.code}")
    clock.advance(seconds=1)

    assert len(controller.heard("sound")) == 1


def test_the_thunderstorm_step_can_be_switched_off(kenton, controller):
    kenton.alert(feature("Severe Thunderstorm Warning", "O.NEW.KILN.SV.W.0001"))
    Step.objects.filter(name__contains="severe thunderstorm").update(enabled=False)
    kenton.alert(feature("Severe Thunderstorm Warning", "O.NEW.KILN.SV.W.0002"))
    assert len(controller.heard("sound")) == 1


def test_other_emergencies_need_direction_and_a_media_release(kenton, controller, clock):
    body = {"mode": "live", "signal": "emergency", "sites": [14], "reason": "Chlorine"}
    for missing, value in (("directed_by", "The director"), ("media_release", "Go indoors.")):
        assert missing in kenton.api.post("siren-activations/", body).data
        body[missing] = value
    assert "sites" in kenton.api.post("siren-activations/", body | {"sites": []}).data

    kenton.api.post("siren-activations/", body | {"mode": "drill", "signal": "warning"})
    kenton.api.post("siren-activations/", body)
    clock.advance(seconds=1)

    assert [command["sites"] for command in controller.heard("sound")] == [[14]]
    assert "Go indoors." in kenton.duty("media release").script
    radio = duties.waiting(kenton.agency).filter(name__contains="radio")
    assert [duty.script for duty in radio] == [
        f'{drill}On 59 Fire Ops, 59 Covington, 59 North and 59 South: "The Kenton County Outdoor '
        'Warning Sirens are being activated for: Chlorine."'
        for drill in ("DRILL. ", "")
    ]


def test_sites_are_polled_twice_a_day_and_one_that_does_not_reset_pages(
    kenton, controller, clock, phones
):
    controller.alarms, controller.resets = {3: "low battery", 7: "door open"}, {7}
    for hours in (0, 11, 1):
        clock.set(timezone.now() + timedelta(hours=hours))
        clock.run_jobs()

    assert [poll["sites"] for poll in controller.heard("poll")] == [[], [3], [7], [], [3]]
    phones[kenton.duty_officer].expect_text(
        "Siren 3 (2880 Madison Ave, Covington): low battery. Polling did not reset it. Have this"
    )
    assert "door open" not in kenton.sent(kind="page").get().text


def test_the_first_wednesday_test_is_held_in_bad_weather_and_never_late(
    kenton, controller, settings
):
    at_noon(kenton, (2030, 3, 6), settings)
    at_noon(kenton, (2030, 3, 13), settings)
    at_noon(kenton, (2030, 4, 3), settings, minutes=30)
    kenton.clock.set(datetime.fromisoformat("2030-05-01T11:50:00-04:00"))
    kenton.alert(feature("Tornado Watch", "O.NEW.KILN.TO.A.0001"))
    at_noon(kenton, (2030, 5, 1), settings)

    assert [command["signal"] for command in controller.heard("sound")] == ["test"]
    assert kenton.duty("despite the weather").state == "awaiting_authority"
    assert kenton.duty("despite the weather").request.text == (
        "Your authority is needed: Sound the test despite the weather. "
        "Monthly siren test. Weather: bad."
    )


def test_in_manual_mode_the_dispatcher_confirms_or_someone_is_paged(kenton, clock, phones):
    kenton.alert(feature())
    activation = waiting(kenton.agency).get()
    clock.advance(seconds=61)
    phones[kenton.duty_officer].expect_text(
        "The sirens have not sounded", "Have them sounded another way now", "from the EOC"
    )

    assert kenton.api.post(f"siren-activations/{activation.pk}/confirm/").data["state"] == "sounded"


def test_fort_smith_sounds_twice_and_then_every_ten_minutes(fort_smith, controller, clock, phones):
    fort_smith.alert(feature(**SEBASTIAN, minutes=20))
    phones[fort_smith.first_of("supervisors")].expect_text(
        "Fort Smith Police Department: Your authority is needed: Sound the sirens.",
        "Tornado Warning",
        "8:20 AM",
        "not known",
    ).reply("approved")
    assert "ask a patrol unit whether it hears them" in fort_smith.duty("from the field").script

    for seconds in (1, 179, 1, 599, 1, 600, 1):
        clock.set(timezone.now() + timedelta(seconds=seconds))
        clock.run_jobs()

    sounds = controller.heard("sound")
    assert [round(sound["at"] - sounds[0]["at"]) for sound in sounds] == [0, 180, 780]
    assert (sounds[0]["signals"], sounds[0]["seconds"]) == (3, 180)
    heard = fort_smith.api.post(
        f"siren-activations/{Activation.objects.first().pk}/heard/", {"heard_by": "Unit 4"}
    )
    assert heard.data["heard_by"] == "Unit 4"


def test_fort_smith_ignores_a_warning_that_misses_the_city(fort_smith, shared, phones):
    limits = json.loads((shared / "samples/geo/place-fort-smith-ar.geojson").read_text())
    fort_smith.agency.place_set.create(slug="city", name="Fort Smith", kind="city", geometry=limits)

    assert not fort_smith.alert(feature(**SEBASTIAN, area=box(-94.4, 35, -94.2, 35.1)))["acted"]
    moved = SEBASTIAN | {"vtec": "O.CON.KTSA.TO.W.0001"}
    assert fort_smith.alert(feature(**moved, area=box(-94.4, 35, -94.2, 35.4)))["acted"]
    supervisor = phones[fort_smith.first_of("supervisors")]
    supervisor.expect_text("Tornado Warning", "Cities covered: Fort Smith")
    supervisor.expect_no_text()


def test_with_no_supervisor_the_telecommunicator_must_activate_and_can_cancel(
    fort_smith, controller, clock
):
    fort_smith.alert(feature(**SEBASTIAN))
    clock.advance(seconds=60)
    duty = fort_smith.duty("Sound the sirens")
    assert duty.must_act and duty.request.deliveries.filter(channel="voice").count() > 2
    assert 'open an "Unlisted" call' in fort_smith.duty("Record it in CAD").script

    fort_smith.api.post(f"duties/{duty.pk}/authorise/")
    clock.advance(seconds=1)
    fort_smith.api.post(
        "siren-activations/", {"mode": "live", "signal": "cancel", "reason": "Passed"}
    )
    clock.advance(minutes=4)

    assert [c["command"] for c in controller.commands.values() if c["command"] != "poll"] == [
        "sound",
        "cancel",
    ]


def test_wednesday_tests_move_to_the_next_fair_day_with_their_quarterly_duties(
    fort_smith, controller, settings
):
    fort_smith.clock.set(datetime.fromisoformat("2030-04-03T11:50:00-05:00"))
    fort_smith.alert(feature("Tornado Watch", **SEBASTIAN))
    at_noon(fort_smith, (2030, 4, 3), settings)
    assert controller.heard("sound") == []

    at_noon(fort_smith, (2030, 4, 4), settings)
    assert "State Police" in fort_smith.duty("Quarterly").phone
    assert "Then sound the Tornado and Emergency alerts" in fort_smith.duty("Quarterly").script
    at_noon(fort_smith, (2030, 4, 5), settings)
    at_noon(fort_smith, (2030, 4, 10), settings)

    assert len(controller.heard("sound")) == 2
    assert "South Zero" in fort_smith.duty("backup center").script


def authorize(plan):
    path = f"duties/{plan.duty('Sound the sirens').pk}/authorise/"
    assert plan.api.post(path, {"given_by": "The sergeant"}).status_code == 200


def test_fort_smith_stops_when_the_polygon_leaves_the_city(fort_smith, controller, clock):
    city = box(-94.45, 35.3, -94.3, 35.4)
    fort_smith.agency.place_set.create(slug="city", name="Fort Smith", kind="city", geometry=city)
    south, whole = box(-94.4, 35, -94.2, 35.1), box(-94.4, 35, -94.2, 35.4)
    moved = SEBASTIAN | {"vtec": "O.CON.KTSA.TO.W.0001"}
    fort_smith.alert(header(places="005131"))
    asked = fort_smith.duty("Sound the sirens")
    fort_smith.alert(feature(**SEBASTIAN, area=south))
    asked.refresh_from_db()
    assert asked.state == "withdrawn"

    fort_smith.alert(feature(**moved, area=whole))
    authorize(fort_smith)
    run_for(clock, 1)
    fort_smith.alert(feature(**moved, area=south))
    run_for(clock, 180, 1)

    assert len(controller.heard("sound")) == 1


def test_a_raised_threat_does_not_double_the_repeats(fort_smith, controller, clock):
    for tag in ({}, {"tornadoDamageThreat": ["CONSIDERABLE"]}):
        fort_smith.alert(feature(**SEBASTIAN, parameters=tag))
        authorize(fort_smith)
        run_for(clock, 1)
    assert Activation.objects.filter(state="due").count() == 1


def test_a_cancel_spares_other_sites_and_later_warnings(kenton, clock):
    def order(signal, **more):
        body = {"mode": "live", "signal": signal, "reason": "Storm"} | more
        return kenton.api.post("siren-activations/", body).data["id"]

    everywhere, _ = order("warning"), order("warning", sites=[14])
    order("cancel", sites=[14])
    later = order("warning", sites=[14])
    run_for(clock, 1)

    assert {activation.pk for activation in waiting(kenton.agency)} == {everywhere, later}


def test_a_sighting_sounds_although_its_incident_had_been_closed(kenton, controller, clock):
    incident = kenton.report(number="7", situation="tornado-unconfirmed")
    kenton.api.post(f"incidents/{incident['id']}/close/")
    assert kenton.report(number="7", situation="tornado-credible")["closed_at"] is None
    authorize(kenton)
    run_for(clock, 1)
    assert len(controller.heard("sound")) == 1


def test_no_test_sounds_by_itself_soon_after_a_real_activation(kenton, controller, settings):
    kenton.clock.set(datetime.fromisoformat("2030-03-06T11:30:00-05:00"))
    kenton.api.post("siren-activations/", {"mode": "live", "signal": "warning", "reason": "Funnel"})
    run_for(kenton.clock, 1)
    at_noon(kenton, (2030, 3, 6), settings)
    assert [command["signal"] for command in controller.heard("sound")] == ["warning"]


@pytest.mark.parametrize(
    ("sites", "state", "words"),
    [({}, "manual", "No site answered"), ({"1": "ok"}, "sounded", "Siren 2 ")],
)
def test_an_answer_in_chunks_is_read_and_a_site_left_out_is_reported(
    kenton, clock, sites, state, words
):
    async def answer(request):
        response, body = web.StreamResponse(), json.dumps({"sites": sites}).encode()
        await response.prepare(request)
        for chunk in (body[:5], body[5:]):
            await response.write(chunk)
        return response

    with new_sandbox(extra_routes=[web.post("/chunks", answer)]) as host:
        SirenSystem.objects.update(controller_url=f"{host.url}/chunks", polls_per_day=0)
        body = {"mode": "live", "signal": "warning", "reason": "Storm", "sites": [1, 2]}
        kenton.api.post("siren-activations/", body)
        run_for(clock, 1, 1, 1)

    assert Activation.objects.get().state == state
    assert words in kenton.sent(kind="page").get().text
