"""Amounts and their units."""

import re
from functools import partial

from notifications.content.spoken.digits import ADDRESS
from notifications.content.spoken.passage import Passage, Spot, is_name
from notifications.content.spoken.vocabulary import COMPASS, FORTS, table

# One, and then several.
_UNITS = table("""
    mph = mile per hour,miles per hour|milla por hora,millas por hora;
    kph km/h kmh = kilometer per hour,kilometers per hour|kilómetro por hora,kilómetros por hora;
    kt kts = knot,knots|nudo,nudos; ft ' = foot,feet|pie,pies;
    in pulg " = inch,inches|pulgada,pulgadas;
    in/hr = inch per hour,inches per hour|pulgada por hora,pulgadas por hora;
    mi = mile,miles|milla,millas; nm = nautical mile,nautical miles|milla náutica,millas náuticas;
    yd yds = yard,yards|yarda,yardas; km = kilometer,kilometers|kilómetro,kilómetros;
    m = meter,meters|metro,metros; cm = centimeter,centimeters|centímetro,centímetros;
    mm = millimeter,millimeters|milímetro,milímetros; gal gals = gallon,gallons|galón,galones;
    lb lbs = pound,pounds|libra,libras; kg = kilogram,kilograms|kilo,kilos;
    hr hrs = hour,hours|hora,horas; min mins = minute,minutes|minuto,minutos;
    sec secs = second,seconds|segundo,segundos; yr yrs = year,years|año,años;
    yo y/o yoa = year old,year old|año,años; mb = millibar,millibars|milibar,milibares;
    sqft = square foot,square feet|pie cuadrado,pies cuadrados;
    sqmi = square mile,square miles|milla cuadrada,millas cuadradas;
    cfs = cubic foot per second,cubic feet per second|pie cúbico por segundo,pies cúbicos
        por segundo;
    ppm = part per million,parts per million|parte por millón,partes por millón;
    ppb = part per billion,parts per billion|parte por mil millones,partes por mil millones;
    mhz = megahertz,megahertz|megahercio,megahercios; % = percent,percent|por ciento,por ciento;
    °f f degf = degree Fahrenheit,degrees Fahrenheit|grado Fahrenheit,grados Fahrenheit;
    °c = degree Celsius,degrees Celsius|grado Celsius,grados Celsius;
    ° deg = degree,degrees|grado,grados
""")
_FRACTIONS = table("""
    1/2 = one half|medio; 1/4 = one quarter|un cuarto; 3/4 = three quarters|tres cuartos;
    1/3 = one third|un tercio; 2/3 = two thirds|dos tercios; 1/8 = one eighth|un octavo;
    1/10 = one tenth|un décimo
""")
_NUMBER = r"(?:\d{1,3}(?:,\d{3}){1,4}|\d{1,9})(?:\.\d{1,6})?|\.\d{1,6}"
_FRACTION = "|".join(sorted(_FRACTIONS, key=len, reverse=True))
_WORDS = "|".join(sorted((unit for unit in _UNITS if unit[0].isalpha()), key=len, reverse=True))
_AMOUNT = (
    rf"(?<![\w$/.:])(?<!\d,)(?:(?P<low>{_NUMBER})(?P<dash> ?- ?)(?!\d/))?"
    rf"(?P<number>(?:\d+[ -])?(?:{_FRACTION})|{_NUMBER})(?P<gap>[ -]?)"
    rf"(?P<unit>(?i:sq\.? ?(?:ft|mi)|deg\.? ?f|{_WORDS})(?![\w'’/]|-\d)\.?"
    r"|° ?[FC]\b|[°%]|[\"'](?!\w))"
)
_INCHES_OF = r"of|de|deep|thick|per|an hour|hail|diameter|in diameter|rain|snow|ice|tall|or more"
_WEATHER = r"hail|rain|rainfall|snow|snowfall|ice|granizo|lluvia|nieve|accumulations?"
_HEAT = r"highs?|lows?|temp\w*|index|chills?|heat|cold|values?|máximas?|mínimas?|calor"


