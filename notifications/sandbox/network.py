"""All that the carrier knows."""

import logging
import random
from collections import defaultdict, deque
from dataclasses import dataclass
from typing import TYPE_CHECKING

from notifications.sandbox.behaviour import Behaviour, Carrier
from notifications.sandbox.timers import Timers

if TYPE_CHECKING:
    from notifications.sandbox.calls import Call
    from notifications.sandbox.conferences import Conference
    from notifications.sandbox.mail import Email
    from notifications.sandbox.recordings import Recording
    from notifications.sandbox.texts import Message

logger = logging.getLogger(__name__)

API_VERSION = "2010-04-01"
# Our own generator, since a test that seeds the shared one would repeat ids.
_random = random.Random()


def new_sid(prefix: str) -> str:
    return f"{prefix}{_random.getrandbits(128):032x}"


@dataclass
class Account:
    sid: str
    token: str
    number: str
    sms_url: str
    voice_url: str
    api_url: str = ""

    @property
    def path(self) -> str:
        return f"/{API_VERSION}/Accounts/{self.sid}"


class Network:
    def __init__(self, account: Account, carrier: Carrier) -> None:
        self.account, self.carrier = account, carrier
        self.timers = Timers()
        self.behaviours: dict[str, Behaviour] = {}
        self.opted_out: set[tuple[str, str]] = set()
        self.sent: list[Message] = []
        self.messages: dict[str, Message] = {}
        self.messages_to: dict[str, list[Message]] = defaultdict(list)
        self.dialled: list[Call] = []
        self.calls: dict[str, Call] = {}
        self.calls_to: dict[str, list[Call]] = defaultdict(list)
        self.live_calls = 0
        # By the handset's number, in both directions.
        self.threads: dict[str, list[Message]] = defaultdict(list)
        self.call_logs: dict[str, list[Call]] = defaultdict(list)
        self.conferences: dict[str, Conference] = {}
        self.recordings: dict[str, Recording] = {}
        self.emails: list[Email] = []
        self.mailboxes: dict[str, list[Email]] = defaultdict(list)
        self.errors: deque[str] = deque(maxlen=200)

    def behaviour(self, number: str) -> Behaviour:
        return self.behaviours.get(number, self.carrier.default)

    def complain(self, code: int, problem: str) -> None:
        """What Twilio would show in its debugger."""
        self.errors.append(f"{code}: {problem}")
        logger.info("%s: %s", code, problem)
