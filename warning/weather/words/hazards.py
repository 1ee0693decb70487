"""What the hazard is, beyond the event's name: the wind, the hail, the river."""

import re
from datetime import datetime

from warning.weather.alerts.alert import Info
from warning.weather.words import prose

_WORDS = {
    "confirmed": ("A tornado is on the ground.", "Hay un tornado confirmado."),
    "TO considerable": (
        "This tornado is large and dangerous.",
        "Este tornado es grande y peligroso.",
    ),
    "TO catastrophic": (
        "TORNADO EMERGENCY: expect CATASTROPHIC damage.",
        "EMERGENCIA POR TORNADO: se esperan daños CATASTRÓFICOS.",
    ),
    "FF considerable": ("This flood can kill.", "Esta inundación puede ser mortal."),
    "FF catastrophic": (
        "FLASH FLOOD EMERGENCY: expect CATASTROPHIC flooding.",
        "EMERGENCIA: se espera una inundación CATASTRÓFICA.",
    ),
    "SV considerable": ("It can do serious damage.", "Puede causar daños graves."),
    "SV destructive": ("This storm can kill.", "Esta tormenta puede ser mortal."),
    "possible": ("A tornado is possible.", "Puede formarse un tornado."),
    "wind": ("{} {} wind", "viento de {} {}"),
    "hail": ("{}-inch hail", "granizo de {} pulg"),
    "snow": ("{} to {} inches of snow", "de {} a {} pulgadas de nieve"),
    "more snow": ("{} to {} more inches of snow", "de {} a {} pulgadas más de nieve"),
    "surge": ("water {} to {} feet above ground", "agua de {} a {} pies sobre el suelo"),
    "dam occurring": ("A dam is failing.", "Una presa se está rompiendo."),
    "dam imminent": ("A dam is about to fail.", "Una presa está a punto de romperse."),
    "river": ("Flooding: the {}.", "Crecida: {}."),
    "arrival": ("Waves may arrive from {}.", "Las olas pueden llegar desde las {}."),
    "no arrival": (
        "No arrival time is given, so do not wait.",
        "No se sabe la hora de llegada: no espere.",
    ),
}
_BY_NAME = {"Tornado": "TO", "Flash": "FF", "Severe": "SV"}
_WINTER = ("BZ", "IS", "LE", "SQ", "WS", "WW")
_GUSTS = re.compile(
    r"gust\w* (?:up to |to |of |as high as |in excess of |around |near )*(?:\d+ (?:to|and) )?(\d+) "
    r"(mph|knots|kt)|(\d+) (mph) wind",
    re.IGNORECASE,
)
_SNOW = re.compile(
    r"snow accumulations? (?:of|between) (\d+) (?:to|and) (\d+) inches", re.IGNORECASE
)
_SURGE = re.compile(r"Surge Inundation:\D{0,40}(\d+)-(\d+)\s+feet")
_PEAK_WIND = re.compile(r"Peak Wind Forecast:[^:]{0,60}")
_STREAM = r"(?:River|Creek|Bayou|Fork|Run|Branch|Lake|Slough|Brook|Canal|Wash|Ditch|Rio)"
# A river's message opens with every river in the product. Its own is named after "for".
_RIVER = re.compile(
    r"(?:(?:Warning|Advisory|Watch)(?: continues| remains in effect)? for\W*|WHERE\.\.\.)"
    rf"(?:[Tt]he )?((?:[A-Z][\w.'-]* |of |the ){{0,5}}?{_STREAM}\b"
    r"(?:[ -](?:[A-Z][\w'-]*|at|near|above|below|of|and))*)"
)
_ARRIVAL = r"(?m)^\S.*?\s(\d\d?)(\d\d) +(?:([AP]M) +)?{zone} +[A-Z][a-z]{{2}} +(\d\d?)\b"


