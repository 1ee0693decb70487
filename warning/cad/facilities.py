"""An EHS facility that a page names, whatever address it gives."""

import re

from directory.places.addresses.streets import name_key
from directory.sites.models import Facility
from warning.cad.models import Incident, Synonym
from warning.cad.words.phrases import Words, plain
from warning.cad.words.vocabulary import vocabulary

_COMPANY = re.compile(r"^the | (?:inc|llc|ltd|co|corp|company|corporation|usa|us)$")
# A landmark, or somebody's employer, is not the scene.
_ELSEWHERE = ["across from * *", "across the street from * *", "just past * *", "works at|for * *"]
_NOT_THE_SITE = r"(?! (?:rd|road|st|street|ave|dr|drive|lane|ct|way|blvd|restaurant|pole|van)\b)"


def facility_named(incident: Incident) -> Facility | None:
    """As the place, or in the narrative of a fire, an explosion or a release."""
    own = list(Synonym.objects.filter(agency=incident.agency).select_related("facility"))
    ignored = [one.words for one in own if one.ignored]
    where, told = f"{incident.place}. {incident.address}", f"{incident.nature}. {incident.text}"
    hazard = Words(told, ignored=vocabulary().ignored).say("{hazard}")
    scene = f"{where}. {told}" if hazard else where
    as_written, sifted = (Words(scene, "", _ELSEWHERE + more) for more in ([], ignored))

    found = [one.facility for one in own if one.facility and as_written.say(one.words)]
    place = Words(incident.place, ignored=ignored).text
    for facility in Facility.objects.filter(agency=incident.agency, ehs=True):
        # A chain's name counts on the facility's street, or for a hazard in its town.
        near = _on_street(facility, incident.address) or (hazard and _in_town(facility, incident))
        named = _spelling(facility.name).search((as_written if near else sifted).text)
        if named or _is_short_for(place, facility.name):
            found.append(facility)
    # One company may have several sites.
    return max(
        (facility for facility in found if facility.ehs),
        key=lambda one: (_on_street(one, incident.address), _in_town(one, incident)),
        default=None,
    )


def without_name(text: str, facility: Facility) -> str:
    """So that chest pain at Acme Chemical says nothing of chemicals."""
    words = map(re.escape, re.findall(r"\w+", facility.name))
    return " ".join(re.sub(r"\W{0,3}".join(words), "", text, flags=re.I).split())


def without_denied_hazards(text: str, incident: Incident) -> str:
    """So that chest pain with “no exposure” says nothing of one."""
    page = Words(f"{incident.nature}. {incident.place}. {incident.text}")
    denied = page.only_denied("{hazard}|expos*")
    return re.sub(r"\w+", lambda word: "" if plain(word[0]) in denied else word[0], text)


def _words(name: str) -> str:
    return _COMPANY.sub("", " ".join(re.findall(r"\w+", plain(name))))


def _spelling(name: str) -> re.Pattern[str]:
    """With any spaces and stops, so that A.O. Smith is AO SMITH, and with or without a last S."""
    letters = _words(name).removesuffix("s").replace(" ", "") or "(?!)"
    spelled = "(?: [.] | )?".join(letters) if letters.isalnum() else letters
    return re.compile(rf"\b{spelled}s?\b{_NOT_THE_SITE}")


def _is_short_for(place: str, name: str) -> bool:
    return len(place) > 4 and _words(name).startswith(f"{_words(place)} ")


def _on_street(facility: Facility, address: str) -> bool:
    street = name_key(facility.address).split()[1:-1]
    return bool(street) and f" {' '.join(street)} " in f" {name_key(address)} "


def _in_town(facility: Facility, incident: Incident) -> bool:
    return bool(incident.city) and name_key(facility.city) == name_key(incident.city)
