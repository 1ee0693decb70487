"""Numbered roads, points of the compass, and states."""

import re

from notifications.content.spoken.digits import apart
from notifications.content.spoken.passage import Passage, Spot, is_name
from notifications.content.spoken.vocabulary import (
    COMPASS,
    COUNTED,
    DOUBTFUL_STATES,
    STATE_NAMES,
    STREET_TYPE,
    table,
)

_CLASSES = table("""
    I IH = Interstate|Interestatal; US = U S; SR = State Route|Ruta Estatal;
    SH = State Highway|Carretera Estatal; CR = County Road|Camino del Condado;
    TR = Township Road; FM = F M; RT RTE = Route|Ruta; HWY = Highway|Carretera
""")
_CODES = "|".join([*_CLASSES, *STATE_NAMES])
_ROUTE = (
    rf"(?<![\w'’-])(?P<kind>U\.S\.|(?i:rte?|hwy)\.?|(?i:i|us|sr|ky)(?=-)|{_CODES}|Ky\.?)"
    r"(?P<gap>[- ]?)(?P<number>\d{1,4})(?P<also>(?:/\d{1,3}\b)*)"
    r"(?:(?P<joined> ?)(?P<way>[NSEW]B?)\b(?!['’-]))?(?![\w%]|[.,:]\d)"
)
_ON_A_ROAD = (
    r"on|of|at|along|near|and|to|from|between|use|take|avoid|via|"
    r"(?:north|south|east|west)bound|la|el|en|y"
)
_MOVING = (
    r"go|head|move|drive|walk|moving|moved|heading|headed|traveling|going|drifting|spreading|tracking|winds?|toward|"
    r"(?:from|to|toward|towards) the|(?:al|del|hacia el|por el)"
)
_SIDES = r"of|del?|side|corner|part|portion|end|edge|winds?|at \d+"
_LABELS = (
    r"zone|zona|building|bldg\.?|lot|gate|area|sector|wing|unit|apt\.?|suite|door|plan|section|"
    r"block|dock|pier|hall|type|class|vitamin|group|team|option|terminal|level|size|grupo|edificio"
)
_NAME = r"(?:(?!(?:on|at|in|near|and|from|to|is|was) )(?:\d+(?:st|nd|rd|th)|[^\W\d][\w'’]*)\.? )"


def routes(passage: Passage) -> None:
    def route(spot: Spot) -> str | None:
        kind = spot["kind"].replace(".", "").upper()
        if spot["gap"] != "-" and not _is_a_route(kind, spot):
            return None
        name = passage.pick(_CLASSES.get(kind) or STATE_NAMES[kind])
        numbers = [spot["number"], *spot["also"].split("/")[1:]]
        said = f"{name} {passage.pick(' and | y ').join(numbers)}"
        # In "US 25 S of Walton" and "KY 17 N Main St", the letter belongs to what follows.
        if spot["way"] and not (spot["joined"] and spot.precedes(rf"of|{_NAME}(?:{STREET_TYPE})")):
            # US 25E is a road of its own, and no direction of travel.
            suffix = len(spot["way"]) == 1 and not spot["joined"] and kind != "I"
            way = spot["way"] if suffix else passage.pick(COMPASS[spot["way"]])
            return passage.settled(f"{said} {way}")
        return passage.settled(said) + (spot["way"] and f" {spot['way']}")

    passage.rewrite(
        r"(?i)\bst\.? (?=(?:rte?|route|hwy)\.? \d)",
        lambda spot: None if is_name(spot.before[0]) else "State ",
    )
    passage.rewrite(_ROUTE, route)
    passage.rewrite(r"\b(?:MM|MP) ?(?=\d)", lambda _: passage.pick("mile marker |milla "))


def _is_a_route(kind: str, spot: Spot) -> bool:
    if spot.precedes(rf"{COUNTED}|[ap]\.?m") or spot["number"][0] == "0":
        return False
    if kind == "FM":  # Or a station's frequency, or a town's state before a house number.
        return not spot.follows(r"[\d.]+|[KW][A-Z]{2,3}-?|radio")
    if kind in STATE_NAMES and (spot.before[0] == "," or not spot["gap"]):
        return kind not in DOUBTFUL_STATES and len(spot["number"]) < 4
    if kind in DOUBTFUL_STATES:
        quiet = spot.before[0].islower() or not any(
            word.isupper() and len(word) > 1 for word in spot.after[:2] + spot.before[:2]
        )
        led = spot.follows(_ON_A_ROAD) and kind not in ("IN", "OR", "AS", "ME", "AL", "DE", "LA")
        closed = spot.precedes("is closed|closed")
        return led or (quiet and (closed or spot.follows(_ON_A_ROAD)))
    return not (kind == "US" and spot.follows("give|call|text|send|tell|let"))


