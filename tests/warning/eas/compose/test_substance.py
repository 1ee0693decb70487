import pytest
from django.core.exceptions import ValidationError

from warning.eas.compose.substance import check_substance

SLIPS = ["x", "xxx xxx", "...", "123 456", "asdf jkl", "qwerty uiop", "Test test", "TBD", "n/a"]
SLIPS += ["This is only a test.", "Your message here", "Leak near {location}. Stay inside."]
SLIPS += ["Evacuate [insert area] now.", "Evacuate ____ now.", "Lorem ipsum dolor"]
WARNINGS = ["Evacuate now.", "Stay indoors", "911 is down. Call 555-0100.", "Evacúe ya", "立即撤离"]
WARNINGS += ["This is not a test. Take cover.", "Go to the school (enter by the gym)."]


@pytest.mark.parametrize("text", SLIPS)
def test_a_slip_cannot_go_live(text):
    with pytest.raises(ValidationError):
        check_substance(text, live=True)


@pytest.mark.parametrize("text", WARNINGS)
def test_the_briefest_real_warning_goes(text):
    assert check_substance(text, live=True) is None


def test_a_drill_may_say_test():
    assert check_substance("test", live=False) is None
