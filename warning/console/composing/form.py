"""The composing form, read as the body of a request to the API."""

import json
import re
from datetime import UTC, datetime, time, timedelta
from functools import cached_property
from typing import Any

from django.core.exceptions import ValidationError
from django.http import HttpRequest
from django.utils import timezone

from directory.models import Agency, Place
from notifications.compose.audiences import COMPASS, METERS_IN
from notifications.content import parts
from notifications.content.parts import Both
from warning.console.base import given

CHOICE_ROWS = (1, 2, 3, 4)
_NUMBER = re.compile(
    r"(\d{1,3}(?:,\d{3}){1,2}|\d{0,7}\.\d{1,6}|\d{1,7})??\s*(?:\b(\d)/([1-9]\d?))?", re.ASCII
)
_OF_ANY = ("recording", "expires_in")
_OF_A_FIRST_MESSAGE = ("send_at", "strategy", "category", "reference")


class Form:
    def __init__(self, request: HttpRequest, agency: Agency, updating: bool) -> None:
        self.request, self.agency, self.updating = request, agency, updating
        self.doubts: list[str] = []

    def __getitem__(self, name: str) -> str:
        return given(self.request, name)

    @cached_property
    def to(self) -> dict[str, Any]:
        to: dict[str, Any] = {key: self.request.POST.getlist(key) for key in ("places", "groups")}
        try:
            to["area"] = json.loads(self["area"] or "null")
        except (ValueError, RecursionError):
            raise ValidationError("The drawn area cannot be read. Draw it again.") from None
        if spot := {key: self[key] for key in ("latitude", "longitude") if self[key]}:
            to |= self._shape(spot)
        elif self["where"]:
            # Otherwise it would go without the very place that was meant.
            raise ValidationError(f"Choose one of the matches for “{self['where']}”, or clear it.")
        return {key: value for key, value in to.items() if value}

    @cached_property
    def reach(self) -> tuple[float, str]:
        if self["meters"]:
            return _number(self["meters"]), "meters"
        return _number(self["distance"]), self["unit"] if self["unit"] in METERS_IN else "miles"

    def _shape(self, spot: dict[str, str]) -> dict[str, Any]:
        if self["shape"] == "street":
            if not self["street"]:
                raise ValidationError("Search for the street, or for an address on it.")
            ends = {key: self[key] for key in ("start", "end") if self[key]}
            width = {"feet": _number(self["width"])}
            return {"street": {"name": self["street"], "near": spot} | ends | width}
        amount, unit = self.reach
        if self["shape"] != "wedge":
            return {"circle": spot | {unit: amount}}
        if self["wind_from"] not in COMPASS:
            raise ValidationError("Say where the wind is from.")
        return {"wedge": spot | {unit: amount, "wind_from": self["wind_from"]}}

    def place(self) -> Both:
        """What follows "If you are": as typed, or else the area in words."""
        if typed := self["place"]:
            if not self["place_es"]:
                self.doubts.append(f"The Spanish has “{typed}” in English.")
            return Both(typed, self["place_es"] or typed)
        to, spot, found = self.to, self["spot"], []
        if "street" in to:
            found.append(parts.along(self["street"], self["start"], self["end"]))
        elif spot and "wedge" in to:
            reach = parts.distance(*self.reach)
            found.append(parts.downwind(spot, reach, COMPASS[self["wind_from"]]))
        elif spot and "circle" in to:
            found.append(parts.around(spot, parts.distance(*self.reach)))
        places = Place.objects.filter(agency=self.agency, slug__in=to.get("places", []))
        if names := list(places.values_list("name", flat=True)):
            found.append(parts.inside(names))
        unnamed = "area" in to or (not spot and {"circle", "wedge"} & set(to))
        # An update also goes to those outside what it adds, who must not think that they are safe.
        if unnamed or self.updating or not found:
            self.doubts.append("It names no place. Fill in Place, for those who are not at home.")
            return parts.YOUR_AREA
        return parts.any_of(found)

    def settings(self) -> dict[str, Any]:
        """All but the words."""
        names = _OF_ANY if self.updating else _OF_ANY + _OF_A_FIRST_MESSAGE
        body: dict[str, Any] = {name: self[name] for name in names if self[name]}
        body["channels"] = self.request.POST.getlist("channels")
        if self.to:
            body["to"] = self.to
        elif not self.updating:
            raise ValidationError("Choose who: search, draw on the map, or check a zone or group.")
        if not body["channels"]:
            raise ValidationError("Check at least one of voice, text and email.")
        if "recording" in body and "voice" not in body["channels"]:
            raise ValidationError("Only a call plays a recording. Check Voice, or choose none.")
        if self["stands"]:
            body["until_lifted"] = self["stands"] == "lifted"
        elif self["until"] and not self["template"]:
            left = self.until().astimezone(UTC) - timezone.now()
            body |= {"until_lifted": False, "expires_in": max(int(left.total_seconds()), 60)}
        return body | ({"choices": choices} if (choices := self._choices()) else {})

    def until(self) -> datetime:
        """The next time that the clock reads so."""
        try:
            at = time.fromisoformat(self["until"])
        except ValueError:
            raise ValidationError("Give the time in Until as hours and minutes.") from None
        if self["send_at"]:
            raise ValidationError(
                "A message for later needs its time in your own words, not Until."
            )
        now = timezone.localtime()
        today = now.replace(hour=at.hour, minute=at.minute, second=0, microsecond=0)
        return today if today > now else today + timedelta(days=1)

    def words(self) -> dict[str, Any]:
        """Empty until there are some."""
        if template := self["template"]:
            values = self._values(f"{template}.")
            if "location" in values:
                values["location"] = values["location"] or self["spot"]
            spanish = {name: one for name, one in self._values(f"{template}:es.").items() if one}
            words: dict[str, Any] = {"template": template, "values": values}
            words |= {"translated_values": {"es": spanish}} if spanish else {}
            return words if all(values.values()) else {}
        built = Both("", "")
        if self["hazard"] or self["action"]:
            place = self.place() if self["action"] else built
            until = self.until() if self["until"] else None
            built = parts.build(self["hazard"], place, self["action"], until)
        own, spanish_own = self["text"], self["spanish"]
        if built.es and own and not spanish_own:
            self.doubts.append("The Spanish has your own words in English.")
            spanish_own = own
        english, whole = f"{built.en} {own}".strip(), f"{built.es} {spanish_own}".strip()
        return {"text": english, "translations": {"es": whole} if whole else {}} if english else {}

    def _values(self, prefix: str) -> dict[str, str]:
        names = (key for key in self.request.POST if key.startswith(prefix))
        return {key.removeprefix(prefix): self[key] for key in names}

    def _choices(self) -> list[dict[str, Any]]:
        choices = []
        for row in CHOICE_ROWS:
            text, spanish, plea = (self[f"choice-{row}{one}"] for one in ("", "-es", "-help"))
            if spanish and not text:
                raise ValidationError(f"Give answer {row} in English too.")
            if text:
                # With the box left empty, "Need a ride" still goes by its words.
                asks = {"help": True} if plea else {}
                translations = {"es": spanish} if spanish else {}
                choices.append({"text": text, "translations": translations} | asks)
        return choices


def _number(typed: str) -> float:
    """Such as 0.5, 1/2, 1 1/2 or 1,000."""
    if found := _NUMBER.fullmatch(typed.replace("½", " 1/2").replace("¼", " 1/4").strip()):
        whole, above, below = found.groups()
        if amount := float((whole or "0").replace(",", "")) + int(above or 0) / int(below or 1):
            return round(amount, 3)
    raise ValidationError("Give the distance as a number above zero, such as 0.5 or 1/2.")
