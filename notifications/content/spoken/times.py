"""Clock times, their zones, days and dates."""

import re
from functools import partial

from notifications.content.spoken.digits import ADDRESS
from notifications.content.spoken.passage import Passage, Spot, is_name
from notifications.content.spoken.vocabulary import COUNTED, table

_REGIONS = table("""
    E = Eastern|del este; C = Central|del centro; M = Mountain|de la montaña;
    P = Pacific|del Pacífico; AK = Alaska|de Alaska; H = Hawaii|de Hawái; A = Atlantic|del Atlántico
""")
_KINDS = {"S": "{} Standard Time|hora estándar {}", "D": "{} Daylight Time|hora de verano {}"}
_ZONES = r"(?:AK|[ECMPHA])[SD]T|[ECMP]T|UTC|GMT"
_ZONE = rf"(?: ?\(?(?P<zone>{_ZONES}|(?:[ecmp][sd]t))\b\)?)?"
_HALF = r"(?P<half>[AaPp])(?:\. ?[Mm]\b\.?|[Mm]\b)"
_START = r"(?<![\w$#:])(?<!\d[.,/])"
_DAYS = table("""
    mon = Monday|lunes; tue tues = Tuesday|martes; wed = Wednesday|miércoles;
    thu thur thurs = Thursday|jueves; fri = Friday|viernes; sat = Saturday|sábado;
    sun = Sunday|domingo
""")
_SPANISH_DAYS = table("""
    lun = lunes; mié mie = miércoles; jue = jueves; vie = viernes; sáb sab = sábado; dom = domingo
""")
_MONTHS = table("""
    jan = January|enero; feb = February|febrero; mar = March|marzo; apr = April|abril;
    may = May|mayo; jun = June|junio; jul = July|julio; aug = August|agosto;
    sep = September|septiembre; oct = October|octubre; nov = November|noviembre;
    dec = December|diciembre
""")
_MONTH = "|".join([*_MONTHS, "sept"])
_DAY = "|".join([*_DAYS, *(day.split("|")[0] for day in _DAYS.values())])
_TIME_WORDS = (
    r"until|till|til|thru|eta:?|as of|las?|"
    r"(?:(?:re)?open|close|beg[ia]n|start|end|expire|arrive|resume|meet|crest)\w{0,3} (?:at|by)"
)
_MAYBE_TIME_WORDS = r"at|by|around|about|after|before|from|to|since|through|between|and|near"


def dates(passage: Passage) -> None:
    def date(month: int, day: str, year: str = "") -> str | None:
        if not (1 <= month <= 12 and 1 <= int(day) <= 31):
            return None
        name = passage.pick(list(_MONTHS.values())[month - 1])
        if passage.spanish:
            return passage.settled(f"{int(day)} de {name}" + (year and f" de {year}"))
        return passage.settled(f"{name} {int(day)}" + (year and f", {year}"))

    def day_name(spot: Spot) -> str | None:
        short = spot[1].lower()
        said = _DAYS.get(short) or (_SPANISH_DAYS.get(short) if passage.spanish else None)
        timed = spot.follows(
            rf"\d ?(?:[ap]\.? ?m\.?)(?: (?:{_ZONES}))?|\d:\d\d|{_ZONES}|noon|\d{{4}}"
        )
        dated = spot.precedes(
            rf",? ?(?:\d[\w:]*|(?:{_MONTH})[a-z]*\.? \d+|night|morning|afternoon|evening|at \d\w*)"
        )
        led = spot.follows(
            rf"until|till|through|thru|on|by|from|this|next|el|(?:{_DAY}) ?(?:-|and|to)"
        )
        ranged = spot.precedes(rf"(?:-|and|to|through) ?(?:{_DAY})")
        named = is_name(spot.after[0]) and not (dated or spot[0].endswith("."))
        is_word = short in ("sun", "sat", "wed") and (spot[1].islower() or spot.follows("the"))
        if not said or is_word or not (timed or dated or ranged or led) or named:
            return None
        return passage.settled(passage.pick(said)) + ("" if dated else spot.period)

    def month_name(spot: Spot) -> str | None:
        if spot[1].islower() or spot[1].lower() == "may" or spot.precedes(COUNTED):
            return None
        return date(list(_MONTHS).index(spot[1][:3].lower()) + 1, spot[2])

    passage.rewrite(rf"(?i)\b({_DAY})\.? ?- ?(?=(?:{_DAY})\b)", lambda spot: f"{spot[1]} to ")
    passage.rewrite(rf"(?i)\b({'|'.join([*_DAYS, *_SPANISH_DAYS])})\b\.?", day_name)
    passage.rewrite(rf"(?i)\b({_MONTH})\.? (\d\d?)(?:st|nd|rd|th)?\b(?!:)", month_name)
    passage.rewrite(r"\b(20\d\d)-(\d\d)-(\d\d)\b", lambda s: date(int(s[2]), s[3], s[1]))
    # Spanish speakers write the day first, or do not.
    if not passage.spanish:
        passage.rewrite(
            rf"{_START}(\d\d?)/(\d\d?)/(?:20)?(\d\d)\b(?!/)",
            lambda spot: date(int(spot[1]), spot[2], f"20{spot[3]}"),
        )


