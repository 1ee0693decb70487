"""What a title says of the people whom it names."""

import re
import unicodedata
from dataclasses import dataclass, field
from itertools import dropwhile
from typing import NamedTuple

from directory.models import Contact
from directory.oncall.models import Tier

Words = tuple[str, ...]

TIERS = {"primary": Tier.PRIMARY, "backup": Tier.BACKUP, "secondary": Tier.BACKUP}
JOINERS = {",", ";", "/", "&", "+", "|", "and"}
FILLER = {*TIERS, "on", "call", "oncall", "duty", "officer", "shift", "rota", "is", "day", "night"}
STANDS_IN = re.compile(r"\b(for|covers|covering|replaces|replacing|instead of)$")
ABSENT = re.compile(
    r"\b(vacation|pto|ooo|out of office|on leave|sick|unavailable|off duty|not on call|off$)\b"
)
_WORD = re.compile(r"[\w.+-]{1,64}@[\w-]+(?:\.[\w-]+)+|[^\W_]+|[,;/&+|]")


@dataclass
class Match:
    people: list[tuple[Contact, str | None]] = field(default_factory=list)
    problem: str = ""


class Mention(NamedTuple):
    start: int
    end: int
    contacts: set[Contact]


def words_of(text: str) -> Words:
    letters = unicodedata.normalize("NFKD", text.casefold())
    plain = "".join(letter for letter in letters if not unicodedata.combining(letter))
    plain = re.sub(r"['’`]s\b|['’`]", "", plain)
    return tuple(_WORD.findall(re.sub(r"\bback[ -]up\b", "backup", plain)))


def read_title(words: Words, mentions: list[Mention], invited: set[Contact]) -> Match:
    rest = [w for at, w in enumerate(words) if not any(m.start <= at < m.end for m in mentions)]
    mentions = _without_repeats(mentions)
    if len(mentions) == 2 and STANDS_IN.search(" ".join(words[: mentions[1].start])):
        words, mentions = words[: mentions[1].start], mentions[:1]
    elif _follows_a_stranger(words[: mentions[0].start]):
        return Match(problem="It names who is away, but no member of staff who stands in.")
    elif ABSENT.search(" ".join(rest)) and not any(word.startswith("cover") for word in rest):
        return Match(problem="It reads as an absence, not a shift.")
    tiers = _tiers(words, mentions)
    if tiers is None:
        return Match(problem="It is unclear who is on call, or in which tier.")
    match = Match()
    if len(mentions) < len({TIERS[word] for word in words if word in TIERS}):
        match.problem = "It speaks of a primary and a backup, but names one member of staff."
    after = words[mentions[-1].end :][:2] if mentions[-1].end else ()
    if len(after) == 2 and after[0] in ("and", "&", "/", "+") and after[1] not in FILLER:
        match.problem = f"“{after[1]}” may be a second person, but is no member of staff."
    for mention, tier in zip(mentions, tiers, strict=True):
        contact, *others = sorted(mention.contacts & invited or mention.contacts, key=str)
        if others:
            names = " or ".join(map(str, [contact, *others][:5]))
            match.problem = f"It could be {names}. Give the full name or the email address."
        elif not contact.active:
            match.problem = f"{contact} is inactive."
        else:
            match.people.append((contact, tier))
    return match


def _follows_a_stranger(before: Words) -> bool:
    """True of “Zed for …”, and not of “On call for …”."""
    return len(before) > 1 and bool(STANDS_IN.search(" ".join(before))) and before[-2] not in FILLER


def _without_repeats(mentions: list[Mention]) -> list[Mention]:
    """A name with its owner's address is one person, and the address tells namesakes apart."""
    kept: list[Mention] = []
    for mention in mentions:
        if kept and (shared := kept[-1].contacts & mention.contacts):
            kept[-1] = kept[-1]._replace(contacts=shared)
        else:
            kept.append(mention)
    return kept


def _tiers(words: Words, mentions: list[Mention]) -> list[str | None] | None:
    """Each mention's tier, where the words give one; None if they cannot be shared out."""
    said: list[str | None] = [TIERS[word] for word in words if word in TIERS]
    # In “Ann Lee, backup Zed” the tier may be that of someone whom we do not know.
    tail = words[mentions[-1].end :] if mentions[-1].end else ()
    tail = tuple(dropwhile(lambda word: word not in JOINERS, tail))
    if len(said) == len(mentions) and set(tail) & set(TIERS) and set(tail) - FILLER - JOINERS:
        return None
    if len(said) == len(mentions):
        return said
    if len(mentions) == 1 and not said:
        return [None]
    inside = {at for mention in mentions for at in range(mention.start, mention.end)}
    cuts = [at for at, word in enumerate(words) if word in JOINERS and at not in inside]
    tiers: list[str | None] = []
    for mention in mentions:
        start = max((cut for cut in cuts if cut < mention.start), default=0)
        end = min((cut for cut in cuts if cut >= mention.end), default=len(words))
        own = {TIERS[word] for word in words[start:end] if word in TIERS}
        if len(own) > 1 or sum(start <= other.start < end for other in mentions) > 1:
            return None
        tiers.append(own.pop() if own else None)
    heading = set(words[: mentions[0].start]) & set(TIERS)
    return [tiers[0]] * len(tiers) if heading and len(said) == 1 else tiers