def directions(passage: Passage) -> None:
    def direction(spot: Spot) -> str | None:
        short = spot[1].replace(".", "").upper()
        said = COMPASS.get(short)
        if said is None or spot.follows(_LABELS) or _is_spelled(spot):
            return None
        if _is_in_an_address(short, spot):
            # A street's name is said as it stands on the sign.
            name = said.split("|")[0].title()
            last = spot.follows(rf"(?:{STREET_TYPE})\.?,?|(?:North|South|East|West|[NSEW]) \d+")
            return name + (spot.period if last else "")
        if not spot[1].isupper():
            return None
        if passage.spanish and short in ("SE", "ESE", "ENE", "E"):
            sure = spot.follows("al|del|hacia el")
        elif len(short) > 1:
            sure = short != "NE" or spot.before[0] != "," or spot.after[0].isalpha()
        else:
            distance = spot.follows("miles?|blocks?|feet|just") and spot.precedes("of")
            sure = distance or spot.follows(_MOVING) or spot.precedes(_SIDES)
        return passage.pick(said) + spot.period if sure else None

    if passage.spanish:
        west = {"O": "W", "NO": "NW", "SO": "SW"}
        passage.rewrite(r"(?<=\bal )([NS]?O)\b", lambda spot: passage.pick(COMPASS[west[spot[1]]]))
    passage.rewrite(
        r"(?<![\w'’./&-])([NS]\.[EW]|[NSEW]{1,3}|[NSEW]B|[nsew]|n[ew]|sw)(?![\w'’/&]|-\w|\.\w)\.?",
        direction,
    )


def _is_spelled(spot: Spot) -> bool:
    """As in the call sign W E R T."""
    letters = [
        word for word in (spot.before[0], spot.after[0]) if len(word) == 1 and word.isupper()
    ]
    lettered_street = spot.before[0].isdigit() and spot.precedes(rf"[A-Z] (?:{STREET_TYPE})")
    return len(spot[0]) == 1 and bool(letters) and not lettered_street


def _is_in_an_address(short: str, spot: Spot) -> bool:
    if len(short) > 2 or short.endswith("B"):
        return False
    previous, following = spot.before[0], spot.after[0]
    if spot.precedes(STREET_TYPE) and not spot.precedes(rf"[a-z]+ (?:{STREET_TYPE})"):
        return False  # E Street is its name.
    if spot.follows(rf"[\w'’]+ (?:{STREET_TYPE})\.?"):
        name = spot.before[2 if previous == "." else 1]
        # But Avenue N is its name.
        return spot[1].isupper() and (is_name(name) or bool(re.match(r"\d+[A-Za-z]{2}", name)))
    if previous == "." and len(spot.before[1]) == 1 and spot[0].endswith("."):
        return False  # The second of two initials.
    numbered = previous.isdigit()
    named = is_name(following) or bool(re.match(r"\d+(?i:st|nd|rd|th)", following))
    if spot.precedes(rf"{_NAME}{{1,4}}(?:{STREET_TYPE})") and (
        named or (numbered and following.islower() and spot[1].islower())
    ):
        # Or it is an initial, as in John F. Kennedy Drive.
        return numbered or not is_name(previous) or len(short) == 2
    grid = following.isdigit() and spot.after[1] in ("N", "S", "E", "W")
    on_grid = numbered and spot.before[1] in ("North", "South", "East", "West", "N", "S", "E", "W")
    led = numbered or (spot.follows("on|at|of|in|near|and|&|to|en") and short != "SE")
    return spot[1].isupper() and (on_grid or (numbered and grid) or (led and named))


def states(passage: Passage) -> None:
    def state(spot: Spot) -> str | None:
        code, previous = spot[1], spot.before[1] if spot.before[0] == "," else spot.before[0]
        name = STATE_NAMES[code]
        if spot[2] and is_name(previous):
            return passage.settled(f"{name} {apart(*spot[2].strip().split('-'))}")
        if code in DOUBTFUL_STATES:
            town = previous.istitle() and is_name(previous) and not spot.after[0].isupper()
            placed = spot.follows(
                r"(?:in|of|near|for|en|de|NWS|(?:Street|Road|Avenue|Drive),)(?: [\w.]+){1,3},?"
            )
            listed = spot.before[0] == "," and code not in (
                "MD",
                "PA",
                "OK",
                "ID",
                "MS",
                "MA",
                "VA",
                "PR",
            )
            ends = not spot.after[0].isalnum()
            if code in ("MD", "PA") and spot.follows(r"for(?: [\w.]+){1,3},?"):
                return None  # Ask for John Smith, MD.
            if not (town and (listed or (placed and (ends or spot.before[0] == ",")))):
                return None
        return passage.settled(name) + spot[2]

    passage.rewrite(
        rf"(?<![\w'’-])({'|'.join(STATE_NAMES)})(?![\w'’-])( \d{{5}}(?:-\d{{4}})?\b)?", state
    )
