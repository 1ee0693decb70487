"""Everything else: the NWS's layout and capitals, links, signs and short forms."""

import re

from notifications.content.segments import plain
from notifications.content.spoken.digits import apart
from notifications.content.spoken.passage import HELD, Passage, Spot
from notifications.content.spoken.vocabulary import COMMON, STREET_TYPE, listed, table

_SHORT_FORMS = table("""
    nws = National Weather Service|Servicio Nacional de Meteorología;
    snm = S N M|Servicio Nacional de Meteorología; approx aprox = approximately|aproximadamente;
    dept = Department; bldg = Building; twp = Township; cnty = County; hosp = Hospital;
    elem = Elementary; natl = National; govt = government; emerg = emergency; mgmt = management;
    blk = block; tstm tstms = thunderstorm; avda = Avenida; dra = Doctora; jr = Junior;
    sgt = Sergeant; capt = Captain; evac = evacuation;
    apts = Apartments; sra = señora; rte = Route|Ruta
""")
_BEFORE_A_NUMBER = table("""
    apt = Apartment|apartamento; apto depto = apartamento; rm = Room|sala; no núm = number|número
""")
_SIGNS = {
    r"\bw/o\b": "without",
    r"\b[wW]/(?=\s|[a-z])": "with ",
    r"\bbtwn?\b": "between",
    r"\be\.g\.": "for example",
    r"\bU\.S\.(?=\s)": "U S",
    r"\bEE\.? ?UU\b": "Estados Unidos",
    r"(?<=\s)&(?=\s)": "and|y",
    r"(?<=\s)@(?=\s)": "at|en",
    r"#(?=\d)": " number | número ",
}
# Said letter by letter, though a voice might try them as words.
_INITIALS = listed("""
    ACK EAS EOC EMA EMS EHS ETA OEM WEA EPA FBI USA USGS KYEM KCECC CO2 DMO UTC MCI MVA SUV ICU
    ATV UV AQI IC
""")
# Left in capitals, by which a voice knows them.
_NAMES = listed("AM PM FM TV ID OK PIN NOAA FEMA CAD DOT ER II III IV VA PA LA MD AC CO CT")
# The consonants with which a word can begin.
_ONSETS = (
    r"(?:[bcfgkp][lr]|[dtgk]w|[dtw]r|[cgkprstwz]h|s[cklmnpqtw]|s[cpt][hlr]|[cpst]hr|sch[lmnrw]|"
    r"[gkp]n|ll|[pt]s|mc\w\w?|.)?"
)
_VOWEL = "[aeiouyáéíóúü]"


def tidied(text: str) -> str:
    """The NWS's bullets, ellipses and blank lines become the pauses that they stand for."""
    text = plain(text.replace("•", "*")).replace("º", "°").replace("℉", "°F")
    for sign, fraction in {"½": "1/2", "¼": "1/4", "¾": "3/4"}.items():
        text = text.replace(sign, f" {fraction}")
    text = re.sub(r"[^\S\n]+", " ", text)
    text = re.sub(r"(?m)^ ?(?:&&|\$\$|[-=_*]{3,}) ?$|^ ?\.{3}|^ ?\.(?=[A-Za-z])", "", text)
    text = re.sub(r"(?m)^ ?[*-] ", "\n", text)
    text = re.sub(r"(?<![.!?:,;\s]) ?\n\s*\n", _pause, text)
    text = re.sub(r"\.{3}(?:\.(?!\d))*(?= ?(?:\n\s*\n|\s*\Z))", ".", text)
    text = re.sub(r" ?\.{3}(?:\.(?!\d))*\s*", ", ", text)
    return " ".join(
        text.replace("*", " star " if re.search(r"(?i)(?:press|dial) \*", text) else "").split()
    )


def _pause(gap: re.Match[str]) -> str:
    """A bulletin breaks "has issued a" from what it has issued."""
    last = gap.string[max(0, gap.start() - 12) : gap.start()].split()[-1:]
    return " " if last and last[0].lower() in ("a", "an", "the", "for", "of", "and") else ". "


