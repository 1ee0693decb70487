"""What must survive when a warning is made short."""

import pytest

from notifications.content.segments import count_segments
from notifications.content.spoken import spoken
from notifications.content.wording import sms_text
from tests.support.alerts import NORTH_KENTON, feature
from tests.support.factories import make_contact
from warning.weather.words import prose

DESTRUCTIVE = {"thunderstormDamageThreat": ["DESTRUCTIVE"], "maxWindGust": ["90 MPH"]}
PEAKS = (
    "- Peak Wind Forecast: 95-115 mph with gusts to 140\nmph\n- Window: Friday\n\n"
    "- Peak Storm Surge Inundation: The potential for 9-13 feet\nabove ground"
)
SPILL = (
    "Sent at the request of the sheriff. A chlorine car has derailed. "
    + "Crews from the city and the railroad are at work, and will be for hours. " * 3
    + "People north of the tracks must leave by the river road, toward the high school."
)
# The event, its VTEC, its fields, and what its English and its Spanish text must say.
CASES = [
    ("Severe Thunderstorm Warning", "SV", {"parameters": DESTRUCTIVE}, "90 mph", "90 mph"),
    ("Flash Flood Warning", "FF", {"parameters": {"damFailure": ["IMMINENT"]}}, "A dam", "presa"),
    ("Storm Surge Warning", "SS", {"description": PEAKS}, "9 to 13 feet", "9 a 13 pies"),
    (
        "Hurricane Warning",
        "HU",
        {"description": PEAKS, "parameters": {"CMAMtext": ["NWS: HURRICANE WARNING here."]}},
        "until further notice. 140 mph wind.",
        "140 mph",
    ),
    (
        "Ice Storm Warning",
        "IS",
        {"description": "* WHAT...Half an inch of ice. Winds gusting to 35 mph."},
        "Half an inch of ice.",
        "hielo",
    ),
    (
        "Winter Storm Warning",
        "WS",
        {"description": "* WHAT...Additional snow accumulations of 2 to 4 inches."},
        "2 to 4 more inches",
        "2 a 4 pulgadas mas",
    ),
    ("Evacuation Immediate", None, {"description": SPILL}, "river road", "river road"),
    ("Fire Warning", None, {"description": SPILL}, "Fire Warning (via NWS)", "(via NWS)"),
    (
        "Hazardous Materials Warning",
        None,
        {"description": "Ammonia is leaking.", "instruction": "Shut all vents."},
        "Ammonia is leaking. Shut all vents.",
        "Shut all vents.",
    ),
]


@pytest.mark.slow
def test_a_text_names_what_is_dangerous_and_the_issuers_directions(kenton):
    kenton.agency.procedure_set.filter(slug="storm-warning").update(when={})
    make_contact(kenton.agency, kind="resident", at=(39.05, -84.53), sms="+19075550100")
    for event, code, fields, english, spanish in CASES:
        vtec = code and f"O.NEW.KILN.{code}.W.0001"
        alert = feature(event, vtec, NORTH_KENTON, senderName="NWS Wilmington OH", **fields)

        sent = kenton.sent(kind="callout").get(reference=kenton.alert(alert)["reference"])

        for language, words in (("en", english), ("es", spanish)):
            text = sms_text(sent, language, first=True)
            assert words in text and count_segments(text) <= 3, text


def test_a_direction_is_kept_though_its_sentence_has_an_aside():
    said = "Evacuate now and stay tuned. Stay tuned for more. Call 911 to report the van."

    assert prose.useful(said) == ["Evacuate now and stay tuned.", "Call 911 to report the van."]


def test_just_after_midnight_is_not_spoken_in_spanish_as_that_days_night():
    assert "12:25 de la madrugada" in spoken("hasta el domingo a las 12:25 AM", "es")
