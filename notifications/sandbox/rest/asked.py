"""One request to the REST API."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import islice
from typing import Any

from aiohttp import web

from notifications.sandbox.carrier.call import Call
from notifications.sandbox.carrier.exchange import Exchange
from notifications.sandbox.carrier.records import Refusal
from notifications.sandbox.carrier.wire import Form


@dataclass
class Asked:
    exchange: Exchange
    request: web.Request
    form: Form

    def one(self, rows: dict[str, Any], name: str = "Sid") -> Any:
        if found := rows.get(self.request.match_info[name]):
            return found
        raise Refusal(404, 20404, "The requested resource was not found.")

    def participant(self) -> tuple[Any, Call]:
        room = self.one(self.exchange.rooms, "ConferenceSid")
        members = {key: call for call in room.members for key in (call.sid, call.leg.label)}
        return room, self.one(members, "CallSid")

    def page(self, key: str, rows: Iterable[Any], **filters: str) -> dict[str, Any]:
        """`rows` are newest first. `filters` name the attribute behind each parameter."""
        if not self.exchange.carrier.listing:
            raise Refusal(500, 20500, "Internal server error.")
        wanted = {filters[name]: value for name, value in self.form.items() if name in filters}
        matching = (r for r in rows if all(getattr(r, k) == v for k, v in wanted.items()))
        size, number = min(int(self.form.get("PageSize", 50)), 1000), int(self.form.get("Page", 0))
        found = list(islice(matching, size * number, size * (number + 1) + 1))
        following = str(self.request.rel_url.update_query(Page=number + 1))
        return {
            key: [r if isinstance(r, dict) else self.show(r) for r in found[:size]],
            "page": number,
            "page_size": size,
            "next_page_uri": following if len(found) > size else None,
        }

    def show(self, row: Any) -> Any:
        return row.as_json(self.exchange.account_sid)
