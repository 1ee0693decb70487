"""What the API refuses, and how it says so."""

import pytest

from notifications.models import Delivery, Notification, Policy
from tests.support.factories import make_contact
from tests.support.outbox import to

SQUARE = {"type": "Polygon", "coordinates": [[[0, 0], [1, 0], [1, 1], [0, 1], [0, 0]]]}


@pytest.fixture
def officer(agency):
    return make_contact(agency, "Duty officer", at=(0.5, 0.5))


@pytest.mark.parametrize(
    ("change", "field", "words"),
    [
        ({"mode": None}, "mode", "required"),
        ({"mode": "test"}, "mode", "not a valid choice"),
        ({"text": " "}, "text", "blank"),
        ({"text": None}, "text", "either text or template"),
        ({"text": "x" * 1401}, "text", "limit is 1,400"),
        ({"channels": []}, "channels", "at least 1"),
        ({"channels": ["fax"]}, "channels", "fax"),
        ({"to": {}}, "to", "Name someone"),
        ({"to": {"groups": []}}, "to", "Name someone"),
        ({"to": {"everyone": True}}, "to", "Unknown field"),
        ({"to": {"groups": ["nobody"]}}, "to", "Unknown in groups: nobody"),
        ({"to": {"on_call": ["nobody"]}}, "to", "Unknown in on_call"),
        ({"to": {"contacts": [2**70]}}, "to", "less than"),
        ({"to": {"area": None}}, "to", "null"),
        ({"to": {"area": SQUARE}, "mode": "drill"}, "to", "staff only"),
        ({"to": {"area": SQUARE}, "ack": {}}, "to", "not an area"),
        ({"ack": {"within": 0}}, "ack", "within"),
        ({"ack": {"then": [{"to": {"contacts": [999_999]}}]}}, "ack", "Unknown in contacts"),
        ({"acks": {}}, "acks", "Unknown field"),
        ({"expires_in": 0}, "expires_in", "greater"),
        ({"send_at": "2001-01-01T00:00:00Z"}, "send_at", "next 90 days"),
        ({"policy": "none", "to": None, "channels": None}, "policy", "no policy"),
        ({"translations": {"Spanish": "Hola"}}, "translations", "en or es"),
        ({"recording": 1}, "recording", "no recording"),
    ],
)
def test_bad_input_names_its_field_and_creates_nothing(desk, officer, change, field, words):
    response = desk.request(**{"to": to(officer)} | change)

    assert response.status_code == 400
    assert words in str(response.data[field])
    assert not Notification.objects.exists()


def test_another_agency_cannot_be_named_or_seen(desk, officer, other_agency, api_as):
    assert desk.request(to=to(make_contact(other_agency))).status_code == 400

    page = desk.page(officer)

    assert api_as(other_agency).get(f"notifications/{page.id}/").status_code == 404
    assert page.post("cancel", api=api_as(other_agency)).status_code == 404


def test_a_viewer_cannot_send_or_cancel(agency, api_as, desk, officer):
    viewer, page = api_as(agency, "viewer"), desk.page(officer)

    assert viewer.post("notifications/", desk.body(to=to(officer))).status_code == 403
    assert page.post("cancel", api=viewer).status_code == 403
    assert viewer.get(f"notifications/{page.id}/").status_code == 200


def test_a_channel_with_no_provider_is_refused_even_in_a_later_step(desk, settings, officer):
    settings.EMAIL_ROUTES = [""]
    later = {"then": [{"channels": ["email"]}]}

    for fields in ({"channels": ["email"]}, {"ack": later}):
        response = desk.request(to=to(officer), **fields)
        assert "set EMAIL_URL" in str(response.data["channels"])
    assert not Notification.objects.exists()


def test_a_repeated_request_pages_once(desk, sandbox, clock, officer):
    body, key = desk.body(to=to(officer), ack={}), {"Idempotency-Key": "incident-1"}

    answers = [desk.api.post("notifications/", body, headers=key) for _ in range(2)]

    clock.settle()
    assert [answer.status_code for answer in answers] == [201, 200]
    assert answers[0].data["id"] == answers[1].data["id"]
    assert len(sandbox.messages) == 1


def test_the_work_is_committed_before_the_api_answers(desk, officer):
    desk.page(officer)
    assert Delivery.objects.filter(status="queued").count() == 1


def test_a_drill_reaches_staff_only(agency, desk, phones, officer):
    resident = make_contact(agency, kind="resident", groups=["mixed"])
    station = make_contact(agency, kind="partner", groups=["mixed"])
    officer.groups.set(resident.groups.all())

    drill = desk.send(mode="drill", to={"groups": ["mixed"]})
    desk.page(officer, mode="drill", then=[resident]).post(
        "answer", {"contact": officer.pk, "answer": "declined"}
    )

    phones[resident].expect_nothing()
    phones[station].expect_nothing()
    assert drill.counts["recipients"] == 1
    for ack in (None, {}):
        assert "staff only" in str(desk.request(mode="drill", to=to(resident), ack=ack).data["to"])


def test_an_admin_edits_a_policy(agency, browser_as, officer):
    form = {"slug": "duty", "name": "Duty", "need": "one"}
    form |= {"steps-TOTAL_FORMS": 1, "steps-INITIAL_FORMS": 0, "steps-0-position": 1}
    form |= {"steps-0-contacts": [officer.pk], "steps-0-voice": "on", "steps-0-within": 90}

    browser_as(agency).post("/admin/notifications/policy/add/", form)

    assert Policy.objects.get().steps.get().as_step() == {
        "to": to(officer),
        "channels": ["voice"],
        "within": 90,
    }


def test_the_api_is_described_and_its_docs_page_needs_no_cdn(client):
    assert "/api/v1/notifications/{id}/approve/" in client.get("/api/schema/").text
    page = client.get("/api/docs/").text
    assert "/static/drf_spectacular_sidecar/" in page
    assert "https://" not in page
