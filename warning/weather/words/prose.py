"""Finding, in the issuer's own prose, the sentences that are worth a person's time."""

import re

from notifications.content.sentences import each_sentence
from warning.weather.alerts.alert import Info

_HEADING = re.compile(
    r"^(?:safety message|precautionary/preparedness actions|recommended actions?|instructions?)"
    r"\W*|^to repeat\W+|^[A-Z]{6}$|^[*&$\s-]+",
    re.IGNORECASE,
)
# About other alerts, the next statement, or where to read more.
_ASIDE = re.compile(
    r"\b(?:watch|warning|advisory) (?:also )?(?:remains|is also|continues|replaces|has been"
    r" replaced)\b|\bwatch is (?:still )?in effect|\.gov\b|www\.|https?:|\bto report\b"
    r"|(?:send|relay|submit) (?:your|us|any|all|severe)\b.{0,20}reports?"
    r"|\b(?:please )?report (?:any |severe|flood|hail|snow|damage)|social media|twitter|facebook"
    r"|\bnext (?:\w+ )?(?:statement|update)|will be (?:updated|issued)|stay tuned|all times are"
    r"|(?:additional|detailed|more|further|graphical)\b.{0,30} (?:information|details|forecasts)"
    r"\b.*\b(?:available|found|visit|go to)|will vary within"
    r"|road conditions .* calling",
    re.IGNORECASE,
)
# It tells people how to be safe, and is kept whatever else it says.
DIRECTS = re.compile(
    r"\b(?:evacuate|leave (?:now|immediately|the area|your)|(?:must|should) leave|shelter.in.place"
    r"|(?:take|seek) (?:cover|shelter)|move (?:to|inland|away)|go (?:north|south|east|west|in)\w*"
    r"|stay (?:in|inside|indoors|away|out)|do not (?:use|drink|drive|enter|go|approach|shelter)"
    r"|boil|call 9.?1.?1)\b",
    re.IGNORECASE,
)
_TSUNAMI_SECTION = re.compile(
    r"If you are in a tsunami ([\w ]+?) area\W*:?|(Additional Information and Next Update)\W*",
    re.IGNORECASE,
)


def paragraphs(text: str) -> list[str]:
    """Unwrapped. The NWS writes three dots for a comma, and for much else."""
    found = (" ".join(one.split()) for one in re.split(r"\n\s*\n|\n(?=\s*\* )", text))
    return [one for one in found if one]


def _tidy(sentence: str) -> str:
    sentence = re.sub(r"\s*\.{3,}\s*", ", ", sentence.strip(" ."))
    stop = "" if sentence.endswith(("!", "?")) else "."
    return f"{sentence[:1].upper()}{sentence[1:].rstrip(':,')}{stop}"


def useful(text: str) -> list[str]:
    found = (
        _HEADING.sub("", one)
        for p in paragraphs(text)
        for one in each_sentence(_HEADING.sub("", p))
    )
    kept = (one for one in found if DIRECTS.search(one) or not _ASIDE.search(one))
    return [_tidy(one) for one in kept if re.search(r"\w", one)]


def advice_in(info: Info) -> list[str]:
    """Wherever it stands in the instruction. A tsunami's has a part for each level of alert."""
    before, *sections = _TSUNAMI_SECTION.split(info.instruction)
    ours = (
        words
        for levels, words in zip(sections[::3], sections[2::3], strict=True)
        if levels and info.level in levels.lower()
    )
    return useful("\n\n".join([before, *ours]))


def labeled(text: str, label: str) -> str:
    """What follows "HAZARD..." or "* WHAT..." in a description."""
    found = (re.match(rf"\*? ?{label}\.\.\.(.+)", one) for one in paragraphs(text))
    return next((one[1].strip() for one in found if one), "")
