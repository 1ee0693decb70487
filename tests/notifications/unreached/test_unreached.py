import csv
import io
import json

import pytest

from directory.models import OptOut
from notifications.unreached import doors
from tests.support.factories import make_contact
from tests.support.outbox import to
from tests.support.town import CENTRE, TOWN


@pytest.fixture
def home(agency):
    def make(name, street="1 Elm St", city="Erlanger", **given):
        return make_contact(
            agency, name, kind="resident", at=CENTRE, street=street, city=city, **given
        )

    return make


def fetch(sent, kind):
    sent.clock.settle()
    response = sent.api.get(
        f"notifications/{sent.id}/unreached.{kind}", headers={"Accept": "text/csv"}
    )
    return b"".join(response.streaming_content).decode("utf-8-sig")


def rows(sent):
    return list(csv.DictReader(io.StringIO(fetch(sent, "csv"))))


def test_doors_come_by_city_street_and_number(desk, home, monkeypatch):
    monkeypatch.setattr(doors, "BATCH", 3)
    wanted = [
        ("Covington", "5 Oak Ave"),
        ("Ft. Mitchell", "9 Elm Street"),
        ("Fort Mitchell", "10 Elm St Apt 2"),
        ("Fort Mitchell", "10 ELM ST Apt 11"),
        ("Ft Mitchell", "100 Elm St."),
        ("Fort Mitchell", "2 Pike St"),
        ("Covington", ""),
    ]
    for city, street in reversed(wanted):
        home("No mobile", street, city, voice="+18595550101")

    assert [(r["city"], r["address"]) for r in rows(desk.send(to={"area": TOWN}))] == wanted


def test_each_has_a_reason_and_the_reached_are_left_out(agency, desk, home, phones):
    home("Reached")
    home("Landline", sms="+18595550101")
    home("Housemate", sms="+18595550101")
    home("Stopped", sms="+18595550102")
    home("Email only", email="pat@example.org")
    phones[home("Phone off")].behave(sms_error=30003)
    phones["+18595550101"].behave(sms_error=30006)
    OptOut.objects.create(agency=agency, channel="sms", address="+18595550102")

    found = {r["name"]: (r["status"], r["reason"]) for r in rows(desk.send(to={"area": TOWN}))}

    landline = ("missed", "sms: a landline, or an unreachable carrier (error 30006)")
    assert found == {
        "Landline": landline,
        "Housemate": landline,
        "Stopped": ("missed", "opted out"),
        "Email only": ("missed", "no usable number or address"),
        "Phone off": ("pending", "sms: not yet sent"),
    }


def test_voicemail_is_not_reached_until_a_resend_gets_through(desk, home, phones, clock):
    phones[home("Away")].behave(calls="voicemail")
    sent = desk.send(to={"area": TOWN}, channels=["voice"])
    clock.advance(minutes=2)
    assert [r["reason"] for r in rows(sent)] == ["voice: left on voicemail"]

    sent.post("resend", {"channels": ["sms"]})
    assert rows(sent) == []
    assert json.loads(fetch(sent, "geojson"))["features"] == []


def test_the_map_lists_everyone_and_no_cell_is_a_formula(agency, desk, home):
    placed = home("=SUM(A1) Peña", voice="+18595550101")
    unplaced = make_contact(agency, "Nowhere", kind="resident", email="pat@example.org")
    sent = desk.send(to=to(placed, unplaced))

    first, second = json.loads(fetch(sent, "geojson"))["features"]
    assert first["geometry"] == {"type": "Point", "coordinates": [-84.5, 39.0]}
    assert (first["properties"]["phones"], second["geometry"]) == ("(859) 555-0101", None)
    assert (rows(sent)[0]["name"], rows(sent)[0]["longitude"]) == ("'=SUM(A1) Peña", "-84.5")
    assert "downloaded as csv" in sent.timeline


def test_it_needs_a_dispatcher_of_the_same_agency(agency, other_agency, api_as, desk, home):
    path = f"notifications/{desk.send(to=to(home('Pat'))).id}/unreached.csv"

    assert api_as(agency, "viewer").get(path).status_code == 403
    assert api_as(other_agency).get(path).status_code == 404
