from collections.abc import Iterator
from datetime import timedelta

from django.conf import settings
from django.urls import reverse
from django.utils import timezone

from directory.base.findings import Finding, check
from directory.models import Agency
from notifications.bridge.flow.roll import why_unusable
from notifications.bridge.models import Network, Pin, Refusal


@check
def networks(agency: Agency) -> Iterator[Finding]:
    for network in Network.objects.filter(agency=agency):
        page = reverse("admin:bridge_network_change", args=[network.pk])
        if not network.digest:
            yield Finding("no-code-word", "error", f"{network} has no code word.", page)
        elif network.secret_is_demo:
            message = f"{network} has the demo's code word, which is public. Set your own."
            yield Finding("demo-code-word", "error", message, page)
        yield from _lines(network, page)
        yield from _officials(network, page)


def _lines(network: Network, page: str) -> Iterator[Finding]:
    stations = list(network.stations())
    if silent := [station.name for station in stations if why_unusable(station.pk)]:
        message = f"{network} cannot call {len(silent)} of its lines: {', '.join(silent)}."
        yield Finding("network-lines", "error", message, page)
    if not stations:
        yield Finding("network-lines", "error", f"{network} has no stations.", page)
    calls = len(stations) + 1
    if not settings.TWILIO_BUSINESS_PROFILE:
        message = (
            f"{network} needs {calls} calls at once, but a Twilio account without an approved "
            "business profile allows only two or three simultaneous calls. Once yours is approved, "
            "set TWILIO_BUSINESS_PROFILE=true."
        )
        yield Finding("twilio-business-profile", "warning", message, page)
    if calls > settings.TWILIO_MAX_CALLS:
        message = f"{network} needs {calls} calls at once, which is over TWILIO_MAX_CALLS."
        yield Finding("network-too-big", "error", message, page)


def _officials(network: Network, page: str) -> Iterator[Finding]:
    officials = list(network.designated())
    pins = Pin.objects.filter(contact__in=officials)
    with_pin = set(pins.values_list("contact", flat=True))
    if not officials:
        yield Finding("no-officials", "error", f"Nobody may activate {network}.", page)
    pins_page = reverse("admin:bridge_pin_changelist")
    if without := [str(one) for one in officials if one.pk not in with_pin]:
        message = f"With no PIN, these cannot activate {network} by phone: {', '.join(without)}."
        yield Finding("no-pin", "warning", message, pins_page)
    if known := pins.filter(secret_is_demo=True).count():
        message = f"The demo's PIN, which is public, activates {network} for {known} officials."
        yield Finding("demo-pin", "error", message, pins_page)


@check
def refused_activations(agency: Agency) -> Iterator[Finding]:
    recent = Refusal.objects.filter(agency=agency, at__gt=timezone.now() - timedelta(days=7))
    if count := recent.count():
        message = f"Tries at activating a network that were refused in the last week: {count}."
        page = reverse("admin:bridge_refusal_changelist")
        yield Finding("refused-activations", "warning", message, page)
