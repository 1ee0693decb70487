"""Watches and warnings, real and invented, against the plans."""

from datetime import timedelta

import pytest
from django.utils import timezone

from notifications.models import Mark
from tests.support.alerts import NORTH_KENTON, SOUTH_KENTON, feature, header, push
from tests.support.factories import make_contact
from tests.support.kenton import Plan
from tests.support.shapes import box
from warning.procedures.models import Duty
from warning.relay.models import Subscription
from warning.sirens.models import Activation
from warning.weather.alerts.readers import read_alerts
from warning.weather.feed_health import HEARD
from warning.weather.standing import standing

CON, CAN = "O.CON.KILN.TO.W.0001", "O.CAN.KILN.TO.W.0001"


@pytest.fixture
def samples(shared):
    return shared / "samples/alerts"


@pytest.fixture
def homes(kenton):
    """One in the north of the county, and one in the south."""
    return [
        make_contact(kenton.agency, kind="resident", at=at, sms=f"+1907555010{n}")
        for n, at in enumerate([(39.05, -84.53), (38.85, -84.5)])
    ]


def test_kentons_real_watch_and_thunderstorm_warning(kenton, homes, phones, samples):
    staff, mayor = phones[kenton.first_of("em-staff")], phones[kenton.first_of("officials")]
    kenton.replay(samples / "api2020-kenton-svr-watch-new.json")
    staff.expect_text("Severe Thunderstorm Watch for Kenton", "5:00 PM EST")
    mayor.expect_nothing()

    kenton.replay(samples / "api2020-kenton-svr-1-new.json")
    for phone in (staff, mayor, phones[kenton.first_of("command-staff")], phones[homes[0]]):
        phone.expect_text("Severe Thunderstorm Warning")
    assert "59 Fire Ops, 59 Covington, 59 North and 59 South" in kenton.duty("radio").script

    kenton.replay(samples / "api2020-kenton-svr-2-con.json")
    for phone in (staff, mayor, phones[homes[0]], phones[homes[1]]):
        phone.expect_no_text()


def test_sebastian_countys_real_chains_act_once_each(api_as, clock, samples):
    fort_smith = Plan("fort-smith", api_as, clock)
    chain = sorted(samples.glob("api2020-sebastian-*"), key=lambda path: path.name)
    order = [
        "tornado-watch-1",
        "tornado-watch-2",
        "tornado-watch-3",
        "ffw-1",
        "svr-1",
        "svr-2",
        "svr-3",
    ]
    news = [fort_smith.replay(next(p for p in chain if name in p.name))["why"] for name in order]

    assert [name for name, why in zip(order, news, strict=True) if why == "It is new."] == [
        "tornado-watch-1",
        "ffw-1",
        "svr-1",
    ]
    assert {"Tornado Watch", "Flash Flood Warning"} <= {e.name for e in standing(fort_smith.agency)}
    next_door = fort_smith.replay(samples / "api2020-tsa-tornado-next-to-fort-smith-new.json")
    assert next_door["why"] == "It is not for our area."


def test_a_tornado_warning_calls_out_the_polygon_on_standing_approval(kenton, homes, phones):
    kenton.agency.approve_above = 0
    kenton.agency.save()

    kenton.alert(feature(area=NORTH_KENTON))

    phones[homes[0]].expect_text("Tornado Warning for part of Kenton", "Take cover now.")
    phones[homes[1]].expect_nothing()
    assert "Appendix 1" in kenton.sent(kind="callout").get().approved_by


def test_units_are_checked_again_while_the_warning_stands(kenton, clock):
    kenton.alert(feature())
    kenton.api.post(f"duties/{kenton.duty('units heard').pk}/done/")
    clock.advance(minutes=10)
    assert kenton.duty("units heard").state == "to_do"


