from collections.abc import Iterable

from django.core.exceptions import ValidationError
from django.db import connection
from django.db.models.deletion import Collector
from django.utils.text import slugify

from directory.base.pacing import delete_in_turns
from directory.models import Agency, Contact, Group


def groups_named(agency: Agency, names: Iterable[str]) -> list[Group]:
    """Find groups by slug or name, and create those that are new."""
    return [_group(agency, name.strip()) for name in names]


def delete_group(group: Group) -> None:
    """Its members, who may be a million, leave in turns."""
    Collector(connection.alias).collect([group])  # Refuses a group that is needed, while whole.
    delete_in_turns(Contact.groups.through.objects.filter(group=group))
    group.delete()


def _group(agency: Agency, name: str) -> Group:
    groups = Group.objects.filter(agency=agency)
    if found := groups.filter(slug=name).first() or groups.filter(name__iexact=name).first():
        return found
    slug = slugify(name)
    if not slug or len(name) > 100 or len(slug) > 100:
        raise ValidationError({"groups": f"“{name}” must be 1 to 100 letters or digits."})
    return Group.objects.get_or_create(agency=agency, slug=slug, defaults={"name": name})[0]
