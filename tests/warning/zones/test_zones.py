import pytest
from django.core.cache import cache

from directory.models import Place
from notifications.models import Notification
from tests.support.town import TOWN, residents
from warning.zones.changing import untold

pytestmark = pytest.mark.outbox_only


@pytest.fixture
def zone(agency):
    return Place.objects.create(agency=agency, slug="z4", name="Zone 4", kind="zone", geometry=TOWN)


def change(desk, status, **more):
    response = desk.api.post("places/z4/status/", {"mode": "live", "status": status} | more)
    assert response.status_code == 201, response.data
    return response.data


def send(desk, changed):
    assert desk.api.post(changed["send_to"], changed["draft"]).status_code == 201


def features(client):
    cache.clear()
    return [
        one["properties"] for one in client.get("/alerts/river/feed.geojson").json()["features"]
    ]


def test_each_change_is_drafted_and_waits_on_the_desk_until_it_is_sent(
    agency, zone, desk, phones, client, browser_as
):
    english, spanish = residents(agency, 1) + residents(agency, 1, language="es")
    warning = change(desk, "warning", hazard="wildfire")
    phones[english].expect_nothing()
    assert "No call-out in force says so" in browser_as(agency).get("/console/").text
    assert [one["status"] for one in features(client)] == ["warning"]

    send(desk, warning)
    phones[english].expect_text("EVACUATION WARNING. WILDFIRE.", "in Zone 4, BE SET TO LEAVE")
    assert untold(agency) == []
    order = change(desk, "order")
    assert "EVACUATE NOW" in features(client)[0]["text"]
    send(desk, order)
    phones[spanish].expect_text("ORDEN DE DESALOJO. INCENDIO FORESTAL.", "SALGA DE LA ZONA AHORA")
    assert [(one["status"], len(one["earlier"])) for one in features(client)] == [("order", 1)]

    send(desk, change(desk, "normal"))
    phones[english].expect_text("ALL CLEAR", "Zone 4")
    assert untold(agency) == features(client) == []


def test_an_order_that_is_lifted_while_the_zone_still_has_it_comes_back_to_the_desk(
    agency, zone, desk
):
    residents(agency, 1)
    send(desk, change(desk, "shelter_in_place"))
    desk.api.post(f"notifications/{Notification.objects.get().pk}/lift/")
    assert [one.status for one in untold(agency)] == ["shelter"]


def test_oregons_levels_always_come_with_their_action(agency, zone, desk):
    agency.numbered_levels = True
    agency.save()
    changed = change(desk, "order")
    assert changed["label"] == "Level 3, Go Now" and "EVACUATE NOW" in changed["draft"]["text"]


def test_a_drill_changes_nothing_and_nobody_else_changes_anything(
    agency, other_agency, zone, desk, api_as
):
    assert change(desk, "order", mode="drill")["status"] == "normal"
    body = {"mode": "live", "status": "order"}
    assert api_as(agency, "viewer").post("places/z4/status/", body).status_code == 403
    assert api_as(other_agency).post("places/z4/status/", body).status_code == 404
    assert desk.api.post("places/z4/status/", {"status": "order"}).status_code == 400
    api_as(agency).patch("places/z4/", {"status": "order"})
    assert desk.api.get("places/z4/").data["status"] == "normal" and untold(agency) == []