def test_a_continuation_reaches_only_the_newly_covered_until_the_threat_is_raised(
    kenton, homes, phones
):
    north, south = (phones[home] for home in homes)
    whole = box(-84.62, 38.8, -84.4, 39.1)
    kenton.alert(feature(area=NORTH_KENTON))
    north.expect_text()

    kenton.alert(feature(vtec=CON, area=whole))
    south.expect_text("Tornado Warning")
    north.expect_nothing()
    assert kenton.sent(kind="notice").count() == 1

    kenton.alert(
        feature(vtec=CON, area=whole, parameters={"tornadoDamageThreat": ["CATASTROPHIC"]})
    )
    north.expect_text("CATASTROPHIC")


def test_a_cancellation_stops_what_is_unsent(kenton, homes, phones, clock):
    push(kenton.api, feature())
    kenton.alert(feature(vtec=CAN))

    phones[homes[0]].expect_nothing()
    assert set(kenton.sent().values_list("state", flat=True)) == {"cancelled"}
    assert not standing(kenton.agency).exists()


def test_a_cancellation_for_the_next_county_changes_nothing(kenton):
    kenton.alert(feature(area=NORTH_KENTON))
    kenton.alert(feature(vtec=CAN, area=NORTH_KENTON, geocode={"SAME": ["021015"]}))
    assert standing(kenton.agency).exists()

    kenton.alert(feature(vtec=CON, area=box(-84.3, 38.9, -84.2, 39), geocode={"SAME": ["021037"]}))
    assert not standing(kenton.agency).exists()


def test_a_warning_that_arrives_after_its_cancellation_does_not_act(kenton, clock):
    late = feature()
    clock.advance(seconds=1)
    kenton.alert(feature(vtec=CAN))
    assert not kenton.alert(late)["acted"]


def test_a_new_warning_after_an_expired_one_acts_again(kenton, clock):
    kenton.alert(feature(minutes=1))
    clock.advance(seconds=61)
    assert kenton.alert(feature(vtec="O.NEW.KILN.TO.W.0002"))["acted"]


@pytest.mark.parametrize("radio_first", [True, False])
def test_radio_and_api_act_once_and_a_second_warning_acts_too(kenton, homes, phones, radio_first):
    twins = [
        header() * 3,
        feature(area=NORTH_KENTON, parameters={"tornadoDamageThreat": ["CONSIDERABLE"]}),
    ]
    acted = [kenton.alert(one)["acted"] for one in (twins if radio_first else twins[::-1]) * 2]

    assert acted == [True, False, False, False]
    assert kenton.alert(feature(vtec="O.NEW.KILN.TO.W.0002", area=SOUTH_KENTON))["acted"]


def test_tests_exercises_and_expired_alerts_never_act(kenton):
    harmless = [
        feature(status="Test"),
        feature(status="Exercise"),
        feature(vtec="T.NEW.KILN.TO.W.0001"),
        feature(minutes=-1),
        header("RWT"),
        feature(area=box(-84.3, 38.9, -84.2, 39), geocode={"SAME": ["021037"]}),
    ]
    assert [push(kenton.api, alert)["acted"] for alert in harmless] == [False] * 6
    assert not Duty.objects.exists()


def test_an_alert_without_vtec_is_updated_and_cancelled_by_reference(kenton):
    civil = {"event": "Evacuation - Immediate", "vtec": None}
    assert kenton.alert(feature(**civil, id="a"))["acted"]
    update = feature(**civil, id="b", messageType="Update", references=[{"identifier": "a.IPAWS"}])
    assert not kenton.alert(update)["acted"]

    kenton.alert(
        feature(
            "", None, id="c", messageType="Cancel", geocode={}, references=[{"identifier": "b"}]
        )
    )

    assert not standing(kenton.agency).exists()


def test_one_real_warning_from_the_api_and_ipaws_acts_once(kenton, samples):
    kenton.agency.same_codes = ["048019"]
    kenton.agency.save()
    kenton.agency.place_set.all().delete()
    names = ["api2026-ewx-ffw-new.json", "ipaws-nws-ffw-en-es-signed.xml"]
    assert [kenton.replay(samples / name)["acted"] for name in names] == [True, False]


