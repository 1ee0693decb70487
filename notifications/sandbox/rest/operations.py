"""What every operation shares: its registry, its parameters and paging."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar
from urllib.parse import urlencode, urlsplit

from notifications.sandbox.behaviour import Refusal
from notifications.sandbox.network import Account, Network
from notifications.sandbox.rest.shapes import Json
from notifications.sandbox.timers import Script

T = TypeVar("T")
PAGING = "PageSize Page PageToken"


@dataclass(slots=True)
class Request:
    network: Network
    path: str
    ids: Mapping[str, str]
    params: dict[str, Any]
    # Callbacks that the request sets off, which may be made to beat its response.
    receipts: Script[None] | None = None

    def find(self, rows: Mapping[str, T], name: str = "Sid") -> T:
        if self.ids[name] not in rows:
            raise not_found(self.path)
        return rows[self.ids[name]]

    def choice(self, name: str, *choices: str) -> str | None:
        value: str | None = self.params.get(name)
        if value is not None and value not in choices:
            raise Refusal(20001, f"{name} must be one of {', '.join(choices)}, not {value!r}.")
        return value

    def flag(self, name: str) -> bool | None:
        value = self.choice(name, "true", "false", "True", "False")
        return None if value is None else value.lower() == "true"

    def number(self, name: str, least: int, most: int, default: int = 0) -> int:
        value = self.params.get(name)
        if value is not None and not (
            value.isdecimal() and len(value) < 12 and least <= int(value) <= most
        ):
            raise Refusal(20001, f"{name} must be from {least} to {most}, not {value!r}.")
        return default if value is None else int(value)

    def check_urls(self, code: int, *names: str) -> None:
        for name in filter(self.params.get, names):
            try:
                parts = urlsplit(self.params[name])
                good = parts.scheme in ("http", "https") and "_" not in (parts.hostname or "_")
            except ValueError:
                good = False
            if not good:
                raise Refusal(code, f"{name} is not a valid URL: {self.params[name]}")

    def page(
        self,
        key: str,
        rows: Sequence[T],
        shape: Callable[[Account, T], Json],
        wanted: Callable[[T], bool],
    ) -> Json:
        """Newest first. The token counts from the oldest, so new rows do not shift later pages."""
        if not self.network.carrier.listing:
            raise Refusal(20503, "The sandbox was told not to list.", 503)
        size, number = self.number("PageSize", 1, 1000, 50), self.number("Page", 0, 10**9)
        top = min(len(rows), self.number("PageToken", 0, 10**9, len(rows)))
        skip = 0 if "PageToken" in self.params else number * size
        found: list[int] = []
        for index in reversed(range(top)):
            if wanted(rows[index]):
                found.append(index)
                if len(found) > skip + size:
                    break
        shown, more = found[skip : skip + size], found[skip + size :]
        return {
            key: [shape(self.network.account, rows[index]) for index in shown],
            "page": number,
            "page_size": size,
            "start": number * size,
            "end": number * size + max(0, len(shown) - 1),
            "uri": f"{self.path}?{urlencode(self.params)}",
            "first_page_uri": self._link(Page=0),
            "previous_page_uri": self._link(Page=number - 1) if number else None,
            "next_page_uri": self._link(Page=number + 1, PageToken=more[0] + 1) if more else None,
        }

    def matches(self, **values: str | None) -> bool:
        return all(self.params.get(name, value) == value for name, value in values.items())

    def _link(self, **paging: int) -> str:
        params = {name: value for name, value in self.params.items() if name != "PageToken"}
        return f"{self.path}?{urlencode(params | paging)}"


Handler = Callable[[Request], Json | bytes | None]


@dataclass(frozen=True)
class Operation:
    method: str
    path: str
    params: frozenset[str]
    handler: Handler
    creates: bool


def operation(
    method: str, path: str, params: str = "", creates: bool = False
) -> Callable[[Handler], Operation]:
    return lambda handler: Operation(method, path, frozenset(params.split()), handler, creates)


def not_found(path: str) -> Refusal:
    return Refusal(20404, f"The requested resource {path} was not found", 404)
