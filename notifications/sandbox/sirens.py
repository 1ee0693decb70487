"""A siren controller that speaks the interface of docs/planners/sirens.md."""

import hashlib
import hmac
import json
import time
from dataclasses import dataclass, field
from typing import Any

from aiohttp import web

_MAX_AGE = 60


@dataclass
class Controller:
    secret: str
    sites: list[int]
    path: str = "/sirens"
    broken: bool = False
    # Sites in alarm. Those in `resets` recover when they are polled singly.
    alarms: dict[int, str] = field(default_factory=dict)
    resets: set[int] = field(default_factory=set)
    commands: dict[str, dict[str, Any]] = field(default_factory=dict)

    def routes(self) -> list[web.RouteDef]:
        return [web.post(self.path, self.obey), web.get(self.path, self.show)]

    def heard(self, command: str) -> list[dict[str, Any]]:
        return [one for one in self.commands.values() if one["command"] == command]

    async def show(self, request: web.Request) -> web.Response:
        return web.json_response(list(self.commands.values()))

    async def obey(self, request: web.Request) -> web.Response:
        body, stamp = await request.read(), request.headers.get("X-Timestamp", "")
        expected = hmac.new(self.secret.encode(), f"{stamp}.".encode() + body, hashlib.sha256)
        signed = hmac.compare_digest(expected.hexdigest(), request.headers.get("X-Signature", ""))
        if not signed or abs(time.time() - int(stamp)) > _MAX_AGE:
            return web.Response(status=403)
        if self.broken:
            return web.Response(status=503)
        given = json.loads(body)
        self.commands.setdefault(given["id"], given | {"at": time.time()})
        if (
            given["command"] == "poll"
            and len(given["sites"]) == 1
            and given["sites"][0] in self.resets
        ):
            self.alarms.pop(given["sites"][0], None)
        sites = given["sites"] or self.sites
        return web.json_response({"sites": {site: self.alarms.get(site, "ok") for site in sites}})
