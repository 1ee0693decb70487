from collections.abc import Iterable

from django.core.exceptions import ValidationError
from django.utils.text import slugify

from directory.models import Agency, Group


def groups_named(agency: Agency, names: Iterable[str]) -> list[Group]:
    """Find groups by slug or name, and create those that are new."""
    return [_group(agency, name.strip()) for name in names]


def _group(agency: Agency, name: str) -> Group:
    groups = Group.objects.filter(agency=agency)
    if found := groups.filter(slug=name).first() or groups.filter(name__iexact=name).first():
        return found
    slug = slugify(name)
    if not slug or len(name) > 100 or len(slug) > 100:
        raise ValidationError({"groups": f"“{name}” must be 1 to 100 letters or digits."})
    return Group.objects.get_or_create(agency=agency, slug=slug, defaults={"name": name})[0]
