from datetime import datetime
from zoneinfo import ZoneInfo

import pytest
import time_machine

from warning.sirens.repeats import end_of

ZONE = ZoneInfo("America/Chicago")
ENDS = {
    "17:45": ["5:45 PM", "545pm", "1745", "17:45 CDT", "until 5.45", "35 min"],
    "17:55": ["45"],
    "18:00": ["6 PM", "6pm", "6 o'clock", "1800"],
    "17:40": ["", "not given", "5:05 PM", "11:00 PM", "6", "99:99"],
    "20:10": ["600 minutes"],
}


@pytest.mark.parametrize(("typed", "end"), [(one, end) for end in ENDS for one in ENDS[end]])
def test_a_warnings_end_is_read_as_a_dispatcher_types_it(typed, end):
    with time_machine.travel(datetime(2030, 5, 1, 17, 10, tzinfo=ZONE), tick=False):
        assert f"{end_of(typed, ZONE).astimezone(ZONE):%H:%M}" == end
