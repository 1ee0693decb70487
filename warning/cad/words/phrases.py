"""Finding phrases in a page, unless it denies them.

A phrase is words in order. `derail*` takes any ending, `#` is a digit, `a|b` is either, and
`{crash}` is any of the vocabulary's list of that name. Parts joined by `~` must be close together,
and those joined by `+` anywhere on the page. A part that starts with `@` may also be in the
address or place name, and one that starts with `!` must be denied.
"""

import re
import unicodedata
from difflib import get_close_matches
from functools import lru_cache

from warning.cad.words.vocabulary import vocabulary

_CLOSE = 32  # Characters, or some five words.
_MOST = 200  # Finds of one part, which bounds the work of pairing them.
_TOKEN = re.compile(r"[a-z]+|\d+(?:\.\d+)?|[.;!\n]|[:?=]|[,()]|(?<= )-+(?= )")
_MARKS = dict.fromkeys(";!\n", ".") | dict.fromkeys("?=", ":") | dict.fromkeys("()-", ",")

_FILLER = (
    "a|an|any|the|of|for|be|to|need|sign|signs|evidence|indication|report|reports|reported|known|"
    "visible|apparent|obvious|active|actual|other|further|current|real|longer|involving|requesting|"
    "carrying|hauling|loaded|with|have|see|seeing|smell|suspected|considered|"
    "school|tour|train|gas|pipe"
)
_DENIED_BEFORE = re.compile(
    r"(?:^| )(?:no|not|non|neg|negative|without|denies|denied|isnt|wasnt|nothing|cancel|disregard|"
    rf"history of|hx of|hx) (?:(?:{_FILLER}) )*"
    # "No smoke, fire or explosion."
    rf"(?:(?:\w+ , ){{0,3}}(?:\w+ ){{1,2}}(?:, )?n?or (?:(?:{_FILLER}) )*)?$"
)
_NOT_A_DENIAL = re.compile(r"\b(?:not (?:sure|known|clear|certain|breathing)|or not|if|whether)\b")
_ITS = r"(?:(?:team|unit|support|response|is|was|are|were|has|been|involved|involvement|needed) )*"
_DENIED_AFTER = re.compile(
    rf" {_ITS}(?:(?:not|no longer) "
    r"(?:needed|required|necessary|involved|requested|suspected|present)"
    r"|ruled out|unfounded|: (?:no|n|none|neg|negative|false)(?= [.,]| \w+ (?:\w+ )?:| *$)"
    r"|(?:drill|training|exercise|class)(?= [.,]| (?:at|today|only|in|for|from|until)\b| *$))"
)
_AFFIRMED_AFTER = re.compile(rf" {_ITS}(?:: (?:yes|y)|available|yet|on scene)\b")


def plain(text: str) -> str:
    """Lowercase words, spelled out, with `.` between sentences and `,` and `:` within them."""
    text = unicodedata.normalize("NFKD", text.replace("–", "-").replace("—", " - ")).casefold()
    text = re.sub(r"['’\u0300-\u036f]|(?<=\d),(?=\d{3})", "", text)
    text = re.sub(r"\b(?:[a-z]\.){2,}", lambda initials: initials[0].replace(".", "") + " ", text)
    for sign, word in (("w/o ", " without "), ("<", " under "), (">", " over "), ("+", " plus ")):
        text = text.replace(sign, word)
    short, words, last = vocabulary().abbreviations, [], ""
    for token in _TOKEN.findall(text):
        if not (token == "." and last in short):
            words.append(_MARKS.get(token[0]) or short.get(token) or _respelled(token))
        last = token
    return " ".join(words)


@lru_cache(maxsize=4096)
def _respelled(word: str) -> str:
    if not 7 <= len(word) <= 14:
        return word
    alike = [one for one in vocabulary().misspelled if one[0] == word[0]]
    return next(iter(get_close_matches(word, alike, 1, 0.87)), word)


def terms_in(phrase: str) -> set[str]:
    return set(re.findall(r"\{([^{}]*)\}", phrase))


@lru_cache(maxsize=4096)
def _compiled(part: str) -> re.Pattern[str]:
    return re.compile(rf"(?<!\S){_expression(part)}(?!\S)")


def _expression(part: str) -> str:
    words = re.findall(r"(?:\{[^{}]*\}|\S)+", part)
    return " ".join(f"(?:{'|'.join(map(_word, word.split('|')))})" for word in words) or "(?!)"


def _word(word: str) -> str:
    if word.startswith("{"):
        return "|".join(map(_expression, vocabulary().terms.get(word[1:-1], [""])))
    if word and not word.strip("#"):
        return rf"\d{{{len(word)}}}"
    if word == "*":
        return r"\w+"
    if not (spelled := plain(word).strip(" .")):
        return "(?!)"
    return re.escape(spelled) + (
        r"\w*" if word.endswith("*") else "(?:e?s)?" if re.search("[a-z]{3}$", spelled) else ""
    )


class Words:
    """A page's words. `where` is its address and place name."""

    def __init__(self, text: str, where: str = "", ignored: list[str] | None = None) -> None:
        self.text, self.where = plain(text), plain(where)
        for phrase in ignored or []:
            self.text = _compiled(phrase).sub("_", self.text)
            self.where = _compiled(phrase).sub("_", self.where)
        self._found: dict[str, list[tuple[int, int]]] = {}

    def say_any(self, phrases: list[str]) -> bool:
        return any(map(self.say, phrases))

    def say(self, phrase: str) -> bool:
        return all(self._has(part.strip()) for part in phrase.split("+"))

    def _has(self, part: str) -> bool:
        if part.startswith("@"):
            return bool(_compiled(part[1:]).search(self.where)) or self._has(part[1:])
        if part.startswith("!"):
            return bool(_compiled(part[1:]).search(self.text)) and not self.spans(part[1:])
        first, *others = part.split("~")
        return any(
            all(any(self._close(span, one) for one in self.spans(other)) for other in others)
            for span in self.spans(first)
        )

    def spans(self, part: str) -> list[tuple[int, int]]:
        """Where the text says it, and does not deny it."""
        if (part := part.strip()) not in self._found:
            found = (one.span() for one in _compiled(part).finditer(self.text))
            self._found[part] = [span for span in found if not self._denied(*span)][:_MOST]
        return self._found[part]

    def only_denied(self, part: str) -> set[str]:
        """The words for it that the text denies wherever it has them."""
        found = [(one[0], self._denied(*one.span())) for one in _compiled(part).finditer(self.text)]
        return {words for words, _ in found} - {words for words, denied in found if not denied}

    def _denied(self, start: int, end: int) -> bool:
        if _AFFIRMED_AFTER.match(self.text, end):
            return False
        before = _DENIED_BEFORE.search(self.text, max(0, start - 80), start)
        if before and not _NOT_A_DENIAL.search(self.text, max(0, before.start() - 3), start):
            return True
        return bool(_DENIED_AFTER.match(self.text, end))

    def _close(self, one: tuple[int, int], other: tuple[int, int]) -> bool:
        start, end = min(one[1], other[1]), max(one[0], other[0])
        return 0 <= end - start <= _CLOSE and " . " not in self.text[start:end]
