"""Shortening by whole sentences, since half of one can mean its opposite."""

import re
import textwrap
from collections.abc import Callable

_BREAK = re.compile(r"""[.!?]["'”’)]*\s+(?=[^\sa-z])|(?<=[a-z]{3})[.!?](?=[A-Z][a-z])|\n\s*\n\s*""")
_SHORT_FORM = re.compile(
    r"(?:\b(?:[a-z]|st|dr|mt|ft|mrs?|ms|jr|sr|sgt|lt|capt|gov|rte?|rd|ave|blvd|hwy|co|no|apt|ext|vs"
    r"|approx|dept|jan|feb|aug|sept?|oct|nov|dec)|\.\.)\Z",
    re.IGNORECASE,
)


def sentences(text: str) -> list[str]:
    """Each keeps the space that follows it. In doubt, as after "St.", a sentence goes on."""
    found, start = [], 0
    for end in _BREAK.finditer(text):
        doubtful = end[0][0] == "." and _SHORT_FORM.search(
            text, max(start, end.start() - 8), end.start()
        )
        if not doubtful or end[0].count("\n") > 1:
            found.append(text[start : end.end()])
            start = end.end()
    return [one for one in [*found, text[start:]] if one.strip()]


def each_sentence(text: str) -> list[str]:
    return [one.strip() for one in sentences(text)]


def ended(text: str) -> str:
    """With a period, so that another sentence can follow."""
    text = text.strip()
    return f"{text}." if text and text.rstrip("\"'”’)")[-1:] not in (".", "!", "?") else text


def opening(text: str, fits: Callable[[str], bool]) -> str:
    """As many of its first sentences as fit, which may be none."""
    kept = ""
    for sentence in sentences(text):
        if not fits((kept + sentence).strip()):
            break
        kept += sentence
    return kept.strip()


def within(text: str, limit: int, rest: str = "") -> str:
    """The whole text, or else its opening and then `rest`, which says where the rest is."""
    if len(text) <= limit:
        return text
    return f"{opening(text, lambda kept: len(kept) + len(rest) < limit)} {rest}".strip()


def whole_sentences(text: str, limit: int) -> str:
    """For where there is no other place to send the rest. One endless sentence ends at a word."""
    text = text.strip()
    if (kept := within(text, limit)) or not text:
        return kept
    return f"{textwrap.wrap(text[: 2 * limit], limit - 3)[0]}..."


def parts(text: str, limit: int) -> list[str]:
    """All of it. Only a sentence that is itself over the limit is divided."""
    found = [""]
    for sentence in sentences(text):
        long = len(sentence.rstrip()) > limit
        for piece in textwrap.wrap(sentence, limit, drop_whitespace=False) if long else [sentence]:
            if len(found[-1]) + len(piece.rstrip()) > limit:
                found.append("")
            found[-1] += piece
    return [part.strip() for part in found if part.strip()]
