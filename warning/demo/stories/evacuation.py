"""An evacuation by address, on invented streets, and then an update that widens it."""

import json
from typing import Any

from django.conf import settings

from directory.models import Contact, Need
from directory.places.addresses.placing import place_locations
from directory.plans.demo.names import invented_name
from directory.plans.demo.numbers import fictional_numbers
from notifications.content import parts
from warning.demo import streets
from warning.demo.stage import Desk, Stage, WentWrong

AGENCY = "kenton"
MIDDLE = (38.86, -84.54)
ADDRESS = "650 Gantry St"


def play(stage: Stage) -> None:
    desk = stage.desks[AGENCY]
    _settle(desk)
    found = desk.get(f"locate/?q={ADDRESS}")["results"][0]
    stage.say(f"“{ADDRESS}” is {found['label']}. {found['exactness']}.")
    spot = {"latitude": found["latitude"], "longitude": found["longitude"]}
    body = {"mode": "live", "channels": ["sms"], "to": {"circle": spot | {"miles": 0.25}}}
    place = parts.around(found["name"], parts.distance(0.25, "miles"))
    first = desk.post("notifications/", body | _words(place))
    _follow(stage, desk, first)

    place = parts.around(found["name"], parts.distance(0.5, "miles"))
    wider = {"to": {"circle": spot | {"miles": 0.5}}} | _words(place)
    _follow(stage, desk, desk.post(f"notifications/{first['id']}/update/", wider))
    stage.say(f"It stands until it is lifted: {settings.PUBLIC_URL}/alerts/{AGENCY}/")


def _settle(desk: Desk) -> None:
    roads = json.dumps(streets.grid(*MIDDLE))
    desk.call("POST", "roads/import/", files={"file": ("invented.geojson", roads)})
    numbers = fictional_numbers([859])
    for n, address in enumerate(streets.addresses()):
        contact = Contact.objects.create(
            agency=desk.agency,
            name=invented_name(900 + n),
            kind=Contact.Kind.RESIDENT,
            language="es" if n % 8 == 3 else "en",
            invented=True,
        )
        number = next(numbers)
        for position, channel in enumerate(("sms", "voice")):
            contact.points.create(channel=channel, address=number, position=position)
        contact.locations.create(agency=desk.agency, address=address, city=streets.TOWN)
        Need.set(contact, [Need.Kind.LEAVING] if n % 9 == 2 else [])
    place_locations(desk.agency)


def _words(place: parts.Both) -> dict[str, Any]:
    text = parts.build("gas-leak", place, "evacuate")
    return {"text": text.en, "translations": {"es": text.es}}


def _follow(stage: Stage, desk: Desk, sent: dict[str, Any]) -> None:
    if sent["state"] != "active":
        raise WentWrong(f"The call-out is {sent['state']}. {sent['approval_reason']}")
    path = f"notifications/{sent['id']}/"
    stage.until("a resident", lambda: desk.get(path)["counts"]["reached"])
    stage.say(f"To {sent['counts']['recipients']} people: {sent['text']}")
