"""Whose an alert is, and what happens to a call-out when its area changes."""

from datetime import timedelta

import pytest
from django.utils import timezone

from tests.support.alerts import NORTH_KENTON, SOUTH_KENTON, feature
from tests.support.factories import make_contact
from tests.support.shapes import box
from warning.sirens.models import Activation
from warning.weather.standing import standing

WHOLE, CON, CAN = box(-84.62, 38.8, -84.3, 39.1), "O.CON.KILN.TO.W.0001", "O.CAN.KILN.TO.W.0001"
BOTH = {"SAME": ["021117", "021037"]}


@pytest.fixture
def homes(kenton, sandbox, settings):
    """Six in the north and six in the south, who are called one in five seconds."""
    settings.TWILIO_ACCOUNTS[0]["calls_per_second"] = 0.2
    sandbox.carrier.change({"default": {"calls": "answer", "keys": "1"}})
    spots = {"north": (39.05, -84.53), "south": (38.85, -84.5), "east": (38.95, -84.33)}
    numbers = {
        where: [f"+19075550{row}{n:02}" for n in range(6)] for row, where in enumerate(spots, 1)
    }
    for where, some in numbers.items():
        for number in some:
            make_contact(kenton.agency, kind="resident", at=spots[where], voice=number)
    return numbers


def called(sandbox, homes):
    rung = [call.to for call in sandbox.calls]
    assert len(rung) == len(set(rung))
    return {where: len(set(rung) & set(some)) for where, some in homes.items()}


def test_a_polygon_that_shrinks_stops_for_the_homes_that_it_left_until_it_covers_them_again(
    kenton, clock, sandbox, homes
):
    kenton.alert(feature(area=WHOLE))
    kenton.alert(feature(vtec=CON, area=NORTH_KENTON))
    at_first = called(sandbox, homes)
    clock.advance(minutes=3)

    assert called(sandbox, homes) == at_first | {"north": 6}
    callout = kenton.sent(kind="callout").get()
    assert (callout.state, callout.counts["failed"]) == ("completed", 0)

    kenton.alert(feature(vtec="O.COR.KILN.TO.W.0001", area=WHOLE))
    clock.advance(minutes=3)
    assert called(sandbox, homes) == dict.fromkeys(homes, 6)


def test_a_cancellation_for_one_county_stops_for_that_county_alone(kenton, clock, sandbox, homes):
    kenton.agency.same_codes = BOTH["SAME"]
    kenton.agency.save()
    campbell = {"kind": "county", "code": "021037", "geometry": box(-84.4, 38.8, -84.2, 39.1)}
    kenton.agency.place_set.create(slug="campbell", name="Campbell County", **campbell)
    kenton.alert(feature(area=WHOLE, geocode=BOTH))

    kenton.alert(feature(vtec=CAN, area=WHOLE, geocode={"SAME": ["021037"]}))
    so_far = called(sandbox, homes)["east"]
    clock.advance(minutes=3)

    assert called(sandbox, homes) == {"north": 6, "south": 6, "east": so_far} and so_far < 6


def test_an_older_and_larger_polygon_that_comes_late_changes_nothing(kenton, clock, sandbox, homes):
    late = feature(area=WHOLE)
    clock.advance(seconds=5)
    kenton.alert(feature(vtec=CON, area=NORTH_KENTON))

    assert not kenton.alert(late)["acted"]


def test_the_list_of_counties_decides_unless_it_is_a_rivers(kenton):
    next_door = {"area": WHOLE, "geocode": {"SAME": ["021037"]}}

    assert not kenton.alert(feature(**next_door))["acted"]
    assert kenton.alert(feature("Flood Warning", "O.NEW.KILN.FL.W.0001", **next_door))["acted"]


def test_one_that_lists_us_and_misses_us_tells_staff_and_nobody_else(kenton, phones):
    kenton.alert(feature(area=box(-84.2, 38.9, -84.1, 39)))

    phones[kenton.first_of("em-staff")].expect_text("Tornado Warning", "outside our area")
    assert not (Activation.objects.exists() or kenton.sent(kind="callout").exists())


def test_a_flood_with_no_end_outlasts_a_late_message_and_not_a_lost_cancellation(kenton, clock):
    river = {"event": "Flood Warning", "minutes": 12 * 60}
    kenton.alert(feature(vtec="O.NEW.KILN.FL.W.0003", **river))
    assert "until further notice" in standing(kenton.agency).get().summary

    clock.set(timezone.now() + timedelta(days=2))
    assert not standing(kenton.agency).exists()
    assert not kenton.alert(feature(vtec="O.CON.KILN.FL.W.0003", **river))["acted"]
    assert standing(kenton.agency).exists()


def test_the_same_words_for_another_polygon_widen_one_event(kenton, clock):
    same = {
        "event": "Avalanche Warning",
        "vtec": None,
        "expires": feature()["properties"]["expires"],
    }
    for n, area in enumerate([NORTH_KENTON, box(-84.62, 38.8, -84.4, 38.9)]):
        kenton.alert(feature(**same, area=area, id=f"part-{n}"))

    assert standing(kenton.agency).get().area["type"] == "MultiPolygon"
    assert kenton.sent(kind="notice").count() == 1


def test_one_block_may_end_a_watch_and_begin_its_warning(kenton):
    kenton.alert(feature("Winter Storm Watch", "O.NEW.KILN.WS.A.0002"))
    both = [
        f"/O.{one}.000000T0000Z-000000T0000Z/"
        for one in ("UPG.KILN.WS.A.0002", "NEW.KILN.WS.W.0001")
    ]

    kenton.alert(feature("Winter Storm Warning", parameters={"VTEC": both}))

    assert [event.name for event in standing(kenton.agency)] == ["Winter Storm Warning"]


def order(name, area, about=None, **changes):
    references = [{"identifier": about}] if about else []
    return feature("Evacuation Immediate", None, area, id=name, references=references, **changes)


@pytest.mark.parametrize("kind", ["Cancel", "Update"])
def test_what_is_said_of_one_of_two_twin_alerts_leaves_the_other_standing(
    kenton, clock, sandbox, homes, kind
):
    kenton.agency.procedure_set.filter(slug="storm-warning").update(when={})
    north, south = order("north", NORTH_KENTON), order("south", SOUTH_KENTON)
    south["properties"]["sent"] = (timezone.now() - timedelta(seconds=30)).isoformat()
    kenton.alert(north)
    kenton.alert(south)

    kenton.alert(order("next", NORTH_KENTON, "north", messageType=kind, instruction="Go west."))
    kenton.alert(north)
    so_far = called(sandbox, homes)["north"]
    clock.advance(minutes=3)

    assert so_far < 6
    assert called(sandbox, homes) == {
        "north": so_far if kind == "Cancel" else 6,
        "south": 6,
        "east": 0,
    }
    for name in ("north", "south"):
        assert standing(kenton.agency).exists()
        kenton.alert(order(f"end-{name}", None, name, messageType="Cancel"))
    assert not standing(kenton.agency).exists()


@pytest.mark.parametrize(
    ("said", "acts"),
    [
        ({"messageType": "Cancel"}, False),
        ({"description": "The warning has been\ncanceled."}, False),
        ({"description": "A tornado is near Ludlow."}, True),
    ],
)
def test_a_corrected_cancellation_does_not_warn_again(kenton, said, acts):
    kenton.alert(feature(area=WHOLE))
    kenton.alert(feature(vtec=CAN, area=WHOLE))

    assert kenton.alert(feature(vtec="O.COR.KILN.TO.W.0001", area=WHOLE, **said))["acted"] == acts
