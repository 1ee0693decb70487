"""The sections of a plan that hold the directory itself."""

from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import Model, QuerySet
from django.utils.text import slugify

from directory.models import Agency, Contact, Group, Location, Place
from directory.oncall.models import Schedule
from directory.plans.columns import Links, Value, columns_of
from directory.plans.demo.cast import MAX_RESIDENTS, read_cast
from directory.plans.demo.numbers import fictional_numbers
from directory.plans.demo.residents import add_residents
from directory.plans.demo.staff import add_office_numbers, add_staff
from directory.plans.points import Points
from directory.plans.records import Children, check_fields, write_values
from directory.plans.rows import Rows, apply
from directory.plans.schedules import Rotations
from directory.plans.sections import Plan, Section, section, within
from directory.sites.models import SITES, Facility, Notifier, Station, Transmitter, WarningPoint


@section
class Groups(Rows):
    file, order, model = "groups.yaml", 10, Group


@section
class Settings(Section):
    file, order = "agency.yaml", 15
    columns = columns_of(Agency, ("slug",))

    def load(self, plan: Plan, data: Any) -> None:
        check_fields(data, self.columns)
        new = not plan.agency.time_zone  # The loader creates it with a slug alone.
        apply(plan, self.file, "agency", self.columns, plan.agency, data, new)

    def export(self, plan: Plan) -> Any:
        return write_values(plan, self.columns, [plan.agency])[0]


@section
class Places(Rows):
    file, order, model = "places.geojson", 20, Place

    def load(self, plan: Plan, data: Any) -> None:
        try:
            rows = [one["properties"] | {"geometry": one["geometry"]} for one in data["features"]]
        except (KeyError, TypeError):
            raise ValidationError(
                "Give a GeoJSON FeatureCollection whose features have properties and a geometry."
            ) from None
        super().load(plan, rows)

    def export(self, plan: Plan) -> Any:
        features = [
            {"type": "Feature", "geometry": row.pop("geometry"), "properties": row}
            for row in super().export(plan)
        ]
        return features and {"type": "FeatureCollection", "features": features}


class ContactKey(Value):
    """A contact made in admin has no external id, so one is made up for the file."""

    def __init__(self) -> None:
        super().__init__(Contact._meta.get_field("external_id"))
        self.required = True

    def read(self, plan: Plan, given: Any) -> Any:
        if key := super().read(plan, given):
            return key
        raise ValidationError("This is required.")

    def get(self, row: Any) -> Any:
        return row.external_id or f"{slugify(row.name)[:150]}-{row.pk}"


@section
class Contacts(Rows):
    file, order, model, key = "contacts.yaml", 30, Contact, "external_id"
    extra = {
        "external_id": ContactKey(),
        "points": Points(),
        "locations": Children(Location, "contact"),
    }

    def rows(self, plan: Plan) -> QuerySet[Any]:
        no_site = dict.fromkeys(site._meta.model_name or "" for site in SITES)
        offices = super().rows(plan).filter(invented=False, **no_site)
        return offices.filter(kind__in=[Contact.Kind.STAFF, Contact.Kind.PARTNER])

    def load(self, plan: Plan, data: Any) -> None:
        for number, row in enumerate(data if isinstance(data, list) else [], 1):
            if isinstance(row, dict) and row.get("kind") == Contact.Kind.RESIDENT:
                raise ValidationError(f"row {number}: kind: Residents go in with import_contacts.")
        super().load(plan, data)

    def key_of(self, row: Model) -> str:
        return str(self.columns[self.key].get(row))

    def keys(self, plan: Plan) -> dict[str, int]:
        """A site's contact is named by the site's kind and slug, as in `station:wxyz`."""
        return super().keys(plan) | {
            f"{site._meta.model_name}:{slug}": contact
            for site in SITES
            for slug, contact in site._default_manager.filter(agency=plan.agency).values_list(
                "slug", "contact"
            )
        }


class Sites(Rows):
    order = 40
    extra = {"points": Points(), "groups": Links(Contact._meta.get_field("groups"), via="contact")}


@section
class Facilities(Sites):
    file, model = "facilities.yaml", Facility


@section
class Stations(Sites):
    file, model = "stations.yaml", Station


@section
class Notifiers(Sites):
    file, model, exclude = "notifiers.yaml", Notifier, ("users",)


@section
class WarningPoints(Sites):
    file, model = "warning-points.yaml", WarningPoint


@section
class Transmitters(Rows):
    file, order, model, key = "transmitters.yaml", 40, Transmitter, "call_sign"


@section
class Schedules(Rows):
    """Shifts and calendar subscriptions are not part of a plan: one is dated, the other secret."""

    file, order, model = "schedules.yaml", 45, Schedule
    extra = {"rotations": Rotations()}


@section
class Demo(Section):
    file, order = "demo.yaml", 46

    def load(self, plan: Plan, data: Any) -> None:
        for number, person in enumerate(read_cast(data)["staff"], 1):
            for name, model in (("groups", Group), ("on_call", Schedule)):
                with within(f"staff: item {number}: {name}"):
                    for key in person[name]:
                        plan.id_of(model, key)

    def demo(self, plan: Plan) -> None:
        cast = read_cast(plan.files.get(self.file, {}))
        wanted = cast["residents"] if plan.residents is None else plan.residents
        if not 0 <= wanted <= MAX_RESIDENTS:
            raise ValidationError(f"Invent from 0 to {MAX_RESIDENTS:,} residents.")
        numbers, memory = fictional_numbers(cast["area_codes"]), plan.remembered(self.file)
        add_staff(plan, cast["staff"], numbers)
        add_office_numbers(plan, numbers)
        made = memory.get("residents", 0)
        add_residents(plan.agency, cast, range(made, wanted), numbers)
        memory["residents"] = max(made, wanted)