def test_only_a_real_tsunami_warning_for_the_coast_pages_oregons_officials(
    api_as, clock, phones, samples
):
    oregon = Plan("oregon", api_as, clock)
    oregon.replay(samples / "api2020-oregon-tsunami-warning-TEST.json")
    oregon.replay(samples / "tsunami-ntwc-2025-warning-advisory-oregon-watch.xml")
    assert [event.name for event in standing(oregon.agency)] == ["Tsunami Watch"]
    assert [duty.action for duty in Duty.objects.all()] == ["page"]

    oregon.alert(feature("Tsunami Warning", "O.NEW.PAAQ.TS.W.0017", geocode={"UGC": ["ORZ101"]}))

    phones[oregon.first_of("designated-officials")].expect_text("tsunami warning is in effect")
    assert oregon.agency.statement_set.count() == 1


def test_oregons_statement_is_whole_and_has_its_source_and_the_waves_time(api_as, clock, samples):
    oregon = Plan("oregon", api_as, clock)
    real = samples / "tsunami-ntwc-2025-warning-advisory-oregon-watch.xml"
    now = timezone.now().astimezone(oregon.agency.zone)
    day = f"{now:%Z %b} {now.day}"
    arrivals = f"* Oregon\nSeaside       2355  {day}\nPort Orford   2335  {day}"
    words = {
        "instruction": read_alerts(real.read_bytes())[0].infos[0].instruction,
        "description": arrivals,
    }

    oregon.alert(
        feature("Tsunami Warning", "O.NEW.PAAQ.TS.W.0017", geocode={"UGC": ["ORZ101"]}, **words)
    )

    text = oregon.agency.statement_set.get().text
    assert "Warning Center. Go to high ground or inland now." in text
    for whole in (
        "depending on your situation.",
        "off the beach",
        "from 11:35 PM",
        "further notice",
    ):
        assert whole in text
    assert "will vary" not in text and "Prepare to take action" not in text


def test_the_email_network_relays_by_event_and_place_once(kenton, phones, api_as):
    south = kenton.agency.place_set.create(
        slug="south", name="South", kind="zone", geometry=box(-84.6, 38.8, -84.4, 38.9)
    )
    choices = {"all": {}, "floods": {"events": ["*Flood*"]}, "south": {"places": [south.slug]}}
    for name, choice in choices.items():
        contact = make_contact(kenton.agency, kind="resident", email=f"{name}@example.org")
        api_as(kenton.agency).post("subscriptions/", {"contact": contact.pk} | choice)

    kenton.alert(feature(area=NORTH_KENTON, description="A tornado is near Ludlow."))
    kenton.alert(
        feature(vtec=CON, area=NORTH_KENTON, parameters={"tornadoDamageThreat": ["CONSIDERABLE"]})
    )

    phones["all@example.org"].expect_email("Tornado Warning", "near Ludlow", "/unsubscribe/")
    for name in choices:
        phones[f"{name}@example.org"].expect_nothing()
    assert Subscription.objects.count() == 3


def test_an_old_alert_can_be_rehearsed(kenton, homes, samples):
    body = (samples / "api2020-kenton-svr-1-new.json").read_bytes()
    steps = push(kenton.api, body, "alerts/rehearse/")["steps"]

    assert next(s for s in steps if s["action"] == "callout")["what"].startswith("To 1, by sms")
    assert not kenton.sent().exists() and not standing(kenton.agency).exists()


@pytest.fixture
def feed_is_up(settings, monkeypatch):
    monkeypatch.setattr("warning.weather.feed.polling.poll", lambda: Mark.put(HEARD))
    settings.NWS_USER_AGENT = "tests"
    Mark.put(HEARD)


