"""The configured ways out of each channel, in order of preference."""

from dataclasses import replace

from notifications.channels.provider import PROVIDERS, SLOTS, PhoneProvider, Provider, Route
from notifications.models import Lane


def _providers(channel: str) -> list[Provider]:
    return [provider for provider in PROVIDERS.values() if channel in provider.channels]


def routes(channel: str, lane: str) -> list[Route]:
    return [
        replace(route, index=place * SLOTS + route.index)
        for place, provider in enumerate(_providers(channel))
        for route in provider.routes(channel, lane)
    ]


def provider_of(channel: str, index: int) -> Provider:
    """By a route's number. The first stands in for one that is no longer installed."""
    found, place = _providers(channel), index // SLOTS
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