def links(passage: Passage) -> None:
    marks = {
        ".": "dot|punto",
        "/": "slash|barra",
        "@": "at|arroba",
        "-": "dash|guion",
        "_": "underscore|guion bajo",
    }

    def link(spot: Spot) -> str:
        said = re.sub(
            "[./@_-]", lambda mark: f" {passage.pick(marks[mark[0]])} ", spot[1].rstrip("/")
        )
        return passage.settled(said.lower() if said.isupper() or spot[1].isupper() else said)

    passage.rewrite(
        r"(?i)(?<![\w.@-])(?:https?://)?(?:www\.)?((?:[\w.+-]{1,64}@)?(?:[a-z0-9-]{1,63}\.){1,6}"
        r"(?:gov|org|com|net|edu|mil|info|(?-i:us))\b(?:/[\w/.-]*[\w/])?/?)",
        link,
    )


def short_forms(passage: Passage) -> None:
    def short_form(spot: Spot) -> str | None:
        short = spot[1].lower()
        if short in _BEFORE_A_NUMBER:
            numbered = spot.precedes(r"#?\d\w*|[A-Z]\d*" if short != "no" else r"\d\w*")
            numbered = numbered or bool(re.match(f" ?[{HELD}]", spot.rest) and short != "no")
            sure = numbered and (short != "no" or spot[0] == "No.")
            return passage.pick(_BEFORE_A_NUMBER[short]) + " " if sure else None
        if short == "blk" and not spot.before[0].isdigit():
            return None  # It is black.
        if spot.before[0] == "(" and spot.after[0] == ")":
            return passage.settled(apart(spot[1]))  # It has just been said in full.
        leads = short in ("sgt", "capt", "dra", "sra", "avda", "approx", "aprox", "natl")
        leads = leads or spot.precedes(rf"{STREET_TYPE}|(?-i:[B-HJ-Z])")
        return passage.pick(_SHORT_FORMS[short]) + (" " if leads else spot.period)

    words = "|".join([*_SHORT_FORMS, *_BEFORE_A_NUMBER])
    passage.rewrite(rf"(?i)(?<![\w'’])({words})(?![\w'’])\.?", short_form)
    for sign, said in _SIGNS.items():
        passage.text = re.sub(sign, passage.pick(said), passage.text)


def capitals(passage: Passage) -> None:
    """A voice spells out short words in capitals, and tries to pronounce a call sign."""

    def word(spot: Spot) -> str | None:
        if not spot[0].isupper():
            return None
        near = [_nearest_word(side) for side in (spot.before, spot.after)]
        shouted = any(one.isupper() for one in near)
        lower = spot[0].lower()
        if spot[0] == "A":
            article = (
                near[1].isupper() and spot.after[0] == near[1] and spot.before[0].lower() in COMMON
            )
            return lower if article and spot.before[0] != "A" else None
        if len(spot[0]) == 1 or (spot[0] in _NAMES and not (passage.spanish and lower in COMMON)):
            return None
        on_the_dial = re.fullmatch("[KW][A-Z]{2,3}", spot[0]) and spot.precedes(r"-(?:AM|FM|TV)")
        is_country = spot[0] == "US" and spot.follows("the")
        if spot[0] in _INITIALS or on_the_dial or is_country or not _is_sayable(lower):
            return passage.settled(apart(spot[0])) if spot[0].isalpha() else lower
        if not (shouted or lower in COMMON) or (spot[0] == "US" and not shouted):
            return None
        return lower

    passage.rewrite(r"(?<![\w'’])[A-ZÁÉÍÓÚÑÜ]+(?:['’][A-Z]+)?(?!\w)", word)


def _is_sayable(word: str) -> bool:
    """To spell out a real word would lose it, so a long one with vowels passes."""
    vowels = len(re.findall(_VOWEL, word))
    return (len(word) > 4 and vowels > 1) or bool(re.match(_ONSETS + _VOWEL, word))


def _nearest_word(side: list[str]) -> str:
    return next((word for word in side[:5] if len(word) > 1 and word[0].isalpha()), "")
