from typing import Any

from directory.plans.columns import Deleted, Link
from directory.plans.rows import Rows
from directory.plans.sections import Plan, section
from warning.cad.models import Layout, Synonym


class Meaning(Link):
    """Words for something that an admin has deleted are left out."""

    def __init__(self, name: str) -> None:
        super().__init__(Synonym._meta.get_field(name))

    def read(self, plan: Plan, given: Any) -> Any:
        if (row_id := super().read(plan, given)) is None:
            raise Deleted
        return row_id


@section
class Synonyms(Rows):
    file, model, order, key = "synonyms.yaml", Synonym, 195, "words"
    extra = {name: Meaning(name) for name in ("situation", "facility")}


@section
class Layouts(Rows):
    file, model, order, key = "cad-layouts.yaml", Layout, 195, "name"
