"""Whose shift an event is. What could mean two things is reported, never guessed."""

from collections import defaultdict
from collections.abc import Iterator

from directory.models import Agency, Channel, Contact, Point
from directory.oncall.calendars.ics.reader import Wording
from directory.oncall.calendars.titles import (
    FILLER,
    JOINERS,
    Match,
    Mention,
    Words,
    read_title,
    words_of,
)

RANKS = {"dr", "mr", "mrs", "ms", "chief", "capt", "lt", "sgt", "jr", "sr", "ii", "iii"}


class Staff:
    def __init__(self, agency: Agency) -> None:
        # Inactive people count: a leaver's shifts must not pass to a namesake's first name.
        people = Contact.objects.filter(agency=agency, kind=Contact.Kind.STAFF)
        by_id = {contact.pk: contact for contact in people}
        self.known: dict[Words, set[Contact]] = defaultdict(set)
        self.parts: dict[str, set[Contact]] = defaultdict(set)
        short: dict[Words, set[Contact]] = defaultdict(set)
        for contact in by_id.values():
            self.known[name := words_of(contact.name)].add(contact)
            for spelling in _spellings(name):
                short[spelling].add(contact)
            for word in name:
                self.parts[word].add(contact)
        emails = Point.objects.filter(contact__in=people, channel=Channel.EMAIL)
        for pk, address in emails.values_list("contact", "address"):
            self.known[words_of(address)].add(by_id[pk])
        self.known = short | self.known
        self.longest = max(map(len, self.known), default=0)

    def match(self, wording: Wording) -> Match:
        """By the title; failing that the guests; failing that, under a bare title, the notes."""
        title = words_of(wording.summary)
        mentions = self._mentions(title)
        guests = [self._mentions(words_of(guest)) for guest in wording.attendees]
        invited = {contact for found in guests if found for contact in found[0].contacts}
        if mentions:
            return read_title(title, mentions, invited)
        telling = [word for word in title if word not in FILLER | RANKS | JOINERS]
        if len(telling) == 1 and len(telling[0]) > 1 and telling[0] in self.parts:
            return read_title(title, [Mention(0, 0, self.parts[telling[0]])], invited)
        if invited:
            return read_title(title, [Mention(0, 0, invited)], set())
        text = (*title, *words_of(wording.description))
        if not telling and (mentions := self._mentions(text)):
            return read_title(text, mentions, set())
        return Match(problem="No member of staff has this name or email address.")

    def _mentions(self, words: Words) -> list[Mention]:
        """The longest name wins: Mary Ann Lee is not Ann Lee."""
        found: list[Mention] = []
        for start in range(len(words)):
            if found and start < found[-1].end:
                continue
            for end in range(min(len(words), start + self.longest), start, -1):
                if contacts := self.known.get(words[start:end]):
                    active = {contact for contact in contacts if contact.active}
                    found.append(Mention(start, end, active or contacts))
                    break
        # A contact called "Duty officer" is not named by "Duty officer: Ann Lee".
        return [one for one in found if set(words[one.start : one.end]) - FILLER] or found


def _spellings(name: Words) -> Iterator[Words]:
    plain = [word for word in name if word not in RANKS]
    if "," in plain[1:-1]:
        comma = plain.index(",")
        plain = plain[comma + 1 :] + plain[:comma]
    plain = [word for word in plain if word not in JOINERS]
    if len(plain) > 1:
        first, last = plain[0], plain[-1]
        yield from (tuple(plain), (last, ",", *plain[:-1]))
        if all(len(middle) == 1 for middle in plain[1:-1]):
            yield from ((first, last), (last, ",", first))