def test_a_header_sounds_at_once_and_its_call_out_waits_for_the_polygon(
    kenton, homes, phones, clock, feed_is_up
):
    kenton.alert(header())
    phones[kenton.first_of("em-staff")].expect_text("Tornado Warning")
    assert Activation.objects.count() == 1

    # The radio's clock is a minute ahead of the message's.
    sent = (timezone.now() - timedelta(minutes=1)).isoformat()
    kenton.alert(feature(area=NORTH_KENTON, sent=sent, geocode={"SAME": ["021117"]}))
    phones[homes[0]].expect_text("part of Kenton", "Take cover now.")
    clock.set(timezone.now() + timedelta(seconds=91))
    clock.advance(seconds=1)
    phones[homes[1]].expect_nothing()
    assert (Activation.objects.count(), kenton.sent(kind="notice").count()) == (1, 1)

    kenton.alert(feature(vtec=CON, area=SOUTH_KENTON))
    phones[homes[1]].expect_text("Tornado Warning")


def test_with_no_polygon_in_90_seconds_the_county_is_called(
    kenton, homes, phones, clock, feed_is_up
):
    kenton.alert(header() * 3)
    kenton.alert(header())
    phones[homes[1]].expect_nothing()
    clock.set(timezone.now() + timedelta(seconds=90))
    clock.advance(seconds=1)
    phones[homes[1]].expect_text("Tornado Warning for Kenton")


def test_one_warning_from_two_transmitters_acts_once(kenton):
    copies = [header(places=places) for places in ("021117-021015", "021037-021117")]
    assert [kenton.alert(copy)["acted"] for copy in copies * 2] == [True, False, False, False]


def test_a_raised_threat_acts_after_a_header_and_under_the_name_of_a_statement(kenton):
    kenton.alert(header())
    tag = {"tornadoDamageThreat": ["CATASTROPHIC"]}
    raised = kenton.alert(feature("Severe Weather Statement", CON, parameters=tag))
    assert "Sound the sirens for a tornado" in raised["duties"]


def test_a_number_from_last_year_does_not_hide_a_warning_whose_start_was_missed(kenton, clock):
    kenton.alert(feature())
    clock.set(timezone.now() + timedelta(days=40))
    assert kenton.alert(feature(vtec=CON))["acted"]


def test_a_warning_ends_with_its_hazard_and_not_with_its_message(kenton):
    assert not kenton.alert(feature(ends=timezone.now().isoformat()))["acted"]


def test_a_broken_polygon_warns_staff_and_never_calls_the_whole_county(kenton, homes, phones):
    why = kenton.alert(feature(area={"type": "Polygon", "coordinates": [[[-84.5, 39]]]}))["why"]

    assert "It has no area" in why
    phones[kenton.first_of("officials")].expect_text("Tornado Warning")
    phones[homes[0]].expect_nothing()
    assert kenton.duty("call-out").state == "failed"


def cap(*areas, event="Tornado Warning", code="TOR", scope="Public"):
    blocks = "".join(
        f"<info><event>{event}</event><eventCode><valueName>SAME</valueName><value>{code}</value>"
        f"</eventCode><area>{area}</area></info>"
        for area in areas
    )
    return (
        f'<alert xmlns="urn:oasis:names:tc:emergency:cap:1.2"><identifier>a{code}</identifier>'
        f"<sent>{timezone.now().isoformat()}</sent><status>Actual</status>"
        f"<msgType>Alert</msgType><scope>{scope}</scope>{blocks}</alert>"
    )


KENTON = "<geocode><valueName>SAME</valueName><value>021117</value></geocode>"


def test_a_circle_is_the_area_and_a_block_for_elsewhere_does_not_end_it(kenton, homes, phones):
    elsewhere = "<polygon>38,-83 38,-82 37,-82 38,-83</polygon>"
    alert = cap(elsewhere, f"<circle>39.05,-84.53 2</circle>{KENTON}", elsewhere, event="Twister")

    assert [kenton.alert(alert)["acted"] for _ in range(2)] == [True, False]

    phones[homes[0]].expect_text("Tornado Warning")
    phones[homes[1]].expect_nothing()
    assert standing(kenton.agency).count() == 1


