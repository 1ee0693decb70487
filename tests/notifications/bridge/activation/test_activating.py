import io
from datetime import timedelta

import pytest
from auditlog.models import LogEntry
from django.core.management import CommandError, call_command
from django.utils import timezone

from directory.models import Point
from directory.readiness.report import findings
from notifications.bridge.activation.credentials import set_pin
from notifications.bridge.activation.statements import draft_statement
from notifications.bridge.models import Bridge, Network, Pin, Refusal
from tests.support.bridges import Activation
from tests.support.factories import make_contact


def test_the_code_word_is_compared_ignoring_case_and_spacing(activate, network):
    assert activate(code_word="  blueHE ron").state == "gathering"
    assert "heron" not in network.digest.lower()
    assert not Refusal.objects.exists()


@pytest.mark.parametrize("headers", [{}, {"Idempotency-Key": "once"}])
def test_a_wrong_code_word_rings_nobody_and_is_recorded(
    desk, body, stations, sandbox, clock, headers
):
    response = desk.api.post("bridges/", body | {"code_word": "Grey Heron"}, headers=headers)
    clock.settle()

    assert response.status_code == 403
    assert (sandbox.calls, sandbox.messages) == ([], [])
    [refusal] = desk.api.get("bridge-refusals/").json()["results"]
    assert (refusal["reason"], refusal["official"]) == ("code_word", body["official"])


def test_wrong_tries_bar_one_official_and_caller_for_a_while(
    agency, api_as, desk, body, stations, clock
):
    other = make_contact(agency, "Duty officer", groups=["officials"])
    for _ in range(5):
        assert desk.api.post("bridges/", body | {"code_word": "guess"}).status_code == 403

    barred = desk.api.post("bridges/", body)
    assert (barred.status_code, barred["Retry-After"]) == (429, "900")
    assert desk.api.post("bridges/", body | {"official": other.pk}).status_code == 201
    assert api_as(agency, "dispatcher", "night").post("bridges/", body).status_code == 201
    clock.set(timezone.now() + timedelta(minutes=15))
    assert desk.api.post("bridges/", body).status_code == 201


def test_only_a_designated_official_activates(desk, body, stations):
    response = desk.api.post("bridges/", body | {"official": stations[0].pk})
    assert response.status_code == 403
    assert Refusal.objects.get().reason == "not_designated"


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"mode": None}, "mode"),
        ({"network": "inland"}, "network"),
        ({"network": None}, "network"),
        ({"group": "stations"}, "network"),
        ({"code_word": None}, "code_word"),
        ({"official": None}, "official"),
        ({"official": 10**30}, "official"),
        ({"text": None}, "text"),
        ({"text": "x" * 3001}, "text"),
    ],
)
def test_a_bad_request_names_its_fault(desk, body, stations, changes, field):
    given = {name: value for name, value in (body | changes).items() if value is not None}
    response = desk.api.post("bridges/", given)
    assert (response.status_code, list(response.data)) == (400, [field])
    assert not Bridge.objects.exists()


def test_viewers_and_other_agencies_cannot_act(activate, agency, other_agency, api_as, body):
    bridge, viewer, stranger = activate(), api_as(agency, "viewer"), api_as(other_agency)
    assert viewer.post("bridges/", body).status_code == 403
    assert viewer.post(f"bridges/{bridge.id}/cancel/").status_code == 403
    assert stranger.post("bridges/", body).status_code == 400
    assert stranger.get(f"bridges/{bridge.id}/").status_code == 404


def test_a_repeated_request_activates_once(desk, body, stations):
    answers = [desk.api.post("bridges/", body, headers={"Idempotency-Key": "a"}) for _ in "12"]
    assert [answer.status_code for answer in answers] == [201, 200]
    assert Bridge.objects.count() == 1


def test_a_network_that_nobody_can_be_called_on_is_refused(desk, body, stations):
    Point.objects.filter(contact__in=stations).update(confirmed_at=None)
    assert "confirmed voice number" in str(desk.api.post("bridges/", body).data)


def test_an_official_activates_by_phone_and_stays_on_that_call(official, stations, phones):
    call = phones[official].dial().expect_to_hear("enter your PIN").press("480913#")
    call.expect_to_hear("Press 1 to activate it live, or 2 for a drill")
    phones[stations[0]].expect_no_call()

    call.press("2").expect_to_hear("This is a drill", "0 of 3 stations are ready")

    assert Bridge.objects.get().mode == "drill"
    phones[stations[0]].expect_call()
    phones[official].expect_no_call()


