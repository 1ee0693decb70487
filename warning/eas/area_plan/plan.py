from collections.abc import Iterator
from functools import partial

from directory.plans.demo.numbers import fictional_numbers
from directory.plans.rows import Rows
from directory.plans.sections import Plan, section
from directory.sites.models import Station
from warning.eas.models import AreaPlan, EventCode, Line, RotaMonth

# The last area code from which invented people's numbers are drawn.
_SPARE_AREA_CODE = 201


@section
class Area(Rows):
    """EAS lines are not part of a plan: whoever knows one can put a message on the air."""

    file, order, model, key = "eas.yaml", 50, AreaPlan, "network"

    def demo(self, plan: Plan) -> None:
        taken = set(Line.objects.values_list("number", flat=True))
        numbers = (one for one in fictional_numbers([_SPARE_AREA_CODE]) if one not in taken)
        for area in self.rows(plan):
            for station in area.primaries().filter(eas_line=None):
                plan.invent(Line, station.slug, partial(_invented_line, station, numbers))


def _invented_line(station: Station, numbers: Iterator[str]) -> Line:
    return Line.objects.create(
        agency=station.agency, station=station, number=next(numbers), invented=True
    )


@section
class Events(Rows):
    file, order, model, key = "eas-events.yaml", 50, EventCode, "code"


@section
class MonthlyTests(Rows):
    file, order, model, key = "eas-tests.yaml", 50, RotaMonth, "month"
