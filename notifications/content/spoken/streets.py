"""Street words. St is Saint or Street, and Dr is Doctor or Drive, by its place."""

import re

from directory.places.addresses.usps import IN_FULL, SUFFIXES
from notifications.content.spoken.passage import Passage, Spot, is_name
from notifications.content.spoken.vocabulary import (
    COMMON,
    COMPASS,
    NAMED_TYPES,
    SAINTS,
    STREET_NAMES,
    STREET_TYPE,
    SURE_TYPES,
    listed,
)

_ORDINAL = re.compile(r"\d+(?:st|nd|rd|th)", re.IGNORECASE)
_TITLES = listed("officer director coroner commissioner examiner chief mayor doctor rev reverend")
_ROAD = r"rte?|route|hwy|highway|rd|road"
_BEFORE_SAINT = listed("port mount mt lake fort ft east west north south bay new old upper sault")
_WORDS = "|".join([*SURE_TYPES, *NAMED_TYPES, "ST", "STE", "DR", "MT", "FT", "PT", "PK", "CO"])


def street_words(passage: Passage) -> None:
    def word(spot: Spot) -> str | None:
        short = spot[1].upper()
        said = _RULES.get(short, _street_type)(spot)
        if said is None:
            return None
        if passage.spanish and short == "AV" and not _ends_a_name(spot):
            said = "Avenida "
        said = said.upper() if spot[1].isupper() else said
        # One that ends in a space leads a name, and so ends no sentence.
        ends = not said.endswith(" ") and spot.after[0] not in COMPASS
        ends = ends and not spot.precedes(r"apt|suite|ste|unit|exit|bridge|ramp")
        return said + (spot.period if ends else "")

    passage.rewrite(r"\b(?:X[- ]?STS?|[Xx]-?[Ss]ts?|CROSS STS?)\b", lambda _: "cross street")
    passage.rewrite(rf"(?i)(?<![\w'’])({_WORDS})(?![\w'’]|-[a-z])\.?", word)


def _ends_a_name(spot: Spot) -> bool:
    previous = spot.before[0]
    if spot[1].islower() and previous.islower():  # Typed without capitals.
        return previous not in COMMON
    lettered = len(previous) == 1 and previous.isupper() and spot.before[1].isdigit()
    initial = previous == "." and spot.before[1].lower() in ("jr", "sr")
    return is_name(previous) or bool(_ORDINAL.fullmatch(previous)) or lettered or initial


def _has_a_number(spot: Spot) -> bool:
    """As in 12 N Oak Hill St."""
    return spot.follows(r"\d+[A-Z]?(?: block of)? (?:[NSEW]{1,2}\.? )?(?:[\w'’]+ ){0,2}[\w'’]+")


def _street_type(spot: Spot) -> str | None:
    short = spot[1].upper()
    full = IN_FULL[SUFFIXES[short]].title()
    if short in SURE_TYPES:
        not_a_road = spot.precedes("maria") or (short == "RD" and spot.before[0] in ("3", "23"))
        return None if not_a_road else full
    if short in ("AV", "LK") and is_name(spot.after[0]) and not _ends_a_name(spot):
        return f"{full} "
    if short == "CT" and (spot.precedes(r"scans?|\d{5}") or spot.follows("an?")):
        return None
    # Hartford CT is in a state.
    mixed = spot[1].isupper() and not spot.before[0].isupper()
    return full if _ends_a_name(spot) and (_has_a_number(spot) or not mixed) else None


def _saint_or_street(spot: Spot) -> str | None:
    previous, following = spot.before[0].lower(), spot.after[0]
    saint = re.sub("['’]s", "", following.lower()) in SAINTS
    leads = not _ends_a_name(spot) or previous in _BEFORE_SAINT or previous.upper() in COMPASS
    if leads and not _has_a_number(spot) and spot.precedes(rf"{_ROAD}|police|patrol|park|line"):
        return "State "
    if saint and leads:
        return "Saint "
    if spot.before[0].isdigit() and not is_name(following):
        return None if spot.before[0].endswith("1") else "Street"
    if not _ends_a_name(spot):
        return "Saint " if is_name(following) and not spot[1].islower() else None
    numbered = _ORDINAL.fullmatch(previous) or _has_a_number(spot)
    if saint and not (numbered or previous in STREET_NAMES):
        # Evacuees to Mercy St. Vincent, or a fire on Vine St. John is safe.
        return "Street" if spot.follows(r"(?:on|along) [\w'’]+") else "Saint "
    return "Street"


def _doctor_or_drive(spot: Spot) -> str | None:
    following, previous = spot.after[0], spot.before[0]
    leads = is_name(following) and following not in COMPASS
    if not _ends_a_name(spot) or previous.lower() in _TITLES:
        return "Doctor " if leads else None
    if leads and previous in COMPASS and spot.precedes(rf"(?:[\w.]+ ){{1,4}}(?:{STREET_TYPE})"):
        return "Doctor "
    placed = spot.follows(r"(?:on|at|along|near|of|and|to|&|en|de|y)(?: [\w'’]+){1,3}")
    return "Drive" if not leads or placed or _has_a_number(spot) or spot[0][-1] != "." else None


def _before_a_name(spot: Spot) -> str | None:
    full = IN_FULL[spot[1].upper()].title()
    if (is_name(spot.after[0]) and spot.before[0] != ",") or (
        spot[1].istitle() and is_name(spot.after[0])
    ):
        return None if spot[1] == "PT" and not _has_a_number(spot) else f"{full} "
    return full if spot[1] == "Pt" and _ends_a_name(spot) else None


def _suite(spot: Spot) -> str | None:
    if spot.after[0].lower() in SAINTS:
        return "Saint "
    return "Suite " if spot.precedes(r"#?\d\w*|[A-Z]") else None


def _pike(spot: Spot) -> str | None:
    """Without a house number it is as often a park."""
    return "Pike" if _ends_a_name(spot) and _has_a_number(spot) else None


def _county(spot: Spot) -> str | None:
    """Or else it is a company."""
    if spot.precedes(rf"(?:{_ROAD})\.? [\dA-Z]\w*"):
        return "County "
    civic = spot.precedes(
        r"sheriff\S*|line|ema|fairgrounds|schools|residents|courthouse|jail|emergency"
    )
    ends = not spot.after[0].isalnum() or spot.precedes("until|through")
    area = ends and spot.follows(r"(?:in|for|across|(?:north|south|east|west)(?:ern)?|of) [\w'’]+")
    named = _ends_a_name(spot) and spot[1].isupper() == spot.before[0].isupper()
    return f"County{' ' * civic}" if named and (civic or area) else None


_RULES = {
    "ST": _saint_or_street,
    "DR": _doctor_or_drive,
    "STE": _suite,
    "PK": _pike,
    "CO": _county,
    **dict.fromkeys(["MT", "FT", "PT"], _before_a_name),
}
