from directory.plans.rows import Rows
from directory.plans.sections import section
from warning.sirens.models import ScheduledTest, Siren, SirenSystem


@section
class Sirens(Rows):
    file, order, model, key = "sirens.yaml", 50, Siren, "number"


@section
class Systems(Rows):
    file, order, model, exclude = "siren-system.yaml", 50, SirenSystem, ("secret",)


@section
class Tests(Rows):
    file, order, model = "siren-tests.yaml", 50, ScheduledTest
