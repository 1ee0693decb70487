"""Putting a warning together from the alert's fields."""

import re
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cached_property

from notifications.content.sentences import each_sentence
from warning.procedures.actions.texts import IF_ROOM
from warning.weather.alerts.alert import Alert, Info
from warning.weather.alerts.standards import standard_for
from warning.weather.coverage import Territory
from warning.weather.models import ProtectiveAction
from warning.weather.words import prose
from warning.weather.words.hazards import hazard_of
from warning.weather.words.times import moment

_SOON = timedelta(minutes=15)
_PLACES_NAMED = 3
_LONGEST_WEA, _LONGEST_OPENING = 300, 160
_WORDS = {
    "nws": ("NWS {event}", "{event} del NWS"),
    "nws in full": (
        "The National Weather Service has issued {a} {event}",
        "{event} del Servicio Nacional de Meteorología",
    ),
    "relayed": ("{event} (via NWS)", "{event} (vía NWS)"),
    "relayed in full": (
        "{event}, relayed by the National Weather Service,",
        "{event}, por medio del Servicio Nacional de Meteorología,",
    ),
    "other": ("{sender}: {event}", "{sender}: {event}"),
    "for": (" for {}", " para {}"),
    "part": ("part of {}", "parte de {}"),
    "yours": (", including your address,", ", incluida su dirección,"),
    "area": ("this area", "esta zona"),
    "counties": ("{} counties", "{} condados"),
    "from": (" from {}", " desde {}"),
    "until": (" until {}", " hasta {}"),
    "open": ("further notice", "nuevo aviso"),
    "covers": ("It covers your address in {}{}.", "Incluye su dirección en {}{}."),
    "english": ("", "El detalle oficial está en inglés:"),
}


_IDENTIFIES = re.compile(
    r"(?i)years?[ -]old|\b(?:plates?|license|tag|vehicle|driving|last seen)\b|:$"
)
_FORMALITY = re.compile(r"(?i)at the request of|is (?:being )?transmitted")


_CLOCK = re.compile(r"(?i)\d ?[AP]\.? ?M\b|\d:\d\d")


def _most_needed_first(account: list[str], advice: list[str]) -> list[str]:
    """Not all may fit. What to do, or the child and the car, come first, and then what happened."""
    first = [one for one in account if _IDENTIFIES.search(one) or prose.DIRECTS.search(one)]
    rest = [one for one in account if one not in first and not _FORMALITY.search(one)]
    formal = [one for one in account if _FORMALITY.search(one)]
    return list(dict.fromkeys([*first, *rest[:1], *advice, *rest[1:], *formal]))


