"""Pages whose fields have labels, like `CALL: FIRE`. No I/O here."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from warning.cad.usual_labels import LABELS, VAGUE

_NUMBER = re.compile(r"#? ?[A-Z]{0,5}[- ]?\d[\dA-Z]*(?:[-/.][\dA-Z]+)*", re.I)
_UNIT = re.compile(r"[A-Z]+[- ]?\d{1,3}[A-Z]?(?:[ ,]+[A-Z].*)?", re.I)
_UNKNOWN_LABEL = re.compile(r" (?=[A-Za-z][\w/#]{1,20} ?:(?!\S))")
_STREET = re.compile(r"^\d|[/&@]| AND | AT |\b(?:I|US|MM)[- ]?\d", re.I)
_LONGEST_NATURE = 80


@dataclass
class _Value:
    words: str
    vague: bool


@dataclass
class _Field(_Value):
    name: str
    label: str
    on_own_line: bool


def by_labels(text: str, extra: Mapping[str, list[str]]) -> dict[str, str]:
    found, notes = _values(text, extra)
    fields = {name: _best(values)[0] for name, values in found.items()}
    # CAD may give a code and its words, or a first nature and a final one.
    natures = _best(found.get("nature", []))
    fields["nature"] = " / ".join(natures)
    notes[:0] = [
        one.words for one in found.get("nature", []) if one.words not in natures and one.words[1:]
    ]
    if len(fields["nature"]) > _LONGEST_NATURE and natures[1:]:
        fields["nature"], notes = natures[0], natures[1:] + notes

    places = sorted(found.get("address", []), key=lambda one: one.vague)
    others = list(dict.fromkeys(one.words for one in places)) or [fields.pop("place", "")]
    house = fields.pop("house", "") or (others[1:] and others[0].isdecimal() and others.pop(0))
    # Of two, one may only name the place.
    address = next((one for one in others if _STREET.search(one)), others[0])
    others.remove(address)
    if others and "place" not in fields and any(one.vague for one in places):
        fields["place"] = others.pop(0)
    if house and address and not address.startswith(f"{house} "):
        address = f"{house} {address}"
    return fields | {"address": address, "text": " ".join([*others, *notes])}


def _best(values: list[_Value]) -> list[str]:
    clear = [one for one in values if not one.vague]
    return list(dict.fromkeys(one.words for one in clear or values))


def _values(text: str, extra: Mapping[str, list[str]]) -> tuple[dict[str, list[_Value]], list[str]]:
    """Every value of each field, and the narrative."""
    found, notes, in_narrative = dict[str, list[_Value]](), [], False
    for field in _fields(text, extra):
        name, vague = field.name, field.vague
        first, _, others = (part.strip() for part in field.words.partition("\n"))
        if name in ("number", "address", "city", "house"):
            first, *unknown = _UNKNOWN_LABEL.split(first, maxsplit=1)
            others = " ".join([*unknown, others])
        # A narrative may quote another address or number, or say "time:", and goes on after it.
        better = not vague and (name == "nature" or all(one.vague for one in found.get(name, [])))
        wanted = name not in found or (field.on_own_line and better)
        quoted = name == "number" and not _NUMBER.fullmatch(first)
        in_narrative = name == "text" or (in_narrative and (not name or not wanted or quoted))
        if in_narrative:
            notes.append(field.words if name == "text" else f"{field.label} {field.words}")
            continue
        if name == "number" and not re.search(r"\d", first):
            name, vague = "nature", True  # As a number, it would make the next such call an update.
        elif name == "number" and vague and _UNIT.fullmatch(first):
            name = ""
        elif name == "number" and (number := _NUMBER.match(first)) and _is_long(number[0]):
            first, others = number[0].lstrip("# "), f"{first[number.end() :]} {others}"
        if name and first:
            found.setdefault(name, []).append(_Value(first, vague))
        notes.append(others)  # Lines under labels that we do not know.
    return found, notes


def _fields(text: str, extra: Mapping[str, list[str]]) -> list[_Field]:
    own = _meanings(extra)
    meanings = _meanings(LABELS) | own
    any_label = "|".join(
        re.escape(label).replace(r"\ ", r"[ _.]{0,2}")
        for label in sorted(map(_spaced, (*_all(LABELS), *_all(extra))), key=len, reverse=True)
    )
    # In a table's row, a label may have a cell of its own and no colon.
    label = rf"(?<![^\s;|,*])({any_label})(?:\.? *[:=]|(?<=#))|^({any_label})(?=\t| \| |$)"
    marks, fields = list(re.finditer(label, text, re.I | re.M)), list[_Field]()
    for mark, following in zip(marks, [*marks[1:], None], strict=False):
        written, before = mark[1] or mark[2], text[max(0, mark.start() - 2) : mark.start()]
        key, words = _key(written), text[mark.end() : following.start() if following else None]
        words = words.strip(" \t\n|;,*")
        is_number = _is_long(number := words.partition("\n")[0]) and _NUMBER.fullmatch(number)
        # In "CAR VS TRUCK ID: 26-0412", TRUCK is no part of the label.
        lead, _, last = written.rpartition(" ")
        if lead.isupper() and re.fullmatch(r"\w ", before) and fields and key not in own:
            previous = fields[-1]
            if last.upper() == "ID" and is_number and not meanings.get(key):
                key, previous.words = "id", f"{previous.words} {lead}"
            elif meanings.get(_key(last)) == "address" and (
                previous.name == "nature" or lead == "STREET"
            ):
                previous.words += f" {lead}"
        name = "number" if key == "call" and is_number and key not in own else meanings.get(key, "")
        vague = key not in own and (key in VAGUE or (key, name) == ("call", "number"))
        fields.append(_Field(words, vague, name, mark[0], before.endswith("\n")))
    return fields


def _is_long(number: str) -> bool:
    """Longer than a unit's number, or a nature code."""
    return sum(map(str.isdecimal, number)) > 5


def meaning_of(label: str) -> str | None:
    """The field that a usual label stands for."""
    return _meanings(LABELS).get(_key(label))


def _all(table: Mapping[str, list[str]]) -> list[str]:
    return [label for labels in table.values() for label in labels]


def _meanings(table: Mapping[str, list[str]]) -> dict[str, str]:
    return {_key(label): name for name, labels in table.items() for label in labels}


def _spaced(label: str) -> str:
    return " ".join(label.rstrip(": ").split())


def _key(label: str) -> str:
    """So that `Call Type`, `CallType` and `CALL_TYPE` are one."""
    return re.sub(r"[\s_.:]", "", label).casefold()
