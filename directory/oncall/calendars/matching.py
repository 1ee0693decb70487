"""Whose shift an event is. A name that could mean two people is reported, never guessed."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from directory.models import Agency, Channel, Contact, Group, Point
from directory.oncall.calendars.ics.reader import Wording
from directory.oncall.calendars.titles import Match, read_title
from directory.oncall.calendars.tokens import (
    Mention,
    Token,
    Words,
    common_words,
    tokens_of,
    words_of,
)
from directory.oncall.calendars.vocabulary import Kind
from directory.oncall.models import Schedule

RANKS = {"dr", "mr", "mrs", "ms", "chief", "capt", "lt", "sgt", "jr", "sr", "ii", "iii"}
# Beside a surname, these are likelier a stranger's first name than a word.
FIRST_NAMES = {
    "april",
    "may",
    "june",
    "august",
    "jan",
    "julio",
    "abril",
    "al",
    "day",
    "west",
    "north",
}
LONG_SURNAME = re.compile(
    r"(?<= )(?:(?:(?:van|von|der?|del|la|los|da|di|st)\.? )+\w+|\w+-\w+)$", re.I
)
# What stands between two people in a title.
SEPARATE = {Kind.BREAK, Kind.COVERS, Kind.COVERED_BY, Kind.FOR}


class Staff:
    def __init__(self, agency: Agency) -> None:
        # Inactive people count: a leaver's shifts must not pass to a namesake's first name.
        people = Contact.objects.filter(agency=agency, kind=Contact.Kind.STAFF)
        by_id = {contact.pk: contact for contact in people}
        self.known: dict[Words, set[Contact]] = defaultdict(set)
        self.parts: dict[str, set[Contact]] = defaultdict(set)
        self.offices: set[Words] = set()
        self.first_names: set[str] = set()
        short: dict[Words, set[Contact]] = defaultdict(set)
        for contact in by_id.values():
            self.known[name := words_of(contact.name)].add(contact)
            if _is_an_office(name):
                self.offices.add(name)
                continue
            for spelling in _spellings(words_of(re.sub(r"\(.*?\)", "", contact.name))):
                short[spelling].add(contact)
            if "," not in name:
                self.first_names.add(name[0])
            if surname := LONG_SURNAME.search(contact.name):
                short[words_of(surname[0])].add(contact)
            for word in name:
                if len(word) > 1 and word not in RANKS:
                    self.parts[word].add(contact)
        emails = Point.objects.filter(contact__in=people, channel=Channel.EMAIL)
        for pk, address in emails.values_list("contact", "address"):
            self.known[words_of(address)].add(by_id[pk])
        # “Zed Lee” is a stranger, even where Lee is someone's first name as well.
        self.first_names -= {word for c in by_id.values() for word in words_of(c.name)[1:]}
        self.known = short | self.known
        self.longest = max(map(len, self.known), default=0)
        own = [agency.name, agency.slug, *(contact.title for contact in by_id.values())]
        for model in (Schedule, Group):
            own += model.objects.filter(agency=agency).values_list("name", flat=True)
        self.local = set(words_of(" ".join(own))) - set(self.parts)

    def match(self, wording: Wording) -> Match:
        """By the title; failing that the guests; failing that, under a bare title, the notes."""
        title = words_of(wording.summary)
        guests = [self._full_names(words_of(guest)) for guest in wording.attendees]
        invited = {contact for found in guests if found for contact in found[0].contacts}
        mentions, doubt = self._mentions(title, bool(invited), common_words(wording.summary))
        if mentions:
            match = read_title(title, mentions, invited, self.local)
            return _doubted(match, doubt) if doubt else match
        text = (*title, ":", *words_of(wording.description))
        if invited:
            text, mentions = (*title, ":"), [Mention(len(title) + 1, len(title) + 1, invited)]
        elif not (self._understands(title) and (mentions := self._full_names(text))):
            return self._unmatched(title)
        match = read_title(text, mentions, set(), self.local)
        # The guest of someone's vacation may be the one who stands in.
        return _doubted(match, "The title does not say who is away.") if match.away else match

    def _unmatched(self, title: Words) -> Match:
        """Offer those whose first or last name it holds, so that one click settles it."""
        words = [one.text for one in tokens_of(title, [], self.local) if one.kind == Kind.UNKNOWN]
        named = {contact for word in words for contact in self.parts.get(word, ())}
        if not named:
            return Match(problem="No member of staff has this name or email address.")
        names = " or ".join(sorted(map(str, named))[:5])
        return Match(
            problem=f"No member of staff is clearly named. It may mean {names}.", named=named
        )

    def _understands(self, words: Words) -> bool:
        kinds = {token.kind for token in tokens_of(words, [], self.local)}
        return not kinds & {Kind.UNKNOWN, Kind.BUSY}

    def _mentions(
        self, words: Words, has_guests: bool, common: set[str]
    ) -> tuple[list[Mention], str]:
        """Full names, and first or last names that stand alone; and any doubt about those."""
        full = self._full_names(words)
        tokens, lone, doubt, at = tokens_of(words, full, self.local), [], "", 0
        kinds = {token.kind for token in tokens}
        unknown = {token.text for token in tokens if token.kind == Kind.UNKNOWN}
        # “Lee” is a person in “Lee on call (Mardi Gras)”, and perhaps not in “Picnic, Lee”.
        of_duty = kinds & {Kind.ON, Kind.PRIMARY, Kind.BACKUP, Kind.AWAY, Kind.COVERS, Kind.FOR}
        trusted = full or of_duty or all(word in self.parts or word.isdigit() for word in unknown)
        if not of_duty - {Kind.AWAY}:
            common = set()  # With no word of duty, “Ann bailed out” must not become a shift.
        for number, token in enumerate(tokens):
            contacts = self.parts.get(token.text) if token.kind != Kind.NAME else None
            if contacts and trusted and self._stands_alone(tokens, number, common):
                if token.kind == Kind.UNKNOWN:
                    lone.append(Mention(at, at + 1, _active_first(contacts)))
                elif not has_guests and self._could_be_a_name(tokens, number):
                    lone.append(Mention(at, at + 1, _active_first(contacts)))
                    doubt = f"“{token.text}” could be a word or a name."
            at += token.text.count(" ") + 1
        found = sorted(full + lone, key=lambda mention: mention.start)
        people = [one for one in found if not self._is_a_label(words, one, found)]
        return people or found, doubt

    def _is_a_label(self, words: Words, mention: Mention, found: list[Mention]) -> bool:
        """A contact called “Duty officer” is not named by “Duty officer: Ann Lee”."""
        if words[mention.start : mention.end] not in self.offices:
            return False
        tokens = tokens_of(words, found)
        names = [at for at, token in enumerate(tokens) if token.kind == Kind.NAME]
        return not self._could_be_a_name(tokens, names[found.index(mention)])

    def _stands_alone(self, tokens: list[Token], at: int, common: set[str]) -> bool:
        """Neither Ann Smith nor Zed Lee is Ann Lee, but “Ann resumes call” is."""
        beside = tokens[max(at - 1, 0) : at] + tokens[at + 1 : at + 2]
        if tokens[at].text in self.first_names:
            beside = tokens[at + 1 : at + 2]
        return not any(
            (token.kind == Kind.UNKNOWN and not (token.text.isdigit() or token.text in common))
            or token.text in FIRST_NAMES
            or token.text in ("county", "city")
            or (token.kind == Kind.NAME and words_of(token.text) not in self.offices)
            for token in beside
        )

    def _could_be_a_name(self, tokens: list[Token], at: int) -> bool:
        """“Holiday” may be Pat in “Ann Lee / Holiday”, and not in “Holiday on call: Ann Lee”."""
        for step in (-1, 1):
            for token in tokens[at + step :: step] if at + step >= 0 else ():
                if token.kind == Kind.NAME or (
                    token.kind == Kind.UNKNOWN and token.text in self.parts
                ):
                    return False
                if token.kind in SEPARATE and token.text not in set("():-"):
                    break
        return True

    def _full_names(self, words: Words) -> list[Mention]:
        """The longest name wins: Mary Ann Lee is not Ann Lee."""
        found: list[Mention] = []
        for start in range(len(words)):
            if found and start < found[-1].end:
                continue
            for end in range(min(len(words), start + self.longest), start, -1):
                if contacts := self.known.get(words[start:end]):
                    found.append(Mention(start, end, _active_first(contacts)))
                    break
        return found


def _doubted(match: Match, doubt: str) -> Match:
    return replace(match, problem=doubt, away=[]) if match.plain else match


def _active_first(contacts: set[Contact]) -> set[Contact]:
    return {contact for contact in contacts if contact.active} or contacts


def _is_an_office(name: Words) -> bool:
    """True of “Duty officer” and “EM on call”, and not of “Tom Call” or “May Day”."""
    kinds = {token.kind for token in tokens_of(name, [])}
    return Kind.UNKNOWN not in kinds and not FIRST_NAMES & set(name[:1])


def _spellings(name: Words) -> Iterator[Words]:
    plain = [word for word in name if word not in RANKS]
    if "," in plain[1:-1]:
        comma = plain.index(",")
        plain = plain[comma + 1 :] + plain[:comma]
    plain = [word for word in plain if word.isalnum()]
    if len(plain) > 1:
        first, last = plain[0], plain[-1]
        yield from (tuple(plain), (last, ",", *plain[:-1]), (last, *plain[:-1]))
        yield from ((first, later) for later in plain[1:] if len(later) > 2)
        if all(len(middle) == 1 for middle in plain[1:-1]):
            yield from ((first, last), (last, ",", first), (first, last[0]))
            yield from ((first[0], last), (last, ",", first[0]))
