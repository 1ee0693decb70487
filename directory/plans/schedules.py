"""A schedule's rotations in a plan's file."""

from typing import Any

from django.db.models import Model

from directory.models import Contact
from directory.oncall.models import Rotation
from directory.plans.columns import Column, list_of, text_of
from directory.plans.records import Children
from directory.plans.sections import Plan


class Members(Column):
    """Contacts in the order of their turns; null is an open turn."""

    default: Any = []
    late = True

    def read(self, plan: Plan, given: Any) -> Any:
        keys = list_of(given)
        return [None if key is None else plan.id_of(Contact, text_of(key)) for key in keys]

    def get(self, row: Any) -> Any:
        return list(row.members.values_list("contact", flat=True))

    def put(self, plan: Plan, row: Any, value: Any, new: bool) -> None:
        contacts = Contact.objects.in_bulk(list(filter(None, value)))
        row.set_members(contacts.get(pk) for pk in value)

    def write(self, plan: Plan, row: Any) -> Any:
        return [plan.key_of(Contact, pk) for pk in self.get(row)]


class Rotations(Children):
    def __init__(self) -> None:
        super().__init__(Rotation, "schedule", members=Members())

    def merge(self, last: Any, file: Any, ours: Any) -> Any:
        # A field that is newer than the last load is no edit of an admin's.
        defaults = {name: column.default for name, column in self.columns.items()}
        return super().merge([defaults | rotation for rotation in last], file, ours)

    def rows(self, row: Model) -> list[Any]:
        """Without the demo's: those in which only invented people take turns."""
        return [
            rotation
            for rotation in super().rows(row)
            if set(rotation.members.values_list("contact__invented", flat=True)) - {None} != {True}
        ]
