"""The groups that a file names, found as `groups_named` finds them but without a query for each."""

from django.core.exceptions import ValidationError
from django.utils.text import slugify

from directory.models import Agency, Group
from directory.spreadsheets.files.lists import split_list
from directory.spreadsheets.rows.values import read_text

MAX_NEW_GROUPS = 1000
_GOOGLE_SYSTEM = {"* mycontacts", "* my contacts", "* starred", "mycontacts"}


class GroupNames:
    def __init__(self, agency: Agency) -> None:
        rows = list(Group.objects.filter(agency=agency).values_list("slug", "name"))
        self.existing = {slug for slug, _ in rows}
        self._slugs = {name.casefold(): slug for slug, name in rows}
        self.new: dict[str, str] = {}  # From slug to name.
        self._cells: dict[str, list[str]] = {}

    def slugs(self, cell: str, problems: list[str] | None = None) -> list[str]:
        """Given `problems`, a name that cannot be a group's is listed there and left out."""
        if cell in self._cells:
            return self._cells[cell]
        names = split_list(cell)
        if names == [cell] and cell.casefold() not in self._slugs:
            names = [name.strip() for name in cell.split(",") if name.strip()]
        slugs = []
        for name in (name for name in names if name.lower() not in _GOOGLE_SYSTEM):
            try:
                slugs.append(self.slug(name))
            except ValidationError as error:
                if problems is None:
                    raise
                problems += error.messages
        if not problems:
            self._cells[cell] = slugs
        return slugs

    def slug(self, text: str) -> str:
        if text in self.existing:
            return text
        name = read_text(100, text.removeprefix("* "))
        slug = self._slugs.get(name.casefold()) or slugify(name)[:100]
        if not slug:
            raise ValidationError(f"The group “{text}” needs some Latin letters or digits.")
        if slug not in self.existing:
            self.new.setdefault(slug, name)
        return slug

    def forget_new(self) -> None:
        self.new, self._cells = {}, {}


def check_count(new: dict[str, str]) -> None:
    if len(new) > MAX_NEW_GROUPS:
        raise ValidationError(
            f"The file names over {MAX_NEW_GROUPS:,} new groups. Is the right column mapped?"
        )