def hazard_of(info: Info, language: str, now: datetime) -> list[str]:
    """In sentences, the gravest first. `now` is in the agency's time zone."""

    def say(name: str, *values: object) -> str:
        return _WORDS[name][language == "es"].format(*values)

    kind = info.vtec.phenomenon if info.vtec else _BY_NAME.get(info.event.partition(" ")[0], "")
    tornado, said = info.parameter("tornadoDetection").lower(), []
    if f"{kind} {info.threat}" in _WORDS:
        said.append(say(f"{kind} {info.threat}"))
    elif kind == "TO" and tornado == "observed":
        said.append(say("confirmed"))
    if (dam := f"dam {info.parameter('damFailure').lower()}") in _WORDS:
        said.append(say(dam))
    if kind == "TS":
        arrival = _arrival(info, now)
        said += (
            [say("arrival", arrival)] if arrival else [say("no arrival")] * (info.level != "watch")
        )
    if river := river_of(info):
        said.append(say("river", river))
    what = prose.labeled(info.description, "(?:WHAT|HAZARD)")
    what = what or ("" if info.vtec else info.parameter("NWSheadline").capitalize())
    found = _amounts(info, what)
    # In winter, the wind alone would leave out the ice or the whiteout that the warning is for.
    partial = kind in _WINTER and (re.search(r"\bic(?:e|ing)\b", what) or not _SNOW.search(what))
    amounts = [] if partial and language == "en" else [say(name, *some) for name, some in found]
    # Beside a tornado, its hail is no news.
    if amounts and kind != "TO":
        listed = ", ".join(amounts)
        said.append(f"{listed[0].upper()}{listed[1:]}.")
    elif what and language == "en" and not (said or kind == "TO"):
        said += prose.useful(what)[:2]
    return said + [say("possible")] * (tornado == "possible" and kind != "TO")


def _amounts(info: Info, what: str) -> list[tuple[str, tuple[str, ...]]]:
    found: list[tuple[str, tuple[str, ...]]] = []
    if snow := _SNOW.search(what):
        more = what[: snow.start()].lower().endswith("additional ")
        found.append(("more snow" if more else "snow", snow.groups()))
    # A hurricane's warnings have these lines in place of a WHAT.
    if "Surge" in info.event and (surge := _SURGE.search(info.description)):
        found.append(("surge", surge.groups()))
    what = what or " ".join("".join(_PEAK_WIND.findall(info.description)[:1]).split())
    tagged = f"gusts {info.parameter('maxWindGust') or info.parameter('windGust')}"
    if wind := _GUSTS.search(tagged) or _GUSTS.search(what):
        found.append(("wind", tuple(part.lower() for part in wind.groups() if part)))
    hail = re.search(r"\d*\.?\d+", info.parameter("maxHailSize") or info.parameter("hailSize"))
    if hail and float(hail[0]):
        found.append(("hail", (f"{float(hail[0]):g}",)))
    return found


def river_of(info: Info) -> str:
    parts = prose.paragraphs(info.description) if info.is_river else []
    names = [
        name for one in parts for name in _RIVER.findall(re.sub(r" (?:From|Until) .*", "", one))
    ]
    name = re.sub(r"(?i) (?:at|near|above|below) ", lambda w: w[0].lower(), "".join(names[-1:]))
    return re.sub(r"(?: (?:at|near|above|below|of|and))+$", "", name)


def _arrival(info: Info, now: datetime) -> str:
    """The earliest in a bulletin's table of arrivals, of those in our own time zone."""
    rows = re.findall(_ARRIVAL.format(zone=re.escape(now.tzname() or "")), info.description)
    times = (
        (day != str(now.day), int(hour) % 12 + 12 * (half == "PM") if half else int(hour), minute)
        for hour, minute, half, day in rows
    )
    if first := min(times, default=None):
        _, hour, minute = first
        return f"{hour % 12 or 12}:{minute} {'AM' if hour < 12 else 'PM'} {now.tzname()}"
    return ""
