"""Fort Smith's sirens: a tornado warning, a supervisor's word, and the controller."""

import secrets

from aiohttp import web
from django.utils import timezone

from notifications.sandbox.server import Sandbox
from notifications.sandbox.sirens import Controller
from warning.demo.stage import Stage
from warning.demo.stories.tornado import invented
from warning.sirens.models import SirenSystem

AGENCY = "fort-smith"
CONTROLLERS = {
    slug: Controller(secrets.token_hex(), [], f"/sirens/{slug}")
    for slug in ("kenton", "fort-smith")
}


def routes() -> list[web.RouteDef]:
    return [route for controller in CONTROLLERS.values() for route in controller.routes()]


def prepare(sandbox: Sandbox) -> None:
    for system in SirenSystem.objects.filter(agency__slug__in=CONTROLLERS):
        controller = CONTROLLERS[system.agency.slug]
        controller.sites = list(system.agency.siren_set.values_list("number", flat=True))
        system.controller_url, system.secret = sandbox.url + controller.path, controller.secret
        system.save()


def play(stage: Stage) -> None:
    desk, alert = stage.desks[AGENCY], invented(timezone.now())
    alert["geometry"], alert["properties"]["geocode"] = None, {"SAME": ["005131"]}
    desk.post("alerts/", alert)
    supervisor = desk.get("contacts/?group=supervisors")["results"][0]
    phone = stage.phone_of(supervisor["id"])
    text = stage.until("the supervisor's page", lambda: phone.texts)[-1].body
    stage.say(f"{supervisor['name']} is asked: {' '.join(text.split())}")
    phone.send("Approved")
    sound = stage.until("the sirens", lambda: CONTROLLERS["fort-smith"].heard("sound"))[0]
    stage.say(
        f"They approve. The controller sends {sound['signals']} signals, for {sound['seconds']} s."
    )
