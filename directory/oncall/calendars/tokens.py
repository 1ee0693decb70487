"""A title, cut into names and phrases."""

import re
import unicodedata
from collections.abc import Container
from dataclasses import dataclass, field
from difflib import get_close_matches
from typing import NamedTuple

from directory.models import Contact
from directory.oncall.calendars.vocabulary import OFTEN_MISSPELLED, SLIPS_OF_BACKUP, Kind, phrase_at

Words = tuple[str, ...]

_WORD = re.compile(
    r"[\w.+-]{1,64}@[\w-]+(?:\.[\w-]+)+|[^\W_]+|[,;/&+|:()?#]|(?<!\w)-|-(?!\w)"
    # A palm tree says something too.
    r"|[\u2600-\u27bf\U0001f300-\U0001faff]"
)
_MARKS = str.maketrans("[]{}=•·\n", "()():||;", "☎📞📱📟🚨🚒🚓🚑★☀🌙🔴🔵🟢🟡🟠🟣")
_OF_SURNAMES = {"van", "von", "de", "der", "del", "la", "los", "da", "di", "st", "mc"}
_PARTICLES = {"off", "out", "away", "over", "leave", "comp"}
_ORDINALS = {"1st", "2nd", "3rd", "4th", "first", "second", "third", "fourth", "main"}


class Mention(NamedTuple):
    start: int
    end: int
    contacts: set[Contact]


@dataclass(eq=False)
class Token:
    kind: Kind
    text: str
    contacts: set[Contact] = field(default_factory=set)


def words_of(text: str) -> Words:
    letters = unicodedata.normalize("NFKD", text.casefold())
    plain = "".join(letter for letter in letters if not unicodedata.combining(letter))
    plain = re.sub(r"['’`]s\b|['’`]", "", re.sub("[–—]|--+", " - ", plain).translate(_MARKS))
    plain = re.sub(r"\bback[ -]up\b|\bb[/.-]up?\b", "backup", re.sub(r"\bw/", "with ", plain))
    plain = re.sub(r"\b(off|out)-(site|campus)\b", r"\1\2", plain)
    if "(" not in plain:
        plain = re.sub(r"\b(\w)\)", r"\1:", plain)  # “1) Ann 2) Bob”
    return tuple(_WORD.findall(plain))


def common_words(title: str) -> set[str]:
    """Those that the writer shows to be no part of a name: by a small letter, a stop or a colon."""
    found = re.findall(r"\b[^\W\d_]{2,4}(?=\. )|\b[^\W\d_](?=[:)])", title)
    if any(word.istitle() for word in re.findall(r"\w\w+", title)):
        found += [word for word in re.findall(r"[\w'’]+", title) if word.islower()]
    return set(words_of(" ".join(found))) - _OF_SURNAMES


def tokens_of(words: Words, mentions: list[Mention], local: Container[str] = ()) -> list[Token]:
    """`local` holds the agency's own words, such as its name, which say nothing of a shift."""
    parts, names, at = list[str](), {}, 0
    for mention in mentions:
        parts += words[at : mention.start]
        names[len(parts)] = Token(
            Kind.NAME, " ".join(words[mention.start : mention.end]), mention.contacts
        )
        parts.append("@")
        at = mention.end
    parts += words[at:]
    line, tokens, at, offset = " ".join(parts), list[Token](), 0, 0
    while at < len(parts):
        kind, length = phrase_at(line, offset)
        text = " ".join(parts[at : at + length])
        if kind == Kind.UNKNOWN and text in local:
            kind = Kind.NOTE
        tokens.append(names.get(at) or Token(kind, text))
        at, offset = at + length, offset + len(text) + 1
    return tokens


def read_in_context(tokens: list[Token]) -> None:
    """“Out” is an absence in “Ann out fishing”, and not in “Ann (out patient)”. Nor is “2nd” a
    tier in “2nd Street”."""
    edge = Token(Kind.BREAK, "")
    for before, token, after in zip([edge, *tokens], tokens, [*tokens[1:], edge], strict=False):
        named, strange = before.kind == Kind.NAME, after.kind == Kind.UNKNOWN
        if token.text == "on" and (
            strange
            or after.kind == Kind.BUSY
            or (not named and after.kind in (Kind.HOURS, Kind.NOTE))
        ):
            token.kind = Kind.LINK
        elif token.text in ("no", "not") and after.kind in (Kind.UNKNOWN, Kind.NOTE, Kind.LINK):
            token.kind = Kind.DOUBT  # “Vacation, not reading mail” denies no vacation.
        elif (
            strange and (token.text in _ORDINALS or (token.text in _PARTICLES and not named))
        ) or (token.text in _PARTICLES and before.kind == Kind.UNKNOWN):
            token.kind = Kind.UNKNOWN
        elif token.kind == Kind.UNKNOWN and get_close_matches(
            token.text, OFTEN_MISSPELLED, 1, 0.85
        ):
            token.kind = Kind.BUSY
        elif token.kind == Kind.UNKNOWN and get_close_matches(token.text, SLIPS_OF_BACKUP, 1, 0.87):
            token.kind = Kind.BACKUP
