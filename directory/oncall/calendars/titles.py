"""What a title says of the people whom it names.

The costly mistake is to leave nobody on call. So whoever is named is on call unless the title
says otherwise, and a title that is not understood in full is shown to a person.
"""

from collections.abc import Container
from dataclasses import dataclass, field

from directory.models import Contact
from directory.oncall.calendars.grammar import ABSENT, TIERS, Parse, parse
from directory.oncall.calendars.tokens import (
    Mention,
    Token,
    Words,
    read_in_context,
    tokens_of,
    words_of,
)
from directory.oncall.calendars.vocabulary import Kind
from directory.oncall.models import Tier

__all__ = ["ABSENCE", "AWAY", "Match", "Mention", "read_title", "words_of"]

ABSENCE = "It reads as an absence, not a shift."
UNCLEAR = "It is unclear who is on call, or in which tier."
AWAY = "away"


@dataclass
class Match:
    people: list[tuple[Contact, str | None]] = field(default_factory=list)
    problem: str = ""
    away: list[Contact] = field(default_factory=list)
    # Everyone whom it might mean, on call or not.
    named: set[Contact] = field(default_factory=set)

    @property
    def plain(self) -> bool:
        return self.problem in ("", ABSENCE)


def read_title(
    words: Words, mentions: list[Mention], invited: set[Contact], local: Container[str] = ()
) -> Match:
    tokens = _without_repeats(tokens_of(words, mentions, local))
    read_in_context(tokens)
    found, kinds = parse(tokens), {token.kind for token in tokens}
    match, doubts = Match(), list[str]()
    for name in (token for token in tokens if token.kind == Kind.NAME):
        contact, *others = candidates = sorted(name.contacts & invited or name.contacts, key=str)
        match.named.update(candidates)
        part, doubt = _part(name, found, kinds)
        if others:
            names = " or ".join(map(str, candidates[:5]))
            doubt = f"It could be {names}. Give the full name or the email address."
        elif part == AWAY:
            match.away.append(contact)
        elif part != "" and not contact.active:
            doubt = f"{contact} is inactive."
        elif part != "":
            match.people.append((contact, part))
        doubts += [doubt] * bool(doubt)
    if found.objects and not match.people:
        doubts.append("It names who is away, but no member of staff who stands in.")
    if found.unsure or kinds & {Kind.DOUBT, Kind.NOT} or {*match.away} & dict(match.people).keys():
        doubts.append(UNCLEAR)
    if unknown := [token.text for token in tokens if token.kind == Kind.UNKNOWN]:
        quoted = " ".join(unknown[:6])[:100]
        doubts.append(f"“{quoted}” is no member of staff, and no word that we know.")
    if kinds >= TIERS and len(match.named) == 1:
        doubts.append("It speaks of a primary and a backup, but names one member of staff.")
    match.problem = " ".join(list(dict.fromkeys(doubts))[:3])
    if match.problem:
        # Only a plain absence takes someone off their other shifts.
        match.away = []
    elif not match.people:
        match.problem = ABSENCE
    return match


def _part(name: Token, found: Parse, kinds: set[Kind]) -> tuple[str | None, str]:
    """A tier, AWAY, "" for no part or None for the calendar's tier; and any doubt about it."""
    said = found.said[name]
    brief = "The absence may be shorter than the event." * (Kind.HOURS in kinds)
    if name in found.objects:
        return (AWAY, brief) if found.objects[name] else ("", "")
    tier = Tier.PRIMARY if Kind.PRIMARY in said else Tier.BACKUP if Kind.BACKUP in said else None
    if not said & ABSENT:
        return tier, UNCLEAR * (said >= TIERS)
    if said - ABSENT or Kind.NOT in kinds:
        return tier, "It could be a shift or an absence."
    if Kind.AWAY in said:
        return AWAY, brief
    return "", "It reads as neither a shift nor a plain absence."


def _without_repeats(tokens: list[Token]) -> list[Token]:
    """A name with its owner's address is one person, and the address tells namesakes apart."""
    kept: list[Token] = []
    last = None
    for token in tokens:
        if token.kind == Kind.NAME:
            if last and last.contacts & token.contacts:
                last.contacts = last.contacts & token.contacts
                continue
            last = token
        kept.append(token)
    return kept