def measures(passage: Passage) -> None:
    feet, inches = passage.pick("feet|pies"), passage.pick("inches|pulgadas")
    passage.rewrite(
        r"\b([3-7])' ?(1[01]|0?\d)\b\"?", lambda s: f"{s[1]} {feet} {int(s[2])} {inches}"
    )
    passage.rewrite(
        r"(?<=[\s(])-(?=\d+(?:\.\d+)? ?(?:°|F\b|(?i:deg|grados|to |a |and |y )))",
        lambda spot: None if spot.before[0].isdigit() else passage.pick("minus |menos "),
    )
    passage.rewrite(
        r"(?<=\d (?:to|or) )-(?=\d)|(?<=\d [ay] )-(?=\d)", lambda _: passage.pick("minus |menos ")
    )
    passage.rewrite(r"< ?(?=\.?\d)", lambda _: passage.pick(" less than | menos de "))
    passage.rewrite(r"(?<![-=\d])> ?(?=\.?\d)", lambda _: passage.pick(" more than | más de "))
    passage.rewrite(_AMOUNT, partial(_measure, passage))
    passage.rewrite(
        rf"(?<![\w/])(?:\d+[ -])?(?:{_FRACTION})(?= (?i:inch|mile|foot|feet|hour|milla|pulgada))",
        lambda spot: _number(passage, spot[0]),
    )
    passage.rewrite(r"(?i)(?<=\bper )hr\b", lambda _: "hour")
    passage.rewrite(r"(?i)\bmph\b", lambda _: passage.pick(_UNITS["mph"]).split(",")[1])


def _measure(passage: Passage, spot: Spot) -> str | None:
    short = re.sub(r"[ .]", "", spot["unit"].lower())
    if not _is_a_unit(short, spot, passage):
        return None
    one, several = passage.pick(_UNITS[short]).split(",")
    number, low = spot["number"], spot["low"]
    described = spot["gap"] == "-" or (spot.follows("an?") and spot.after[0].isalpha())
    single = (number == "1" and not low) or (described and not passage.spanish)
    said = f"{_number(passage, number)} {one if single else several}"
    if number in _FRACTIONS:
        article = "an" if one.startswith(("i", "h")) else "a"
        said = f"{_number(passage, number)} {passage.pick(f'of {article}|de')} {one}"
        if number == "1/2":
            feminine = one.split()[0].endswith("a")
            said = passage.pick(f"half {article}|{'media' if feminine else 'medio'}") + f" {one}"
    if low:
        said = f"{_number(passage, low)} {passage.pick('to|a')} {said}"
    return passage.settled(said) + ("" if spot.after[0] in COMPASS else spot.period)


def _number(passage: Passage, number: str) -> str:
    *whole, fraction = re.split("[ -]", number)
    if fraction not in _FRACTIONS:
        return f"0{number}" if number[0] == "." else number
    part = passage.pick(_FRACTIONS[fraction])
    return f"{whole[0]} {passage.pick('and|y')} {part}" if whole else part


def _is_a_unit(short: str, spot: Spot, passage: Passage) -> bool:
    unit, joined, following = spot["unit"], not spot["gap"], spot.after[0]
    door = spot.follows(r"apt\.?|apartment|unit|room|suite|gate|zone|exit|lot|route|highway|#")
    of_weather = spot.follows(rf"(?:{_WEATHER})\W+(?:\w+ ){{0,4}}")
    match short:
        case "in":
            ends = not following[:1].isalnum() and following != "-"
            measured = joined or spot["gap"] == "-" or spot.precedes(_INCHES_OF)
            ends = ends or spot.precedes("is|are|was|were|or|and|to|by|with|expected|possible|in")
            exact = not spot["number"].isdigit() or of_weather
            dotted = unit.endswith(".") and (not spot.period or not spot.follows("all|the|those"))
            return not door and (measured or dotted or (exact and ends))
        case "ft":
            return following.lower() not in FORTS and not (
                unit.startswith("Ft") and spot.precedes(ADDRESS)
            )
        case '"' | "'":
            # It may close a quotation.
            opened = re.search(
                rf"(?<!\w){unit}\w[^{unit}]*\Z", spot.match.string[: spot.match.start()][-1500:]
            )
            return joined and not opened
        case "f":
            hot = spot.follows(rf"(?:{_HEAT})\W+(?:[\w-]+ ){{0,5}}|minus|menos")
            return unit[0] == "F" and not door and hot
        case "m":
            return unit[0] == "m" and not door
        case "mi":
            return not (passage.spanish and following.isalpha() and not spot.precedes("al|del?|en"))
        case "mm" | "nm" | "sec" | "yo" | "mb" | "gal" | "min":
            return not (
                door
                or (
                    unit[0].isupper()
                    and (following.isdigit() or (unit.istitle() and is_name(following)))
                )
            )
    return True
