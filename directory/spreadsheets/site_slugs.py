"""Slugs for new sites, and the stations that a station monitors."""

from collections import Counter
from collections.abc import Iterable

from django.utils.text import slugify

from directory.models import Agency
from directory.spreadsheets.records import Entry
from directory.spreadsheets.subjects import Subject


class SiteSlugs:
    def __init__(
        self, agency: Agency, subject: Subject, entries: Iterable[Entry], pairs: dict[int, int]
    ) -> None:
        """Knows the slug that each row's site will have, since rows may name later ones."""
        sites = subject.model.objects.filter(agency=agency)
        stored = dict(sites.values_list("id", "slug"))
        signed = "call_sign" in subject.fields
        signs = dict(sites.values_list("slug", "call_sign")) if signed else {}
        rows = [
            (e.row, e.fields.get("slug"), e.fields["name"], e.fields.get("call_sign"))
            for e in entries
            if e.fields["name"]
        ]
        self._taken = {*stored.values(), *(slug for _, slug, _, _ in rows if slug)}
        self._tries = Counter[str]()
        self.of_row: dict[int, str] = {}
        for row, slug, name, sign in rows:
            self.of_row[row] = slug = slug or stored.get(pairs.get(row)) or self._free(name)
            signs[slug] = signs.get(slug, "") if sign is None else sign
        self._by_sign: dict[str, list[str]] = {}
        for slug, sign in signs.items():
            self._by_sign.setdefault(sign.upper(), []).append(slug)

    def _free(self, name: str) -> str:
        slug = base = slugify(name)[:90] or "site"
        while slug in self._taken:
            self._tries[base] += 1
            slug = f"{base}-{self._tries[base] + 1}"
        self._taken.add(slug)
        return slug

    def station(self, text: str) -> str | None:
        """The slug of the one station that has this slug or call sign."""
        if text in self._taken:
            return text
        slugs = self._by_sign.get(text.upper(), [])
        return slugs[0] if len(slugs) == 1 else None
