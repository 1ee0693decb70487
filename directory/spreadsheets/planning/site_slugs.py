"""Slugs for new sites, and the stations that a station monitors."""

from collections import Counter, defaultdict
from collections.abc import Iterable

from django.utils.text import slugify

from directory.models import Agency
from directory.spreadsheets.columns.subjects import Subject
from directory.spreadsheets.planning.pairing import Pairing
from directory.spreadsheets.rows.records import Entry


class SiteSlugs:
    def __init__(
        self, agency: Agency, subject: Subject, entries: Iterable[Entry], matching: Pairing
    ) -> None:
        """Knows the slug that each row's site will have, since rows may name later ones."""
        sites = subject.model.objects.filter(agency=agency)
        stored = dict(sites.values_list("id", "slug"))
        signs = dict(sites.values_list("slug", "call_sign")) if "monitors" in subject.lists else {}
        rows = [
            (e.row, e.fields.get("slug"), e.fields["name"], e.fields.get("call_sign"))
            for e in entries
            if e.fields["name"] and e.row not in matching.ambiguous
        ]
        self._taken = {*stored.values(), *(slug for _, slug, *_ in rows if slug)}
        self._tries = Counter[str]()
        self.of_row: dict[int, str] = {}
        for row, given, name, sign in rows:
            old = stored.get(matching.pairs.get(row))
            self.of_row[row] = slug = old or given or self._free(name)
            if sign is not None:
                signs[slug] = sign
        self._by_sign = defaultdict(list)
        for slug, sign in signs.items():
            self._by_sign[sign.upper()].append(slug)

    def _free(self, name: str) -> str:
        slug = base = slugify(name)[:90] or "site"
        while slug in self._taken:
            self._tries[base] += 1
            slug = f"{base}-{self._tries[base] + 1}"
        self._taken.add(slug)
        return slug

    def station(self, text: str) -> str | None:
        """The slug of the one station that has this slug or call sign."""
        slugs = [text] if text in self._taken else self._by_sign.get(text.upper(), [])
        return slugs[0] if len(slugs) == 1 else None
