"""An evacuation by address, in Chromium, from the desk to the public page."""

import pytest
from django.core.cache import cache
from playwright.sync_api import expect

from directory.models import Need, Place
from notifications.models import Notification
from tests.support.roads import add_roads, live_at
from tests.support.shapes import box
from warning.demo.streets import STREETS

pytestmark = [pytest.mark.browser, pytest.mark.outbox_only]
expect.set_options(timeout=20_000)


class Hands:
    """Keys alone. Each field that is filled, and each thing that is pressed, counts as one."""

    def __init__(self, tab):
        self.tab, self.count = tab, 0

    def _reach(self, control):
        expect(control).to_be_visible()
        for _ in range(80):
            if control.evaluate("one => one === document.activeElement"):
                self.count += 1
                return
            self.tab.keyboard.press("Tab")
        raise AssertionError(f"Tab never comes to {control}.")

    def type(self, control, words):
        self._reach(control)
        self.tab.keyboard.type(words)

    def press(self, control, key="Enter"):
        self._reach(control)
        self.tab.keyboard.press(key)


def at_both_widths(tab, name):
    tab.check(name)
    tab.set_viewport_size({"width": 375, "height": 740})
    tab.check(f"{name}-phone")
    tab.set_viewport_size({"width": 1400, "height": 860})


def test_half_a_mile_around_an_address_is_evacuated_in_ten_steps_by_keyboard(
    tab, agency, clock, phones
):
    add_roads(agency)
    homes = [f"{n} {street} St" for street in STREETS.split()[3:10] for n in range(480, 940, 30)]
    near = live_at(agency, *homes)
    (spanish,), (far,) = (
        live_at(agency, "651 Gantry St", language="es"),
        live_at(agency, "150 Anvil St"),
    )
    Need.set(near[0], ["leaving"])
    tab.sign_in(agency, "dispatcher")
    tab.goto("/console/")
    hands, where = Hands(tab), tab.get_by_role("combobox", name="Address, crossing")

    hands.press(tab.get_by_role("link", name="Call-out"))
    tab.locator(".map[data-ready]").wait_for()
    hands.type(where, "650 gan")
    expect(tab.get_by_role("option", name="650 Gantry St")).to_contain_text("Estimated")
    tab.check("search")
    hands.press(where)
    expect(tab.get_by_label("Distance")).to_be_focused()
    hands.type(tab.get_by_label("Distance"), "1/2")
    hands.type(tab.get_by_label("Hazard"), "Gas")
    hands.press(tab.get_by_label("LIVE"), "Space")
    expect(tab.locator("#preview")).to_contain_text("FUGA DE GAS")
    expect(tab.locator("#preview .notice")).to_have_count(0)
    assert tab.locator("img.leaflet-tile-loaded").count()
    at_both_widths(tab, "evacuation")
    hands.press(tab.get_by_role("button", name="Review before sending"))
    expect(tab.get_by_role("row", name="Within half a mile of 650 Gantry St")).to_be_visible()
    hands.type(tab.get_by_label("Type the head count"), str(len(near) + 1))
    at_both_widths(tab, "evacuation-confirm")
    hands.press(tab.get_by_role("button", name="Send LIVE"))
    expect(tab.get_by_text("Residents hear its latest words")).to_be_visible()

    assert hands.count <= 10
    clock.advance(seconds=2)
    phones[near[0]].expect_text(
        "River County: GAS LEAK. The gas could explode. If you are within half a mile of "
        "650 Gantry St, EVACUATE NOW. Take medicines and pets. In effect until further notice."
    )
    phones[spanish].expect_text("a menos de media milla de 650 Gantry St, SALGA DE LA ZONA AHORA")
    phones[far].expect_nothing()

    tab.get_by_role("link", name="Send an update").press("Enter")
    where.fill("anvil")
    expect(tab.get_by_role("option", name="Anvil St")).to_be_visible()
    where.press("Enter")
    tab.get_by_label("From", exact=True).fill("Alder")
    tab.get_by_label("To", exact=True).fill("Cedar")
    tab.get_by_role("textbox", name="Message").fill("Gas leak. Anvil St must also leave now.")
    expect(tab.locator("#preview")).to_contain_text("Of them new1")
    at_both_widths(tab, "update")
    tab.press("Review before sending")
    tab.press("Send the update")
    expect(tab.get_by_role("link", name="First message")).to_be_visible()
    clock.advance(seconds=2)
    phones[far].expect_text("UPDATE: Gas leak. Anvil St")
    at_both_widths(tab, "thread")
    tab.goto(f"/console/report/sent:{Notification.objects.first().pk}/")
    at_both_widths(tab, "council")

    cache.clear()
    tab.set_viewport_size({"width": 375, "height": 740})
    tab.goto("/alerts/river/")
    tab.get_by_label("Is my address affected?").fill("150 anvil")
    tab.press("Check")
    expect(tab.get_by_text("Yes. It is inside")).to_be_visible()
    assert tab.locator("script").count() == 0
    tab.check("affected")


def test_a_zones_status_is_changed_and_its_call_out_sent(tab, agency, clock, phones):
    add_roads(agency)
    (resident,) = live_at(agency, "850 Kiln St")
    for name, west in (("West", -84.51), ("East", -84.5)):
        shape = box(west, 38.99, west + 0.01, 39.01)
        Place.objects.create(agency=agency, slug=name, name=name, kind="zone", geometry=shape)
    tab.sign_in(agency, "dispatcher")
    tab.goto("/console/zones/")
    tab.get_by_label("East").check()
    tab.get_by_role("combobox", name="To").select_option("order")
    tab.get_by_label("Because of").select_option("wildfire")
    tab.get_by_label("LIVE").check()
    tab.press("Change it")
    expect(tab.get_by_text("No call-out in force says so")).to_be_visible()
    at_both_widths(tab, "zones")
    tab.press("Review the call-out")
    tab.get_by_role("link", name="Go back and change it").press("Enter")
    expect(tab.locator("#preview")).to_contain_text("EVACUATION ORDER. WILDFIRE.")
    tab.get_by_label("LIVE").check()
    tab.press("Review before sending")
    tab.press("Send LIVE to 1")
    expect(tab.get_by_text("Residents hear its latest words")).to_be_visible()
    phones[resident].expect_text("If you are in East, EVACUATE NOW")
    tab.goto("/console/")
    expect(tab.get_by_text("Nothing is waiting")).to_be_visible()
    tab.check("in-force")