def test_wrong_pins_bar_that_phone_alone(agency, official, stations, phones, activate):
    other = make_contact(agency, "Duty officer", groups=["officials"])
    set_pin(other, "771204")
    call = phones[official].dial()
    for _ in range(5):
        call.press("000001#")

    call.press("480913#").expect_to_hear("Wrong PIN", "Too many wrong tries")
    assert not Bridge.objects.exists()
    assert Refusal.objects.filter(reason="pin").count() == 5
    phones[other].dial().press("771204#").expect_to_hear("Press 1 to activate")
    assert activate().state == "gathering"


def test_an_unknown_caller_learns_nothing(activate, phones):
    before = phones["+15035550199"].dial().heard
    activate()
    assert phones["+15035550199"].dial().heard == before
    assert "PIN" not in before


def test_unsigned_webhooks_are_refused(client, network, official, sandbox):
    url = f"/hooks/twilio/bridge/officials/{official.pk}/{network.pk}/0/"
    assert client.post(url, {"Digits": "1", "CallSid": "CA1"}).status_code == 403


def test_an_official_of_two_networks_chooses(agency, network, official, phones):
    Network.objects.create(agency=agency, slug="dam", name="Dam Net", officials=network.officials)
    call = phones[official].dial().press("480913#").expect_to_hear("For Dam Net, press 2")
    call.press("2").expect_to_hear("Dam Net. Press 1").press("1")
    call.expect_to_hear("Nothing was activated. Nobody in this network")


def test_a_draft_that_was_replaced_while_it_was_read_is_not_activated(
    network, official, stations, phones
):
    draft_statement(network, "live", "A wave is coming.")
    call = phones[official].dial().press("480913#").expect_to_hear("A wave is coming.")
    draft_statement(network, "live", "The danger has passed.")

    call.press("3").expect_to_hear("Nothing was activated")
    assert not Bridge.objects.exists()


def test_a_drills_draft_cannot_go_out_live(network, desk, body, stations, clock, phones):
    draft = draft_statement(network, "drill", "An invented wave.")
    del body["text"]
    assert "statement" in desk.api.post("bridges/", body | {"statement": draft.pk}).data
    body |= {"statement": draft.pk, "mode": "drill"}
    assert Activation.requested(desk.api, clock, phones, body).text == "An invented wave."


def test_commands_set_secrets_from_standard_input(network, official, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.StringIO("Harbour Seal\n905531\n123456\n"))
    call_command("set_code_word", "coast", agency="river")
    call_command("set_pin", official.pk, agency="river")
    with pytest.raises(CommandError, match="too easy"):
        call_command("set_pin", official.pk, agency="river")

    assert Network.objects.get().matches("harbourseal")
    assert Pin.objects.get().matches("905531")


def test_an_admin_sets_the_code_word_and_no_page_shows_its_hash(
    agency, network, browser_as, activate
):
    admin, page = browser_as(agency), f"/admin/bridge/network/{network.pk}/change/"
    bridge = activate()
    form = {"slug": "coast", "name": "Coast", "officials": network.officials_id}
    form |= {"script": "Read this.", "start_within": 60}
    assert admin.post(page, form | {"secret": "Harbour Seal"}).status_code == 302
    assert admin.post(page, form).status_code == 302
    assert "Nothing fills {who}" in admin.post(page, form | {"script": "{who}"}).text

    network.refresh_from_db()
    assert network.matches("harbour seal")
    assert network.digest not in str(list(LogEntry.objects.values_list("changes")))
    assert network.digest not in admin.get(page).text
    assert "Forecaster" in admin.get("/admin/bridge/pin/add/").text
    viewer = browser_as(agency, "viewer")
    assert "Coast" in viewer.get(page).text
    assert "KAAA" in viewer.get(f"/admin/bridge/bridge/{bridge.id}/change/").text


def test_readiness_warns_of_twilios_cap_on_simultaneous_calls(agency, official, stations, settings):
    [cap] = [one for one in findings(agency) if one.code == "twilio-business-profile"]
    assert "4 calls at once" in cap.message
    settings.TWILIO_BUSINESS_PROFILE = True
    assert "twilio-business-profile" not in [one.code for one in findings(agency)]
