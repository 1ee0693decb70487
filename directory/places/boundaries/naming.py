"""Which of a GIS file's fields name its places."""

import re

from django.core.exceptions import ValidationError

from directory.places.readers.features import Feature, field_key

# In order of preference. A zone file's NAME is often its city's, so the kind's own come first.
_OF_KIND = {
    "county": "countyname cntyname coname",
    "city": "cityname muniname munname placename incmuni",
    "zone": "zonename evaczone evacuationzone",
}
_GENERAL = "name name20 name10 namelsad title label"
_LAST = {"county": "county", "city": "city municipality muni town", "zone": "zone zoneid"}


def choose_name_field(features: list[Feature], kind: str, wanted: str) -> str:
    filled = {field_key(name): name for f in features for name, value in f.fields.items() if value}
    usual = f"{_OF_KIND[kind]} {_GENERAL} {_LAST[kind]}".split()
    if wanted and any(feature.fields.get(wanted) for feature in features):
        return wanted
    for key in [field_key(wanted)] if wanted else usual:
        if key in filled:
            return filled[key]
    if not wanted and list(filled) == ["id"]:  # As TopoJSON often has it.
        return filled["id"]
    if not filled:
        raise ValidationError("The file's shapes have no names. Give each a field called name.")
    opening = f"No feature has a “{wanted}”." if wanted else "No field is plainly the name."
    fields = ", ".join(list(filled.values())[:50])
    raise ValidationError(f"{opening} Give the name field, one of: {fields}.")


def county_code(feature: Feature) -> str:
    """The SAME code, where the fields give it or the county's FIPS code."""
    fields = {field_key(name): value for name, value in feature.fields.items()}
    codes = [fields.get(key, "") for key in ("same", "geoid", "geoid20", "fips")]
    codes.append(fields.get("statefp", "") + fields.get("countyfp", ""))
    return next((code.zfill(6) for code in codes if re.fullmatch(r"0?[0-9]{5}", code)), "")
