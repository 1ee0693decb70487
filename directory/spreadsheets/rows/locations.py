"""The addresses and coordinates in a row, and what they make of those that are stored."""

import re

from django.core.exceptions import ValidationError

from directory.formats.unit_cells import LABEL, read_unit
from directory.models import Location
from directory.spreadsheets.columns.layout import Layout
from directory.spreadsheets.columns.subjects import ADDRESS, LOCATION, POSITION
from directory.spreadsheets.files.tables import header_key
from directory.spreadsheets.rows.coordinates import Position, read_position, split_position
from directory.spreadsheets.rows.records import Fields, Refusal
from directory.spreadsheets.rows.values import reader_for, same_text

NOWHERE: Fields = dict.fromkeys(LOCATION, "") | dict.fromkeys(POSITION)
_READERS = {name: reader_for(Location._meta.get_field(name)) for name in ("label", *ADDRESS)}


def read_locations(layout: Layout, cells: list[str], near: Position | None) -> list[Fields]:
    found, whole = [], layout.is_export or ":::" not in "".join(cells)
    for slot, columns in layout.locations.items():
        texts = {name: cells[index] for name, index in columns.items()}
        try:
            for one in [texts] if whole else _parted(texts):
                location = _read(one, near, layout.is_export) if any(one.values()) else {}
                if location and slot.isalpha() and not layout.subject.is_site:
                    location.setdefault("label", slot.title())
                found += [location] if location else []
        except ValidationError as error:
            name, reasons = next(iter(error.message_dict.items()))
            index = columns.get(name, columns.get("coordinates", min(columns.values())))
            raise Refusal(layout.header[index], reasons[0]) from None
    return found


def _parted(texts: dict[str, str]) -> list[dict[str, str]]:
    """Google puts addresses that share a label into the same cells."""
    count = min(max(texts.get(name, "").count(":::") for name in ("address", "city")) + 1, 20)
    if count == 1:
        return [texts]
    parts = {name: text.split(":::") for name, text in texts.items()}
    return [
        {name: values[min(n, len(values) - 1)].strip() for name, values in parts.items()}
        for n in range(count)
    ]


def _read(texts: dict[str, str], near: Position | None, exact: bool) -> Fields:
    if texts.get("full_address") and not (texts.get("address") or texts.get("city")):
        texts["address"] = ", ".join(texts["full_address"].splitlines())
    if texts.get("unit") and (unit := read_unit(texts["unit"])):
        # A bare 2 after "County Road" or "Highway 17" would be read as part of the street.
        mark = "#" if LABEL.fullmatch(unit.upper()) else ""
        texts["address"] = f"{texts.get('address', '')} {mark}{unit}"
    postal_code = texts.get("postal_code", "").removesuffix(".0")
    if postal_code.isdigit() and not exact:
        texts["postal_code"] = postal_code.zfill(5)  # A spreadsheet drops the noughts of 02134.
    location = {}
    for name, read in _READERS.items():
        if name in texts:
            try:
                location[name] = read(texts[name])
            except ValidationError as error:
                raise ValidationError({name: error.messages}) from None
    pair = texts.get("latitude", ""), texts.get("longitude", "")
    if not any(pair) and texts.get("coordinates"):
        pair = split_position(texts["coordinates"])
    if position := read_position(*pair, near):
        location["latitude"], location["longitude"] = position
    return location


def has_moved(old: Fields, given: Fields) -> bool:
    return any(
        old[name] and old[name] != given[name] and _key(name, old) != _key(name, given)
        for name in ("address", "city", "postal_code")
        # A city or postal code that is left out says less, but nothing different.
        if given.get(name) or (name == "address" and name in given)
    )


def _key(name: str, location: Fields) -> str:
    key = header_key(re.sub(r"(?<=\d)\.0+\b", "", location[name]))
    return key[:5] if name == "postal_code" else key


def merged(old: Fields, given: Fields) -> Fields:
    """Coordinates last as long as the address that they belong to."""
    new = old | {name: value for name, value in given.items() if not same_text(old[name], value)}
    gained_street = given.get("address") and not old["address"] and old["city"]
    if (has_moved(old, given) or (gained_street and "latitude" not in given)) and all(
        new[name] == old[name] for name in POSITION
    ):
        new |= dict.fromkeys(POSITION)
    return new


def pair_up(old: list[Fields], given: list[Fields]) -> list[int | None]:
    """For each given location, the index of the stored one that it stands for."""
    free = list(range(len(old)))
    pairs: list[int | None] = [None] * len(given)
    for alike in (_unchanged, _same_street, _same_label):
        for n, location in enumerate(given):
            if pairs[n] is None:
                pairs[n] = index = next((i for i in free if alike(old[i], location)), None)
                free = [i for i in free if i != index]
    return pairs


def _unchanged(old: Fields, given: Fields) -> bool:
    return merged(old, given) == old


def _same_street(old: Fields, given: Fields) -> bool:
    return bool(old["address"] and given.get("address")) and not has_moved(old, given)


def _same_label(old: Fields, given: Fields) -> bool:
    """Nothing says that they are different places of this person's, such as home and work."""
    labels = {old["label"].casefold(), given.get("label", "").casefold()}
    return len(labels - {""}) < 2


def is_erased(layout: Layout, index: int, old: Fields) -> bool:
    """Whether the file has cells for this stored location, and so left it out on purpose."""
    if not layout.blanks_erase or not (layout.is_export or index < len(layout.locations)):
        return False
    columns = {name for slot in layout.locations.values() for name in slot}
    if layout.is_export:
        return bool(columns) and any(old[name] not in ("", None) for name in LOCATION)
    if old["address"]:
        return "address" in columns
    return old["latitude"] is not None and "latitude" in columns