def test_eas_tests_and_restricted_alerts_never_act_although_they_are_actual(kenton):
    harmless = [
        cap(KENTON, code="RMT"),
        cap(KENTON, event="Practice/Demo Warning", code=""),
        cap(KENTON, scope="Restricted"),
        feature(eventCode={"SAME": ["DMO"]}),
    ]
    assert [push(kenton.api, alert)["acted"] for alert in harmless] == [False] * 4


def test_a_civil_alert_heard_again_after_its_update_does_not_act(kenton, clock):
    first = feature("Fire Warning", None, id="a")
    kenton.alert(first)
    update = {"messageType": "Update", "references": [{"identifier": "a"}]}
    kenton.alert(feature("Fire Warning", None, id="b", **update))
    assert not kenton.alert(first)["acted"]


def test_an_update_from_shelter_to_evacuate_acts_and_replaces_it(kenton, phones):
    kenton.alert(feature("Shelter In Place Warning", None, id="a"))
    update = {"messageType": "Update", "references": [{"identifier": "a"}]}
    kenton.alert(feature("Evacuation - Immediate", None, id="b", **update))

    phones[kenton.first_of("officials")].expect_text("Evacuation")
    assert [event.name for event in standing(kenton.agency)] == ["Evacuation - Immediate"]
    assert not kenton.alert(header("EVI"))["acted"]


@pytest.mark.parametrize("another_stands", [False, True])
def test_a_cancellation_offers_an_all_clear(kenton, homes, phones, clock, another_stands):
    kenton.alert(feature(area=NORTH_KENTON))
    phones[homes[0]].expect_text("Tornado Warning")
    kenton.alert(feature(vtec=CAN))
    phones[homes[0]].expect_no_text()
    if another_stands:
        kenton.alert(feature("Flash Flood Warning", "O.NEW.KILN.FF.W.0001"))

    kenton.api.post(f"duties/{kenton.duty('all-clear').pk}/authorise/")
    clock.advance(seconds=1)

    if another_stands:
        phones[homes[0]].expect_no_text()
    else:
        phones[homes[0]].expect_text("ALL CLEAR")
    phones[homes[1]].expect_nothing()


@pytest.fixture
def street(kenton, sandbox, settings):
    """Homes that take longer to call than a short warning lasts."""
    settings.TWILIO_ACCOUNTS[0]["calls_per_second"] = 0.2
    numbers = [f"+190755501{n:02}" for n in range(30)]
    for number in numbers:
        make_contact(kenton.agency, kind="resident", at=(39.05, -84.53), voice=number)
        sandbox.phone(number).behave(calls="answer", keys="1")
    return numbers


@pytest.mark.parametrize("extended_after", [30, 70])
def test_a_call_out_lasts_as_long_as_its_warning(kenton, clock, sandbox, street, extended_after):
    kenton.alert(feature(area=NORTH_KENTON, minutes=1))
    first_words = kenton.sent(kind="callout").get().text
    clock.advance(seconds=extended_after)

    kenton.alert(feature(vtec="O.EXT.KILN.TO.W.0001", area=NORTH_KENTON, messageType="Update"))
    clock.advance(minutes=5)

    assert sorted(call.to for call in sandbox.calls if call.to in street) == street
    assert kenton.sent(kind="callout").latest("pk").text != first_words


def test_a_raised_threat_stops_the_call_out_that_it_replaces(kenton, clock, street):
    kenton.alert(feature(area=NORTH_KENTON))
    clock.advance(seconds=10)

    raised = {"tornadoDamageThreat": ["CATASTROPHIC"]}
    kenton.alert(feature(vtec=CON, area=NORTH_KENTON, messageType="Update", parameters=raised))

    states = kenton.sent(kind="callout").order_by("pk").values_list("state", flat=True)
    assert list(states) == ["cancelled", "active"]
