from directory.plans.rows import Rows
from directory.plans.sections import section
from warning.sirens.models import Siren


@section
class Sirens(Rows):
    file, order, model, key = "sirens.yaml", 50, Siren, "number"
