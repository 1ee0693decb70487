"""What can be imported and exported, and the fields that each has."""

from dataclasses import dataclass
from typing import Any

from directory.models import Contact
from directory.sites.models import Facility, Station

ADDRESS = ("address", "city", "state", "postal_code")
POSITION = ("latitude", "longitude")
LOCATION = ("label", *ADDRESS, *POSITION)


@dataclass(frozen=True)
class Subject:
    model: Any
    key: str  # The field by which an import finds a row again for certain.
    fields: tuple[str, ...]
    location: tuple[str, ...]
    lists: tuple[str, ...] = ("groups",)

    @property
    def is_site(self) -> bool:
        """A site has one address, in its own row, and a contact that holds its points."""
        return self.model is not Contact

    @property
    def columns(self) -> tuple[str, ...]:
        return self.fields + self.location if self.is_site else self.fields


SUBJECTS = {
    "contacts": Subject(
        Contact,
        "external_id",
        (
            *("name", "external_id", "kind", "title", "organization", "language"),
            *("routine_opt_in", "active", "invented", "notes"),
        ),
        LOCATION,
    ),
    "facilities": Subject(Facility, "slug", ("name", "slug", "ehs", "notes"), ADDRESS + POSITION),
    "stations": Subject(
        Station,
        "slug",
        ("name", "slug", "call_sign", "service", "frequency", "designation", "network", "notes"),
        ADDRESS,
        ("groups", "monitors"),
    ),
}