@dataclass
class Message:
    alert: Alert
    info: Info
    territory: Territory
    # Our county and zone codes for which it stands.
    zones: set[str]
    ends: datetime
    now: datetime

    def __post_init__(self) -> None:
        self.now = self.now.astimezone(self.territory.agency.zone)
        self.standard = standard_for(self.info.event)
        self.counties = [county.name for county in self.territory.counties_of(self.zones)]
        self.cities = self.territory.cities_in(self.info)
        label = self.info.parameter("WarningPointLabel")
        self.label = f"{label}: " if label else ""

    def summary(self) -> str:
        """For staff: all but the action."""
        cities = self.cities or []
        named = f" ({', '.join(cities)})" if 0 < len(cities) <= _PLACES_NAMED else ""
        far = ["Its polygon is outside our area."] * self.territory.misses(self.info)
        head = self._head("en", "nws", f"{self._place('en')}{named}")
        told = [one for one in self._account("en") if self._is_civil and not _FORMALITY.search(one)]
        what = self.hazard("en")[:2] or [one for one in told[:1] if len(one) <= _LONGEST_OPENING]
        return " ".join([f"{self.label}{head}", *what, *far])

    def whole(self, language: str) -> str:
        """For a call or an email to someone whom it covers."""
        lead, *rest = self.instruction(language)
        head = self._head(language, "nws in full", self._place(language, yours=True))
        return self._joined([lead, head, *self.hazard(language), *self._account(language), *rest])

    def for_anyone(self, language: str) -> str:
        head = self._head(language, "nws in full", self._place(language))
        return self._joined([head, *self.hazard(language), *self.instruction(language)])

    def brief(self, language: str) -> str:
        """For a text, the most needed first. The NWS's own text for phones is used."""
        (lead, *rest), hazard = self.action(language), self.hazard(language)
        if wea := self._wea(language):
            # A hurricane's gives no time.
            time = "" if _CLOCK.search(wea) else self._time(language)
            covers = self._say("covers", language, self._counties(language), time)
            where = [covers] * bool(self.counties or time)
            needed, spare = [lead, wea, *where, *hazard[:1]], [*rest, *hazard[1:]]
            if self._own_action or len(wea) < _LONGEST_WEA / 3:
                needed, spare = [*needed, *rest], hazard[1:]
        else:
            head = self._head(language, "nws", self._place(language, yours=True))
            # A damage threat's sentence must not push out the wind and hail that follow it.
            named = 2 if self.info.threat else 1
            needed, spare = [lead, head, *hazard[:named], *rest], hazard[named:]
            if account := self._account(language):
                # The issuer's own words say who, where and which way to go.
                advice = [] if language == "es" else prose.advice_in(self.info)
                needed, spare = [lead, head, *_most_needed_first(account, advice)], rest
        return f"{self._joined(needed)}{IF_ROOM}{' '.join(spare)}{IF_ROOM}"

    def action(self, language: str) -> list[str]:
        own, standard = self._own_action, self.standard
        if language == "es":
            return each_sentence((own and own.action_es) or standard.action_es)
        return each_sentence(own.action if own else standard.action)

    def instruction(self, language: str) -> list[str]:
        """The action, and then all that the issuer advises."""
        block = self._block(language)
        wea = each_sentence(self._wea(language, longest=True))[1:]
        theirs = [*wea, *prose.advice_in(block)] if block else []
        return list(dict.fromkeys([*self.action(language), *theirs]))

    def hazard(self, language: str) -> list[str]:
        return hazard_of(self.info, language, self.now)

    def until(self, language: str) -> str:
        if self.info.is_open_ended:
            return self._say("open", language)
        return moment(self.ends, self.now, language)

    @cached_property
    def _own_action(self) -> ProtectiveAction | None:
        own = ProtectiveAction.objects.filter(agency=self.territory.agency)
        return own.filter(event__iexact=self.standard.name).first()

    @property
    def _is_civil(self) -> bool:
        """It is an official's, whoever passed it on."""
        info = self.info
        asked = re.search(r"(?i)at\s+the\s+request\s+of", info.description)
        return not info.vtec and bool(asked or info.parameter("EAS-ORG") == "CIV")

    def _say(self, name: str, language: str, *values: object, **named: object) -> str:
        return _WORDS[name][language == "es"].format(*values, **named)

    def _joined(self, parts: list[str]) -> str:
        return self.label + " ".join(parts)

    def _block(self, language: str) -> Info | None:
        """The NWS's Spanish block translates only its texts for phones."""
        if language != "es":
            return self.info
        block = next((one for one in self.alert.infos if one.language == "es"), None)
        if block and block.instruction == self.info.instruction:
            return Info(block.event, parameters=block.parameters)
        return block

    def _wea(self, language: str, longest: bool = False) -> str:
        block = self._block(language) or Info("")
        long, short = (" ".join(block.parameter(n).split()) for n in ("CMAMlongtext", "CMAMtext"))
        text = long if long and (longest or len(long) <= _LONGEST_WEA or not short) else short
        return text if not text or text.endswith((".", "!")) else f"{text}."

    def _account(self, language: str) -> list[str]:
        """An alert without VTEC is told in its issuer's words, which no field gives."""
        if self.info.vtec or self.info.level == "statement" or self.info.parameter("NWSheadline"):
            return []
        block = self._block(language)
        if (
            block
            and block.description
            and (language != "es" or block.description != self.info.description)
        ):
            return prose.useful(block.description)
        english = prose.useful(self.info.description)
        if language == "es" and not (block and block.instruction):
            english += prose.advice_in(self.info)
        return [self._say("english", language), *english] if english else []

    def _counties(self, language: str) -> str:
        if len(self.counties) > _PLACES_NAMED:
            return self._say("counties", language, len(self.counties))
        return ", ".join(self.counties) or self._say("area", language)

    def _place(self, language: str, yours: bool = False) -> str:
        place, is_part = self._counties(language), bool(self.info.polygons or self.info.broken)
        if is_part and self.counties and not self.territory.misses(self.info):
            place = self._say("part", language, place)
        return place + (self._say("yours", language) if yours and is_part else "")

    def _head(self, language: str, form: str, place: str) -> str:
        """Source, hazard, place and time, in one sentence."""
        info = self.info
        event = self.standard.name_es if language == "es" else info.event
        if info.vtec or re.match(r"NWS\b|National Weather", info.sender):
            form = form.replace("nws", "relayed") if self._is_civil else form
            head = self._say(form, language, event=event, a="an" if event[0] in "AEIOU" else "a")
        else:
            head = self._say("other", language, sender=info.sender, event=event).lstrip(": ")
        return f"{head}{self._say('for', language, place)}{self._time(language)}."

    def _time(self, language: str) -> str:
        info = self.info
        later = info.starts and self.now + _SOON < info.starts < self.ends + timedelta(days=7)
        start = moment(info.starts, self.now, language) if info.starts and later else ""
        return (start and self._say("from", language, start)) + self._say(
            "until", language, self.until(language)
        )
