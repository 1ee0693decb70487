"""Ids and names as the directory has them, for rows in which a spreadsheet has changed them."""

import re
from functools import cached_property

from django.db.models import Q

from directory.models import Agency
from directory.spreadsheets.columns.subjects import Subject
from directory.spreadsheets.rows.records import Entry
from directory.spreadsheets.rows.values import tidy, whole_number


class StoredKeys:
    def __init__(self, agency: Agency, subject: Subject) -> None:
        self.subject, self._rows = subject, subject.model.objects.filter(agency=agency).order_by()

    @cached_property
    def _names(self) -> dict[str, str]:
        """By key. A clean file of contacts never needs them."""
        rows = self._rows.exclude(**{self.subject.key: ""})
        return dict(rows.values_list(self.subject.key, "name").iterator(10_000))

    @cached_property
    def _respelled(self) -> dict[str, str]:
        """From 1001 to the 1001.0 under which somebody is stored."""
        key = self.subject.key
        marked = Q(*[(f"{key}__contains", mark) for mark in ".,'’"], _connector=Q.OR)
        keys = self._rows.filter(marked).order_by("-id").values_list(key, flat=True)
        return {plain: key for key in keys.iterator(10_000) if (plain := whole_number(key)) != key}

    def spelling(self, key: str, exact: bool) -> str:
        """A stored key is never rewritten, since procedures and other systems refer to it."""
        plain = key if key.isdigit() else whole_number(key)
        if key == plain and plain not in self._respelled:
            return key
        known = next((one for one in (key, plain) if one in self._names), None)
        return known or self._respelled.get(plain) or (key if exact else plain)

    def twin(self, key: str) -> str:
        """Another stored spelling of this key."""
        plain = key if key.isdigit() else whole_number(key)
        other = self._respelled.get(plain, "") if key == plain else plain
        return other if other and other in self._names and key in self._names else ""

    def slug(self, slug: str, name: str) -> str:
        """A site that came in as 1001.0 may be stored as 10010."""
        if slug.isdigit() and slug not in self._names:
            return next((s for s in (slug + "0", slug + "00") if self._names.get(s) == name), slug)
        return slug

    def name(self, entry: Entry, readable: str) -> str:
        """Of whoever has the row's key, or one of its points and all that is left of its name."""
        if key := entry.fields.get(self.subject.key):
            return self._names.get(key, "")
        pieces = re.findall(r"\w+", readable.casefold())
        if not pieces or not entry.points:
            return ""
        path = "contact__points" if self.subject.is_site else "points"
        rows = self._rows.filter(**{f"{path}__address__in": [p.address for p in entry.points]})
        names = {tidy(name) for name in rows.values_list("name", flat=True)}
        fitting = [name for name in names if all(piece in name.casefold() for piece in pieces)]
        return fitting[0] if len(fitting) == 1 else ""
