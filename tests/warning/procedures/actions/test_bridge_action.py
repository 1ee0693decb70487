import pytest
from django.core.exceptions import ValidationError

from directory.base.groups import groups_named
from notifications.bridge.activation.statements import waiting_statements, withdraw_statements
from notifications.bridge.models import Network, Statement
from notifications.content.segments import count_segments
from tests.support.factories import make_contact
from warning.procedures import duties, engine
from warning.procedures.actions import bridge
from warning.procedures.facts.triggers import Trigger
from warning.procedures.models import Procedure


@pytest.fixture
def official(agency):
    [officials] = groups_named(agency, ["officials"])
    Network.objects.create(agency=agency, slug="coast", name="Coast Network", officials=officials)
    return make_contact(agency, "Forecaster", groups=["officials"])


def test_a_rehearsal_names_the_officials_and_does_nothing(agency, official, phones):
    assert "page Forecaster" in bridge.rehearse(agency, "coast")
    assert not Statement.objects.exists()
    phones[official].expect_nothing()


def test_a_newer_draft_replaces_the_older_and_a_withdrawal_ends_it(agency, official, desk):
    pages = [bridge.perform(agency, "coast", "live", t, "alert:1") for t in ("Old", "New")]
    assert [one["text"] for one in desk.api.get("bridge-statements/").json()["results"]] == ["New"]

    withdraw_statements(agency, "alert:1")
    assert desk.api.get("bridge-statements/").json()["results"] == []
    for page in pages:
        page.refresh_from_db()
        assert page.state == "cancelled"


@pytest.mark.parametrize(
    ("text", "opens", "ends"),
    [
        ("Tsunami warning. " + "Move inland. " * 5000, "Tsunami warning.", "inland. More by phone"),
        ("Tsunami near Cañón, 46°N 🌊. " * 30, "Tsunami near Cañon, 46 deg N", ". More by phone"),
        (
            "Tsunami for " + "Oak Bay, " * 27 + "all. Go.",
            "Tsunami for Oak Bay",
            "all. Go. Call 800",
        ),
        ("Tsunami " * 200, "An emergency statement", "too long to text. Call 800"),
    ],
    ids=["endless", "accents", "long first sentence", "no sentence end"],
)
def test_a_long_alert_is_kept_whole_and_its_page_fits_three_segments(
    agency, official, phones, text, opens, ends
):
    bridge.perform(agency, "coast", "drill", text)

    body = phones[official].expect_text(f"DRILL: River County: {opens}", ends, "PIN").body
    assert count_segments(body) <= 3
    assert Statement.objects.get().text == text.strip()
    phones[official].expect_call().answer().expect_to_hear("This is a drill", "Tsunami", "PIN")


def test_another_agencys_network_is_unknown(other_agency, official):
    with pytest.raises(ValidationError, match="no network"):
        bridge.perform(other_agency, "coast", "live", "Move inland.")


def test_a_steps_draft_and_its_page_end_with_the_warning(agency, official, phones):
    procedure = Procedure.objects.create(agency=agency, slug="p", name="P", trigger="weather")
    procedure.steps.create(name="Draft", action="bridge", params={"network": "coast", "text": "Go"})
    (duty,) = engine.fire(agency, Trigger("weather", "live", "weather:1", "Tsunami"))
    assert waiting_statements(agency).exists()

    duties.stand_down(agency, "weather:1", "It was cancelled.")

    duty.notification.refresh_from_db()
    assert (waiting_statements(agency).exists(), duty.notification.state) == (False, "cancelled")
