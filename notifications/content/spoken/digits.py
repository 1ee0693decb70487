"""Numbers that are dialed or keyed, and so are said digit by digit."""

import re

from notifications.content.spoken.passage import Passage, Spot
from notifications.content.spoken.vocabulary import COUNTED, STREET_TYPE

_ALONE, _END = r"(?<![\w$#/])(?<!\d[.,:-])", r"(?![\w%]|[.,:/-]\d)"
_PHONE = (
    r"(?<![A-Za-z0-9$])(?<!\d[.,-])(?:\+?(1)[ .-]?)?(?:\(([2-9]\d\d)\) ?-?|([2-9]\d\d)[ ./-]?)"
    r"(\d{3})[ .-]?(\d{4})(?!\d|[.,-]\d)"
)
_EXTENSION = r"(?:,? ?\(?(?i:x|ext\.?|extension|extensión) ?(\d{1,6})\)?)?"
_CODE_WORDS = (
    r"ack|aired|page|code|c[oó]digo|pin|ext\.?|extension|extensión|zip|incident|case|plate|tag"
)
ADDRESS = rf"(?:[\w'’.]+ ){{1,3}}(?:{STREET_TYPE})"


def apart(*groups: str) -> str:
    return ", ".join(" ".join(group) for group in groups if group)


def phone_numbers(passage: Passage) -> None:
    def whole(spot: Spot) -> str:
        return passage.settled(apart(*map(spot.__getitem__, range(1, 6)))) + extension(spot[6])

    def extension(number: str) -> str:
        word = passage.pick("extension|extensión")
        return number and passage.settled(f", {word} {apart(number)}")

    def local(spot: Spot) -> str | None:
        is_range = spot[2][0] != "0" and not int(spot[1]) % 50 and not int(spot[2]) % 50
        dialed = spot.follows(r"call|phone|dial|text|llame al|tel\.?:?")
        if not dialed and (is_range or spot.precedes(COUNTED) or _is_a_house(spot)):
            return None
        return passage.settled(apart(spot[1], spot[2])) + extension(spot[3])

    def service(spot: Spot) -> str | None:
        number = re.sub(r"\D", "", spot[0])
        dialed = spot.follows(r"call(?:ing)?|dial|text|or|(?:llame|llamar|marque|o)(?: al| el)?")
        amount = spot.precedes(COUNTED) and not dialed
        if amount or not (dialed or number == "911" or "-" in spot[0]):
            return None
        return passage.settled(apart(number))

    def regrouped(spot: Spot) -> str:
        number = spot[0].replace(" ", "")
        return passage.settled(apart(number[:-10], number[-10:-7], number[-7:-4], number[-4:]))

    passage.rewrite(r"(?<![\w,])(?<!\d )(?:1 )?(?:\d ){9}\d(?! ?\d)", regrouped)
    passage.rewrite(_PHONE + _EXTENSION, whole)
    passage.rewrite(
        r"\b(1)-(8\d\d)-([A-Z0-9]{2,7})(?:-([A-Z0-9]{2,7}))?\b",
        lambda spot: (
            passage.settled(f"{apart(spot[1], spot[2])}, ")
            + ", ".join(
                apart(part) if part.isdigit() else part for part in (spot[3], spot[4]) if part
            )
        ),
    )
    passage.rewrite(rf"{_ALONE}([2-9]\d\d)-(\d{{4}})(?!\d|[.,-]\d){_EXTENSION}", local)
    passage.rewrite(r"\bE-?911\b", lambda _: passage.settled("E 9 1 1"))
    passage.rewrite(
        r"(?<![A-Za-z0-9$#])(?<!\d[.,:-])(?:[2-9]-?1-?1|9-?8-?8)(?![A-Za-z0-9%]|[.,:-]\d)", service
    )


def _is_a_house(spot: Spot) -> bool:
    return spot[2][0] != "0" and int(spot[2]) - int(spot[1]) < 500 and spot.precedes(ADDRESS)


def codes(passage: Passage) -> None:
    def code(spot: Spot) -> str | None:
        keyed = spot.follows(rf"(?:{_CODE_WORDS})(?: number| no\.| is| es)?:? ?#?")
        answer = spot.before[0] == "NO" and spot.follows(r"(?:reply|responda|or|o) NO")
        if (keyed or answer) and not spot.precedes(COUNTED):
            return passage.settled(apart(*spot[0].split("-")))
        return None

    passage.rewrite(rf"(?<![\w$])(?:\d{{2,4}}-)?\d{{3,10}}{_END}", code)


def other_numbers(passage: Passage) -> None:
    """A house number stays a number: every voice says one so that it can be written down."""

    def span(spot: Spot) -> str | None:
        rising = int(spot[1]) < int(spot[2]) and spot[2][0] != "0"
        if (
            rising
            and spot.precedes(f"{COUNTED}|{ADDRESS}")
            and int(spot[2]) < 10 * int(spot[1]) + 50
        ):
            return f"{spot[1]} {passage.pick('to|a')} {spot[2]}"
        return None

    def mixed(spot: Spot) -> str | None:
        if re.fullmatch(r"\d+(?:ST|ND|RD|TH|S)", spot[0]):
            return spot[0].lower()
        if door := re.fullmatch(r"(\d+)([A-Z])", spot[0]):
            return passage.settled(f"{door[1]} {door[2]}")
        # A plate or a CAD code, and not a name with a number, such as COVID19.
        return None if re.search("[A-Z]{5}", spot[0]) else passage.settled(apart(spot[0]))

    passage.rewrite(rf"{_ALONE}(\d+)-(\d+){_END}", span)
    passage.rewrite(r"(?<![\w.:])(?<!\d-)(?=[A-Z]*\d)(?=\d*[A-Z])[A-Z\d]{2,10}\b", mixed)
    # A voice drops a leading zero.
    passage.rewrite(rf"{_ALONE}0\d{{2,9}}{_END}", lambda spot: passage.settled(apart(spot[0])))
