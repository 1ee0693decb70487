"""What the rest of the product may ask of a provider.

A provider is a Django app in this folder whose `ready` registers one subclass. `send` and `check`
run on an event loop, and never touch the database.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import datetime
from itertools import count
from typing import Any, ClassVar, NamedTuple

from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.http import HttpRequest

from directory.base.registry import Registry
from directory.models import Channel
from notifications.channels.errors import RULES, Rule
from notifications.channels.reports import Outcome, Report
from notifications.channels.verdicts import Verdict
from notifications.models import Notification

# Each provider of a channel has this many route numbers to itself, in order of registration.
SLOTS = 10
# A pool's sender has its account's route number, plus this for each place in the pool.
POOL_STEP = 100
# What a call takes besides its message: ringing, any greeting, and waiting for a key.
CALL_SECONDS = 30


@dataclass(frozen=True)
class Route:
    """One way out: an account and a sender."""

    channel: str
    index: int
    sender: str
    per_second: float
    # A STOP to one sender of a group blocks them all.
    group: str = ""

    @property
    def key(self) -> str:
        # Carriers limit texts by sender, and the rest by account.
        return f"{self.channel}:{self.index}:{self.sender if self.channel == Channel.SMS else ''}"

    @property
    def slot(self) -> int:
        """Which of its provider's accounts this is."""
        return self.index % SLOTS

    @property
    def member(self) -> int:
        """Its place in the pool of senders, from 1. The usual sender has 0."""
        return self.index // POOL_STEP


@dataclass(slots=True)
class SendJob:
    """One delivery, with all that a provider needs to send it or to look it up."""

    delivery_id: int
    notification: Notification
    route: Route
    address: str
    extension: str
    language: str
    # The text, for SMS.
    body: str = ""
    # The rest is for asking about a delivery that was already sent.
    sent_at: datetime | None = None
    provider_id: str = ""
    other_ids: frozenset[str] = frozenset()
    hang_up: bool = False
    claimed_at: datetime | None = None

    def report(self, outcome: str, provider_id: str = "", error: str = "") -> Report:
        return Report(self.delivery_id, outcome, provider_id, error)


class Limits(NamedTuple):
    """How much may be under way at once, across all workers."""

    requests: int
    calls: int = 100
    # Each lane has `requests` to itself. Otherwise they share, and call-outs leave some for pages.
    per_lane: bool = False


def calls_for_callouts(most: int) -> int:
    """Of this many calls at once. The rest are kept for pages and bridges."""
    return max(1, most - max(1, min(25, most // 4)))


def calls_needed(for_callouts: float) -> int:
    """The least limit that leaves call-outs this many."""
    return next(n for n in count(int(for_callouts)) if calls_for_callouts(n) >= for_callouts)


class ProviderError(Exception):
    """A request other than a send did not succeed."""


class Provider:
    name: ClassVar[str]
    channels: ClassVar[tuple[str, ...]]
    # The settings that turn it on, and its heading in `doctor`'s report.
    needs: ClassVar[str]
    title: ClassVar[str]
    # What its own error codes mean.
    rules: ClassVar[dict[str, Rule]] = {}
    can_look_up: ClassVar[bool] = False
    # Seconds between `check_account`s, while all is well.
    check_every: ClassVar[int] = 600

    @property
    def stop_error(self) -> str:
        """Its code for an address whose owner has said STOP."""
        return next((code for code, rule in self.rules.items() if rule.opts_out), "stopped")

    def routes(self, channel: str, lane: str) -> list[Route]:
        """Those that are set up, in order of preference, and numbered from 0."""
        raise NotImplementedError

    def pool(self, channel: str) -> list[Route]:
        """More senders of its first route's account, over which call-outs are spread."""
        return []

    def limits(self) -> Limits:
        raise NotImplementedError

    async def send(self, job: SendJob) -> Report:
        """Never retries, since a repeated request may send twice."""
        raise NotImplementedError

    async def check(self, job: SendJob) -> Report:
        """What became of a job that was sent earlier."""
        return job.report(Outcome.NO_NEWS)

    def check_account(self, slot: int) -> str:
        """The error that a send would meet, or nothing. It must be cheap, and send nothing."""
        return ""

    def diagnose(self) -> Iterator[Verdict]:
        """Whether it is fit to go live, as far as that shows without sending."""
        return iter(())

    def warm_up(self) -> None:
        """Load whatever would otherwise delay a worker's first page."""

    async def close(self) -> None:
        """Let go of connections, as the process ends."""


Form = Mapping[str, Any]


class InboundText(NamedTuple):
    provider_id: str
    sender: str
    body: str
    received_at: datetime | None = None
    # Which of our numbers it was sent to.
    to: str = ""


class CallEvent(NamedTuple):
    """A call that we placed was answered, or a key was pressed."""

    call_id: str
    # As TwiML has it: human, fax, or machine_ and how the greeting ended.
    answered_by: str
    digits: str


class PhoneProvider(Provider):
    """One that posts receipts, replies and calls to us, under /hooks/NAME/."""

    def hook_url(self, path: str) -> str:
        return f"{settings.PUBLIC_URL}/hooks/{self.name}/{path}"

    def is_signed(self, request: HttpRequest) -> bool:
        raise NotImplementedError

    def read_receipt(self, request: HttpRequest, delivery_id: int) -> Report:
        raise NotImplementedError

    def signed_form(self, path: str, headers: Mapping[str, str], body: bytes) -> Form | None:
        """For speed: the fields of a request that is plainly signed, read by the next two.

        None leaves the request to `is_signed` and the other readers.
        """
        return None

    def receipt_in(self, form: Form, delivery_id: int) -> Report:
        raise NotImplementedError

    def call_in(self, form: Form) -> CallEvent:
        raise NotImplementedError

    def read_text(self, request: HttpRequest) -> InboundText:
        """Raises ValidationError if the request holds none."""
        raise NotImplementedError

    def read_call(self, request: HttpRequest) -> CallEvent:
        raise NotImplementedError

    def received_texts(self, route: Route, since: datetime) -> list[InboundText]:
        """Those sent to this route's number, oldest first. Raises ProviderError."""
        return []


PROVIDERS = Registry[str, Provider]("provider")


def register(kind: type[Provider]) -> type[Provider]:
    if missing := [a for a in ("name", "channels", "needs", "title") if not hasattr(kind, a)]:
        raise ImproperlyConfigured(f"The provider {kind.__name__} lacks {', '.join(missing)}.")
    # A delivery keeps only the code, so one code cannot mean two things.
    if taken := [code for code, rule in kind.rules.items() if RULES.get(code, rule) != rule]:
        raise ImproperlyConfigured(
            f"{kind.__name__} must prefix its code {taken[0]}, which is taken."
        )
    PROVIDERS.add(kind.name, kind())
    RULES.update(kind.rules)
    return kind
