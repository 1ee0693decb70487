import json
import os
import pkgutil
import secrets
import threading
from argparse import ArgumentParser
from importlib import import_module
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import requests
from django.conf import settings
from django.contrib.auth.models import User
from django.core.management import CommandError, call_command

from directory.base import commands
from directory.base.members import enroll
from directory.models import Membership, Point, Role
from directory.plans.load import load_plan, shipped_plans
from notifications.sandbox.server import Sandbox
from warning.demo import stories
from warning.demo.landing import LANDING
from warning.demo.stage import USER, Desk, Stage, WentWrong
from warning.site.processes import refuse_if_taken, run_all
from warning.site.supervisor import stop_on_signals

STORIES = {
    module.name: import_module(f"{stories.__name__}.{module.name}")
    for module in pkgutil.iter_modules(stories.__path__)
}


class Command(commands.Command):
    help = "Run a throwaway install with the sandbox and the plans, and play the main job."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--port", type=int, help="default: 8000, or else a free one")
        parser.add_argument("--once", action="store_true", help="exit when the story ends")
        parser.add_argument("--story", action="append", choices=[*STORIES, "all", "none"])
        parser.add_argument("--alert", type=Path, help="replay this alert as if issued now")

    def handle(self, once: bool, story: list[str] | None, alert: Path | None, **_: Any) -> None:
        if not os.environ.get("WARNINGPOINT_DEMO"):
            raise CommandError("Run this as `warningpoint demo`, which keeps it from your data.")
        if alert and not alert.is_file():
            raise CommandError(f"There is no file {alert}.")
        names = story or (["tornado"] if alert else ["page", "evacuation", "tornado"])
        names = list(STORIES) if "all" in names else [name for name in names if name in STORIES]
        # Before the web server starts, which inherits it.
        os.environ[LANDING] = STORIES[names[-1]].AGENCY if names else "kenton"
        stop, port = stop_on_signals(), _port(settings.PUBLIC_URL)
        refuse_if_taken("127.0.0.1", port)
        self.stdout.write("Starting a throwaway Warning Point. Nothing leaves this machine.")
        call_command("migrate", verbosity=0, skip_checks=True)
        arguments = (stop, settings.PUBLIC_URL, "127.0.0.1", port, 1, 1)
        product = threading.Thread(target=run_all, args=arguments)
        with _sandbox() as sandbox:
            product.start()
            try:
                desks = {name: Desk(load_plan(name, demo_people=True)) for name in shipped_plans()}
                stage = Stage(sandbox, desks, stop, alert)
                _play(stage, names)
                if not once:
                    _invite(stage)
                    stop.wait()
            except WentWrong as error:
                raise CommandError(f"The story went wrong. {error}") from None
            finally:
                stop.set()
                product.join()


def _port(url: str) -> int:
    return urlsplit(url).port or 0


def _sandbox() -> Sandbox:
    account = settings.TWILIO_ACCOUNTS[0]
    return Sandbox(
        account_sid=account["sid"],
        auth_token=account["token"],
        number=account["number"],
        public_url=settings.PUBLIC_URL,
        port=_port(account["api_url"]),
        smtp_port=_port(settings.EMAIL_ROUTES[0]),
        extra_routes=[r for story in STORIES.values() for r in getattr(story, "routes", list)()],
    )


def _is_healthy() -> bool:
    try:
        return requests.get(f"{settings.PUBLIC_URL}/healthz", timeout=5).ok
    except requests.RequestException:
        return False


def _play(stage: Stage, names: list[str]) -> None:
    for story in STORIES.values():
        if hasattr(story, "prepare"):
            story.prepare(stage.sandbox)
    points = Point.objects.dialable().select_related("contact")
    stage.sandbox.names.update({point.address: str(point.contact) for point in points})
    stage.until("the web server, workers and clock", _is_healthy, seconds=120)
    for name in names:
        stage.say(f"\n== {STORIES[name].__doc__}\n")
        STORIES[name].play(stage)


def _invite(stage: Stage) -> None:
    password, desk = secrets.token_urlsafe(12), stage.desks["kenton"]
    for one in stage.desks.values():
        enroll(one.agency, USER, Role.ADMIN)
    official = desk.get("schedules/kchsem/on-call/")["contacts"][0]["id"]
    Membership.objects.filter(agency=desk.agency, user__username=USER).update(contact=official)
    user = User.objects.get(username=USER)
    user.set_password(password)
    user.save()
    url = settings.PUBLIC_URL
    body = json.dumps({"mode": "drill", "text": "Radio check", "policy": "kchsem"})
    stage.say(f"""
Ready. Ctrl-C stops it and deletes everything.

  Console   {url}/console/
  Admin     {url}/admin/
  API docs  {url}/api/docs/
  Sign-up   {url}/signup/kenton/
  Phones    {stage.sandbox.url}/   (read texts, reply, press keys)
  Login     {USER} / {password}

Page the on-call official, then answer from the phones page:

  curl {url}/api/v1/notifications/ -H 'Authorization: Bearer {desk.token}' \
-H 'Content-Type: application/json' -d '{body}'

More stories: warningpoint demo --story {{{",".join(STORIES)},all}}""")
