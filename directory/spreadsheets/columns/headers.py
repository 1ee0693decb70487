"""What a column holds, judged by its header: ours, everyday ones and other products'."""

import re
from functools import cache
from typing import NamedTuple

from directory.spreadsheets.columns.subjects import Subject
from directory.spreadsheets.files.tables import header_key

IGNORE = "ignore"
NAME_PARTS = ("first_name", "middle_name", "last_name", "suffix")
LOCATION_EXTRAS = ("unit", "full_address")
# The channels that a column's values are used for.
CHANNELS = {
    "sms": ("sms",),
    "voice": ("voice",),
    "email": ("email",),
    "mobile": ("sms", "voice"),
    "phone": ("sms", "voice"),
}
COMPANIONS = ("phone_type", "extension", "phone_country")
STANDING = ("point_order", "unconfirmed", "point_problems", "opted_out")

_NO = "(number|numbers|num|nbr|no)?"
_PHONE = f"(phone|telephone|tel|ph){_NO}"
_FIXED = "(home|house|work|office|business|desk|landline|companymain|extension|studio|dispatch)"
_OTHER = (
    "(primary|secondary|main|other|alt|alternate|backup|contact|emergency|personal|day|daytime"
    "|night|evening|afterhours|hour|hr|hremergency|houremergency|preferred|facility)"
)
_WHOSE = "(home|business|work|other|physical|site|facility|residence|service)?"
# Headers are matched whole, in this order, without case, punctuation or digits.
_PATTERNS = {
    "name": "(full|display|contact|resident|employee|staff|member|customer)?name|contact|person"
    "|employee|resident|nombre",
    "first_name": "(contact)?(first|given|fore|f)name|first",
    "middle_name": "(middle|additional)name|middle(initial)?|mi",
    "last_name": "(contact)?(last|family|sur|l)name|last",
    "suffix": "(name)?suffix",
    "external_id": "(external|ext|uniqueloader|unique|employee|member|contact|staff)id"
    "|(employee|badge|account)(number|no)",
    "kind": "(contact)?kind",
    "title": "(job|organization)?title|position|role|rank",
    "organization": "(organi[sz]ation|company|business|agency)(name)?|org|employer",
    "language": "(preferred|primary)?language|lang",
    "routine_opt_in": "routineoptin|takesroutinemessages",
    "active": "(is)?active|enabled",
    "notes": "notes?|comments?|remarks?",
    "groups": "groups?(names?|membership)?|labels|categor(y|ies)|teams?|lists?|tags",
    "sms": f"(oneway)?(sms|text|txt|textmessage)(phone)?{_NO}",
    "voice": f"(voice|call)(phone)?{_NO}|{_FIXED}{_PHONE}|{_PHONE}{_FIXED}|{_FIXED}(number|no)"
    "|landline|home|work",
    "mobile": f"({_FIXED}|{_OTHER})?(mobile|cell|cellular|wireless)({_PHONE}|{_NO})|carphone"
    "|phone(mobile|cell)",
    "phone": f"{_OTHER}?{_PHONE}(value)?|{_OTHER}?number|phones|callback|telefono",
    "email": f"({_FIXED}|{_OTHER}|registration)?e?mail(s|address|addresses|addr|value)?"
    "|plaintextemailway",
    "phone_type": "phone(type|label)",
    "extension": f"{_FIXED}?(phone)?(ext|extn|extension)",
    "phone_country": "(phone|extensionphone|sms|onewaysms)country",
    "opted_out": "opt(ed)?out|unsubscribed|donotcontact",
    "label": "location(label|name)?|address(label|type)",
    "address": f"{_WHOSE}(address|addr|street|streetaddress|addressstreet|addressline)",
    "unit": "apt|apartment|suite|apt(suite|unit)+|addressextendedaddress",
    "full_address": "fulladdress|addressformatted",
    "city": f"{_WHOSE}(address)?(city|town|citytown|municipality|cityoflicense)",
    "state": f"{_WHOSE}(address)?(state|province|stateprovince)|addressregion|st",
    "postal_code": f"{_WHOSE}(address)?(zip|postal|post|zippostal)(code)?",
    "latitude": "(gps)?(latitude|lat)(dd|deg|degrees)?",
    "longitude": "(gps)?(longitude|long|lon|lng)(dd|deg|degrees)?",
    "coordinates": "coordinates|coords|gps|lat(itude)?(longitude|long|lon|lng)",
    "ehs": "(has|is)?ehs(facility|onsite|present)?",
    "call_sign": "call(sign|letters)",
    "service": "service|band",
    "frequency": "freq(uency)?(channel)?|channel",
    "designation": "(eas)?designation|eas",
}
_SITE_NAME = re.compile("(facility|site|station|company|business|organi[sz]ation)(name)?|name")
_OUTLOOK_PLACE = re.compile("(home|business|work|other)(?=street|address|city|state|postal|zip)")


class Target(NamedTuple):
    field: str
    # Which of several locations or phones: "" for the first, then "2", or Outlook's "home".
    slot: str = ""

    def __str__(self) -> str:
        return f"{self.field} {self.slot}".strip()


@cache
def targets_of(subject: Subject) -> tuple[str, ...]:
    return (
        *subject.fields,
        *(() if subject.is_site else NAME_PARTS),
        *CHANNELS,
        *COMPANIONS,
        *subject.lists,
        *subject.location,
        *LOCATION_EXTRAS,
        *(("coordinates",) if "latitude" in subject.location else ()),
        *STANDING,
        *(() if subject.is_site else ("namesake",)),
    )


def guess(subject: Subject, header: str) -> Target | None:
    key = header_key(header)
    word = re.sub(r"\d", "", key)
    field = _field(subject, word)
    if field is None:
        # “Phone (required)”, “Latitude (WGS84)”; but “Phone (fax)” is no phone.
        plain, hints = re.subn(r"\([^()]*\)\W*$", "", header)
        return guess(subject, plain) if hints and not re.search("fax|pager|tty", key) else None
    number = re.sub(r"\D", "", key).removeprefix("24")
    slot = "" if number == "1" else number
    if place := _OUTLOOK_PLACE.match(word):
        return Target("unit" if slot and field == "address" else field, place[1])
    if word == "addressline" and slot:
        return Target("unit")
    return Target(field, slot)


def _field(subject: Subject, word: str) -> str | None:
    if subject.is_site and _SITE_NAME.fullmatch(word):
        return "name"
    for field in targets_of(subject):
        if subject.is_site and field == "name":
            continue  # “Contact name” is a person at the site.
        if word == field.replace("_", "") or re.fullmatch(_PATTERNS.get(field, "-"), word):
            return field
    return None


def guess_all(subject: Subject, header: list[str]) -> list[Target | None]:
    """Some headers mean something else in the company of others."""
    keys = [header_key(name) for name in header]
    guesses = [guess(subject, name[:200]) for name in header]
    for index, (key, target) in enumerate(zip(keys, guesses, strict=True)):
        honorific = key == "title" and "jobtitle" in keys
        rave_permission = key == "role" and "uniqueloaderid" in keys
        if honorific or rave_permission:
            guesses[index] = None
        elif target == ("address", "2") and not _has_second_location(guesses):
            guesses[index] = Target("unit")
    return guesses


def _has_second_location(guesses: list[Target | None]) -> bool:
    return any((field, "2") in guesses for field in ("city", "postal_code", "latitude", "label"))
