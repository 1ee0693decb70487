"""What must be written to make a stored contact or site agree with its row."""

from typing import Any

from directory.models import Contact, Location, Point
from directory.spreadsheets.columns.layout import Layout
from directory.spreadsheets.columns.subjects import LOCATION
from directory.spreadsheets.planning import sparing
from directory.spreadsheets.planning.writes import Writes
from directory.spreadsheets.rows.locations import NOWHERE, is_erased, merged, pair_up
from directory.spreadsheets.rows.records import ANY_FIELD, Entry, Fields, Reach, Stored
from directory.spreadsheets.rows.values import same_text


def describe_location(location: Fields) -> str:
    values = map(location.get, LOCATION)
    return ", ".join([str(value) for value in values if value or value == 0])


def describe_points(points: list[Reach]) -> str:
    return ", ".join([p.name if p.confirmed else f"{p.name} (unconfirmed)" for p in points])


class Change:
    """Compares on creation. `differences` holds what was and what will be, for people to read."""

    def __init__(
        self, layout: Layout, entry: Entry, old: Stored, writes: Writes, replace_groups: bool
    ) -> None:
        self.layout, self.entry, self.old, self.writes = layout, entry, old, writes
        self.differences: dict[str, tuple[Any, Any]] = {}
        self.warnings: list[str] = []
        self.unread = entry.unread
        self._fields()
        self._points()
        self._locations()
        self._groups(replace_groups and self.unread.isdisjoint(("groups", ANY_FIELD)))

    def _fields(self) -> None:
        old, subject = self.old.fields, self.layout.subject
        new = {n: value for n, value in self.entry.fields.items() if not same_text(old[n], value)}
        if ANY_FIELD in self.unread:
            new = {name: value for name, value in new.items() if value != ""}
        self.writes.update(subject.model, self.old.id, new)
        if subject.is_site and "name" in new:
            self.writes.update(Contact, self.old.contact_id, {"name": new["name"]})
        self.differences |= {name: (old[name], value) for name, value in new.items()}

    def _points(self) -> None:
        if self.entry.points == self.old.points:
            return
        before = {point.name: point for point in self.old.points}
        points = sparing.with_stored_details(self.old.points, self.entry.points, self.unread)
        given = {point.name: point for point in points}
        order = self._order(before, given)
        # What carriers and people have told us of a point outranks an older file.
        after = {name: before.get(name) or given[name] for name in order}
        for name, point in after.items():
            if name in given and given[name].confirmed and point.problem != Point.Problem.MALFORMED:
                after[name] = point._replace(confirmed=True)
        if list(after.values()) == list(before.values()):
            return
        for pk, point in zip(self.old.point_ids, self.old.points, strict=True):
            if point.name not in after:
                self.writes.delete(Point, pk)
                continue
            self.writes.update(Point, pk, {"position": order.index(point.name)})
            if after[point.name].confirmed and not point.confirmed:
                self.writes.confirmations.append(pk)
        for position, name in enumerate(order):
            if name not in before:
                self.writes.add_point(self.old.contact_id, after[name], position)
        self.differences["points"] = (
            describe_points(self.old.points),
            (describe_points(list(after.values()))),
        )
        if not after:
            self.warnings.append("The row leaves no way to reach this contact.")

    def _order(self, before: dict[str, Reach], given: dict[str, Reach]) -> list[str]:
        """A new number takes the place of the one that it replaces."""
        channels = self.layout.channels
        if not self.layout.blanks_erase:
            channels = {point.channel for point in given.values()}
        # A list of home numbers says nothing about calls to a mobile.
        mobiles = {p.address for p in before.values() if p.channel == "sms"} - (
            {p.address for p in before.values() if "sms" in channels or self.layout.is_export}
        )
        kept = [n for n, p in before.items() if p.channel not in channels or p.address in mobiles]
        spared = sparing.spared_points(self.old.points, list(given.values()), self.unread)
        kept += [name for name in before if name in spared and name not in (*kept, *given)]
        if self.layout.is_export and not spared and "point_order" not in self.unread:
            return [*given, *(name for name in kept if name not in given)]
        fresh, order = [name for name in given if name not in before], []
        for name, point in before.items():
            if name in given or name in kept:
                order.append(name)
            elif heir := next((n for n in fresh if given[n].channel == point.channel), None):
                order.append(heir)
                fresh.remove(heir)
        return order + fresh

    def _locations(self) -> None:
        old, given = self.old.locations, self.entry.locations
        if len(old) == len(given) == 1 and given[0].items() <= old[0].items():
            return
        spare = sparing.spares_locations(self.unread)
        if self.layout.subject.is_site:
            given = (
                [g for _, g in sparing.pair_sparingly(old, given, self.unread)] if spare else given
            )
            erased = not spare and is_erased(self.layout, 0, old[0])
            after = [self._update(0, given[0] if given else NOWHERE if erased else {})]
        else:
            if spare:
                pairs = sparing.pair_sparingly(old, given, self.unread)
            else:
                pairs = list(zip(pair_up(old, given), given, strict=True))
            updated = {i: self._update(i, g) for i, g in pairs if i is not None}
            after = []
            for index, location in enumerate(old):
                if index not in updated and not spare and is_erased(self.layout, index, location):
                    self.writes.delete(Location, self.old.location_ids[index])
                else:
                    after.append(updated.get(index, location))
            for location in (g for i, g in pairs if i is None and g):
                self.writes.add_location(self.old.contact_id, NOWHERE | location)
                after.append(location)
        if after != old:
            was, now = (" / ".join(map(describe_location, each)) for each in (old, after))
            self.differences["locations"] = was, now

    def _update(self, index: int, given: Fields) -> Fields:
        subject, old = self.layout.subject, self.old.locations[index]
        new = merged(old, given)
        values = {name: new[name] for name in subject.location if new[name] != old[name]}
        if subject.is_site:
            self.writes.update(subject.model, self.old.id, values)
        else:
            if "address" in values:
                # Coordinates found for the old address since we read it must go too.
                values |= {"latitude": new["latitude"], "longitude": new["longitude"]}
            self.writes.update(Location, self.old.location_ids[index], values)
        if given.get("latitude") is not None and new["latitude"] is None:
            self.warnings.append(
                "The address changed but its coordinates did not, so they are cleared."
                " Correct or empty them in the file."
            )
        return new

    def _groups(self, replace: bool) -> None:
        old, given = set(self.old.groups), set(self.entry.groups)
        new = given if replace else old | given
        self.keeps_other_groups = new != given
        self.writes.joins += [(self.old.contact_id, slug) for slug in sorted(new - old)]
        for slug in old - new:
            self.writes.leaves.setdefault(slug, []).append(self.old.contact_id)
        if new != old:
            self.differences["groups"] = ", ".join(sorted(old)), ", ".join(sorted(new))