def clock_times(passage: Passage) -> None:
    hour = r"(?P<hour>1[0-2]|0?[1-9])(?::?(?P<minute>[0-5]\d))?"
    passage.rewrite(
        rf"(?<![\w:-])\d\d?(?::\d\d)?(?: ?[AaPp][Mm])?( ?- ?)(?=\d\d?(?::?\d\d)? ?{_HALF})",
        lambda spot: spot[0].replace(spot[1], f" {passage.pick('to|a')} "),
    )
    passage.rewrite(rf"{_START}{hour} ?{_HALF}{_ZONE}", partial(_twelve_hour, passage))
    passage.rewrite(r"(?<=\d:\d\d) ?- ?(?=\d\d?:\d\d(?![:+]))", lambda _: passage.pick(" to | a "))
    day = r"(?:[01]\d|2[0-3])[0-5]\d"
    passage.rewrite(rf"{_START}({day})(-| to | a )({day})\b", partial(_span, passage))
    passage.rewrite(
        rf"{_START}(?<!\d-)(?P<hour>[01]\d|2[0-3])(?P<colon>:?)(?P<minute>[0-5]\d)(?::[0-5]\d)?"
        rf"(?P<unit> ?(?i:hrs|hours|horas)\b| ?[Zh]\b)?{_ZONE}(?![\w%]|[.,:/-]\d)",
        partial(_twenty_four_hour, passage),
    )
    passage.rewrite(
        rf"(?i:(?<=noon)|(?<=midnight)|(?<=:\d\d)) (?P<zone>{_ZONES})\b",
        lambda spot: passage.settled(_zone(passage, spot["zone"])),
    )


def _span(passage: Passage, spot: Spot) -> str | None:
    """Where one end is plainly a time, so is the other."""
    marked = spot.precedes(f"hrs|hours|horas|{_ZONES}")
    zero = "0" in (spot[1][0], spot[3][0]) and not spot.precedes(f"{COUNTED}|{ADDRESS}")
    if marked or (zero and not spot.follows(r"\d-|#")):
        return f"{spot[1]} hrs {passage.pick('to|a')} {spot[3]}{'' if marked else ' hrs'}"
    return None


def _twelve_hour(passage: Passage, spot: Spot) -> str | None:
    # "700 AM" is also where a station is on the dial.
    on_the_dial = spot.follows(
        r"(?-i:[KW][A-Z]{2,3}),?|radio|station|tune (?:in )?to|sintonice(?: la| el)?"
    )
    bare = spot["half"] in "Aa" and spot[0][:3].isdigit() and not spot["zone"]
    if bare and (on_the_dial or spot.precedes("radio|on your")):
        return passage.settled(spot[0][:-2] + "A M")
    if passage.spanish and spot.precedes("de la (?:mañana|tarde|noche|madrugada)|del mediodía"):
        return spot["hour"] + (spot["minute"] and f":{spot['minute']}")
    hour = int(spot["hour"]) % 12 + 12 * (spot["half"] in "Pp")
    said = _clock(passage, hour, spot["minute"]) + _zone(passage, spot["zone"])
    return passage.settled(said) + ("" if spot.precedes(_DAY) else spot.period)


def _twenty_four_hour(passage: Passage, spot: Spot) -> str | None:
    hour, minute, zone = int(spot["hour"]), spot["minute"], spot["zone"]
    marked, zero = bool(spot["unit"] or zone), spot["hour"][0] == "0"
    if spot.follows("for|in|lasted|durante|por") and not (zone or zero):
        return None
    if spot["colon"]:
        # Without its zero, 10:30 could be either half of the day.
        evening = spot.precedes("tonight|this (?:evening|afternoon)|in the|de la|at night")
        if evening or not (zero or hour > 12 or spot["unit"]):
            return None
    elif not marked:
        if spot.precedes(f"{COUNTED}|{ADDRESS}") and not spot.precedes("on|at|in|near|and|to"):
            return None
        if is_name(spot.after[0]) and not spot.precedes(f"{_DAY}|today|tonight|tomorrow|local"):
            return None
        is_year = 1900 <= int(spot[0][:4]) < 2100
        if not (zero or (spot.follows(_TIME_WORDS) and not is_year)):
            return None
        if zero and not spot.follows(f"{_TIME_WORDS}|{_MAYBE_TIME_WORDS}|time:?|\\A|[.,]"):
            return None
    zone = "UTC" if spot["unit"].strip() == "Z" else zone
    return passage.settled(_clock(passage, hour, minute) + _zone(passage, zone))


def _clock(passage: Passage, hour: int, minute: str) -> str:
    face = f"{hour % 12 or 12}" + (minute and f":{minute}")
    if not passage.spanish:
        return f"{face} {'AM' if hour < 12 else 'PM'}"
    ends = {6: "de la madrugada", 12: "de la mañana", 13: "del mediodía"}
    ends |= {20: "de la tarde", 24: "de la noche"}
    return f"{face.removesuffix(':00')} {next(part for end, part in ends.items() if hour < end)}"


def _zone(passage: Passage, zone: str) -> str:
    if not (parts := re.fullmatch(r"(AK|[ECMPHA])([SD]?)T", zone.upper())):
        return zone and passage.pick(" Universal Time|, hora universal")
    kind = passage.pick(_KINDS.get(parts[2], "{} Time|hora {}"))
    return passage.pick(" |, ") + kind.format(passage.pick(_REGIONS[parts[1]]))
