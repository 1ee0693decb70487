"""How the sandbox can be told to behave."""

import random
from dataclasses import dataclass, field, fields
from typing import Any

CALLS = ("ring", "answer", "voicemail", "busy", "no-answer", "failed")
RECEIPTS = ("normal", "none", "twice", "reversed", "early")


@dataclass
class Habit:
    """What one phone does. With `ring`, it waits for a person."""

    calls: str = "ring"
    after: float = 0
    # Pressed whenever a call asks for keys.
    keys: str = ""
    sms_error: int | None = None
    sms_error_at: str = "callback"
    # The code with which a request to call it is refused.
    call_error: int | None = None
    # Times that it lets a request for keys go by, before it presses them.
    listens: int = 0

    def __post_init__(self) -> None:
        if self.calls not in CALLS:
            raise ValueError(f"calls must be one of {', '.join(CALLS)}.")


@dataclass
class Fault:
    """What becomes of some of the coming requests to create a message or call."""

    left: int
    status: int = 500
    code: int | None = None
    accepted: bool = False
    silent: bool = False
    share: float = 1


@dataclass
class Carrier:
    latency: float = 0
    receipts: str = "normal"
    listing: bool = True
    # False plays the product being down: every webhook is lost.
    webhooks: bool = True
    max_calls: int | None = None
    default: Habit = field(default_factory=Habit)
    refused_emails: set[str] = field(default_factory=set)
    faults: list[Fault] = field(default_factory=list)
    # Changes to what it says of our "account", "number", "senders", "service" and "campaign".
    setup: dict[str, dict[str, Any]] = field(default_factory=dict)
    requests: int = 0
    peak_requests: int = 0
    # This many calls' scripts are lost on their way back, as behind a failing proxy.
    lose_scripts: int = 0
    # While it is set, every request of any kind is answered with this HTTP status.
    down: int | None = None

    def fail_next(self, count: int, **how: Any) -> None:
        self.faults.append(Fault(count, **how))

    def take_fault(self) -> Fault | None:
        self.faults = [fault for fault in self.faults if fault.left > 0]
        if not self.faults or random.random() > self.faults[0].share:
            return None
        self.faults[0].left -= 1
        return self.faults[0]

    def change(self, changes: dict[str, Any]) -> None:
        """From the control API's JSON."""
        readers: dict[str, Any] = {
            "default": lambda given: Habit(**given),
            "faults": lambda given: [Fault(**one) for one in given],
            "refused_emails": set,
            "latency": float,
        }
        if unknown := set(changes) - {one.name for one in fields(self)}:
            raise ValueError(f"Unknown: {', '.join(sorted(unknown))}.")
        if changes.get("receipts", "normal") not in RECEIPTS:
            raise ValueError(f"receipts must be one of {', '.join(RECEIPTS)}.")
        for name, value in changes.items():
            setattr(self, name, readers[name](value) if name in readers else value)
