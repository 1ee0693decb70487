"""The configured ways out of each channel, in order of preference."""

from dataclasses import replace

from directory.models import Channel
from notifications.channels.provider import (
    POOL_STEP,
    PROVIDERS,
    SLOTS,
    PhoneProvider,
    Provider,
    Route,
)
from notifications.models import Lane


def _providers(channel: str) -> list[Provider]:
    return [provider for provider in PROVIDERS.values() if channel in provider.channels]


def routes(channel: str, lane: str) -> list[Route]:
    return [
        replace(route, index=place * SLOTS + route.index)
        for place, provider in enumerate(_providers(channel))
        for route in provider.routes(channel, lane)
    ]


def senders(channel: str, lane: str) -> list[Route]:
    """Those that send side by side while all is well: the first route, and then its pool."""
    first = routes(channel, lane)[:1]
    more = provider_of(channel, first[0].index).pool(channel) if first and lane == Lane.BULK else []
    return first + [
        replace(route, index=first[0].index + POOL_STEP * member)
        for member, route in enumerate(more, 1)
    ]


def every_route(channel: str, lane: str) -> list[Route]:
    return routes(channel, lane) + senders(channel, lane)[1:]


def provider_of(channel: str, index: int) -> Provider:
    """By a route's number. The first stands in for one that is no longer installed."""
    found, place = _providers(channel), index % POOL_STEP // SLOTS
    return found[place if place < len(found) else 0]


def phone_provider_of(channel: str, index: int) -> PhoneProvider:
    provider = provider_of(channel, index)
    assert isinstance(provider, PhoneProvider), f"{provider.name} takes no callbacks"
    return provider


def phone_providers() -> list[PhoneProvider]:
    return [provider for provider in PROVIDERS.values() if isinstance(provider, PhoneProvider)]


def is_configured(channel: str) -> bool:
    return bool(routes(channel, Lane.PAGE))


def settings_for(channel: str) -> str:
    """What the operator must set before this channel can send."""
    return ", or ".join(provider.needs for provider in _providers(channel))


def route_of(channel: str, lane: str, index: int) -> Route | None:
    return next((route for route in every_route(channel, lane) if route.index == index), None)


def all_routes() -> list[Route]:
    """Each once, though both lanes may use it."""
    found = {
        r.key: r for channel in Channel.values for lane in Lane for r in every_route(channel, lane)
    }
    return list(found.values())


def blocked_with(sender: str) -> set[str]:
    """This number, and those that the carrier blocks along with it when someone says STOP."""
    texting = [route for route in all_routes() if route.channel == Channel.SMS]
    groups = {route.group for route in texting if route.sender == sender} - {""}
    return {sender, *(route.sender for route in texting if route.group in groups)}


def scope_of(sender: str) -> str:
    """The one lane that a STOP to this number concerns, from any account; or else nothing."""
    blocked = blocked_with(sender)
    lanes = [
        lane for lane in Lane.values if blocked & {r.sender for r in every_route(Channel.SMS, lane)}
    ]
    return lanes[0] if len(lanes) == 1 else ""
