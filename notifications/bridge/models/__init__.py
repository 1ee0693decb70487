"""Networks, their activations, and each line's part in one."""

from auditlog.registry import auditlog

from notifications.bridge.models.bridge import Bridge, BridgeEvent, Speaker, Stage
from notifications.bridge.models.leg import Airing, Leg, Line, Seat
from notifications.bridge.models.network import Network, Pin, Refusal, Statement

__all__ = [
    "Airing",
    "Bridge",
    "BridgeEvent",
    "Leg",
    "Line",
    "Network",
    "Pin",
    "Refusal",
    "Seat",
    "Speaker",
    "Stage",
    "Statement",
]

# History shows when a secret changed, and never its hash.
auditlog.register(Network, exclude_fields=["digest"])
auditlog.register(Pin, exclude_fields=["digest"])
