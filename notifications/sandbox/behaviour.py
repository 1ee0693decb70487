"""What phones and the carrier can be told to do."""

from dataclasses import dataclass
from typing import Any

CALLS = ("ring", "answer", "busy", "no-answer", "voicemail", "failed")
RECEIPTS = ("normal", "none", "twice", "reversed", "early")


class Refusal(Exception):
    """An error as Twilio's API gives it."""

    def __init__(self, code: int, message: str, status: int = 400) -> None:
        super().__init__(message)
        self.code, self.status = code, status


def check_choice(name: str, value: Any, choices: tuple[Any, ...]) -> None:
    if value not in choices:
        raise ValueError(f"{name} must be one of {', '.join(map(str, choices))}, not {value!r}.")


def check_number(name: str, value: Any, least: float, most: float) -> None:
    if isinstance(value, bool) or not isinstance(value, int | float) or not least <= value <= most:
        raise ValueError(f"{name} must be a number from {least} to {most}, not {value!r}.")


def check_keys(keys: Any) -> None:
    if not isinstance(keys, str) or keys.strip("0123456789*#"):
        raise ValueError(f"keys must be text made of 0 to 9, * and #, not {keys!r}.")


@dataclass(frozen=True)
class Behaviour:
    calls: str = "ring"
    after: float = 0
    keys: str = ""
    sms_error: int | None = None
    sms_error_at: str = "callback"

    def __post_init__(self) -> None:
        check_choice("calls", self.calls, CALLS)
        check_number("after", self.after, 0, 600)
        check_keys(self.keys)
        check_choice("sms_error_at", self.sms_error_at, ("callback", "create"))
        if self.sms_error is not None:
            check_number("sms_error", self.sms_error, 10_000, 99_999)


@dataclass
class Fault:
    """Strikes `count` creates (None is all), taking an evenly spread `share` of those that come."""

    count: int | None
    status: int = 500
    code: int | None = None
    accepted: bool = False
    share: float = 1
    silent: bool = False
    owed: float = 0

    def __post_init__(self) -> None:
        if self.count is not None:
            check_number("count", self.count, 0, 10**9)
        check_number("status", self.status, 400, 599)
        check_number("share", self.share, 0, 1)

    def strikes(self) -> bool:
        self.owed += self.share
        if self.owed < 1 - 1e-9:
            return False
        self.owed -= 1
        if self.count is not None:
            self.count -= 1
        return True

    def refusal(self) -> Refusal:
        code = self.code or {401: 20003}.get(self.status, 20000 + self.status)
        return Refusal(code, "The sandbox was told to fail this request.", self.status)


class Carrier:
    """Carrier-wide behaviour."""

    def __init__(self) -> None:
        self.reset()

    def reset(self) -> None:
        self.default = Behaviour()
        self.latency: float = 0
        self.receipts = "normal"
        self.listing = True
        self.webhooks = True
        self.max_calls: int | None = None
        self.refused_emails: set[str] = set()
        self.peak_requests = 0
        self.creates = 0
        self.faults: list[Fault] = []

    def behave(self, **behaviour: Any) -> None:
        """Set what every phone without a behaviour of its own does."""
        self.default = Behaviour(**behaviour)

    def fail_next(
        self,
        n: int | None,
        status: int = 500,
        code: int | None = None,
        accepted: bool = False,
        share: float = 1,
    ) -> None:
        self.faults.append(Fault(n, status, code, accepted, share))

    def silence_next(self, n: int | None, accepted: bool = True, share: float = 1) -> None:
        self.faults.append(Fault(n, accepted=accepted, share=share, silent=True))

    def recover(self) -> None:
        self.faults.clear()

    def next_fault(self) -> Fault | None:
        self.creates += 1
        while self.faults and self.faults[0].count == 0:
            del self.faults[0]
        return self.faults[0] if self.faults and self.faults[0].strikes() else None
