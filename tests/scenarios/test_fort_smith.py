"""Policy 1108.15, where a person must judge: a warning by phone, and one that may miss the city."""

import pytest

from directory.readiness.report import findings
from tests.support.alerts import SEBASTIAN, feature
from tests.support.kenton import run_for
from tests.support.shapes import box
from warning.procedures.duties import waiting

pytestmark = pytest.mark.usefixtures("friday")


def test_a_warning_by_phone_repeats_until_it_ends_and_then_the_dispatcher_is_asked(
    fort_smith, controller, clock, phones
):
    report = fort_smith.report(
        situation="tornado-report", text="By NAWAS.", facts={"until": "8:15 AM"}
    )
    request = phones[fort_smith.first_of("supervisors")].expect_text(
        "Your authority is needed: Sound the sirens. REPORTED: Tornado in or approaching the city.",
        "ends: 8:15 AM. By NAWAS.",
    )
    assert "NOTIFY ONLY" not in request.body
    request.reply(f"ACK {request.code}")
    run_for(clock, 1, 180, 600, 600, 1)

    sounds = controller.heard("sound")
    assert [round(sound["at"] - sounds[0]["at"]) for sound in sounds] == [0, 180, 780]
    fort_smith.press("authorise", "The sirens have stopped repeating")
    run_for(clock, 1, 180)
    assert len(controller.heard("sound")) == 5

    fort_smith.api.post(f"incidents/{report['id']}/close/")
    run_for(clock, 600, 1800)
    assert len(controller.heard("sound")) == 5 and not waiting(fort_smith.agency).exists()


def test_without_city_limits_the_card_shows_the_polygon_and_readiness_asks(
    fort_smith, clock, browser_as
):
    def asked():
        return " ".join(one.message for one in findings(fort_smith.agency) if "city" in one.code)

    south = box(-94.4, 35, -94.2, 35.1)
    fort_smith.alert(feature(**SEBASTIAN, area=south, description="Near <b>Hartford</b>."))
    run_for(clock, 61)

    card = browser_as(fort_smith.agency, "dispatcher").get("/console/").text
    assert "It is not known whether this warning covers Fort Smith." in card
    assert "You must decide now" in card and "You must act" not in card
    assert card.count("<path") == 2 and "Near &lt;b&gt;Hartford" in card

    assert "covers Fort Smith, and no city limits are imported" in asked()
    limits = box(-94.45, 35.3, -94.3, 35.4)
    places = fort_smith.agency.place_set
    places.create(slug="city", name="Ft Smith city", kind="city", geometry=limits)
    assert "no imported city has that name" in asked()
    places.filter(slug="city").update(name="FORT SMITH")
    assert asked() == ""
