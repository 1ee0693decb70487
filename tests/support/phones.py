"""Tests as conversations with the sandbox's phones."""

import re
from collections import defaultdict

from notifications.sandbox.conferences import seat_of


def _missing(fragments, text):
    return [fragment for fragment in fragments if fragment not in text]


class Phones:
    """`settle` runs workers and carrier until they are quiet."""

    def __init__(self, sandbox, settle):
        self.sandbox, self.settle = sandbox, settle
        # By kind and address, so that a contact and its number share what was read.
        self.read = defaultdict(int)

    def __getitem__(self, who):
        if isinstance(who, str):
            channels = ["email"] if "@" in who else ["sms", "voice"]
            return Handset(self, who, [(channel, who) for channel in channels])
        return Handset(self, str(who), [(p.channel, p.address) for p in who.points.all()])


class Handset:
    def __init__(self, phones, name, points):
        self.phones, self.name = phones, name
        self.sandbox, self.settle = phones.sandbox, phones.settle
        self.points = [(str(channel), address) for channel, address in points]
        self.numbers = list(dict.fromkeys(a for channel, a in self.points if channel != "email"))

    def expect_text(self, *fragments):
        message = self._next("text")
        assert not _missing(fragments, message.body), (
            f"{self.name}'s next text lacks {_missing(fragments, message.body)}: {message.body!r}"
        )
        return Text(self, message)

    def expect_call(self):
        return Conversation(self._next("call"), self.settle)

    def expect_email(self, *fragments):
        """Returns the email, with .subject, .body and the parsed .message."""
        email = self._next("email")
        whole = f"{email.subject}\n{email.body}"
        assert not _missing(fragments, whole), (
            f"{self.name}'s next email lacks {_missing(fragments, whole)}: {whole!r}"
        )
        return email

    def expect_no_text(self):
        self._expect_none("text")

    def expect_no_call(self):
        self._expect_none("call")

    def expect_no_email(self):
        self._expect_none("email")

    def expect_nothing(self):
        self._expect_none("text", "call", "email")

    def text(self, body, to=None):
        self.settle()
        self._phone("sms").send(body, to)
        self.settle()
        return self

    def dial(self, to=None):
        self.settle()
        call = self._phone("voice").dial(to)
        self.settle()
        return Conversation(call, self.settle)

    def behave(self, **behaviour):
        for number in self.numbers:
            self.sandbox.phone(number).behave(**behaviour)
        return self

    def _phone(self, channel):
        assert self.numbers, f"{self.name} has no phone."
        preferred = (address for kind, address in self.points if kind == channel)
        return self.sandbox.phone(next(preferred, self.numbers[0]))

    def _unread(self, kind):
        if kind == "email":
            addresses = {address.lower() for channel, address in self.points if channel == "email"}
            boxes = {a: self.sandbox.network.mailboxes.get(a, []) for a in sorted(addresses)}
        else:
            boxes = {n: getattr(self.sandbox.phone(n), f"{kind}s") for n in self.numbers}
        unread = [
            (address, item)
            for address, items in boxes.items()
            for item in items[self.phones.read[kind, address] :]
        ]
        return sorted(unread, key=lambda pair: pair[1].at)

    def _next(self, kind):
        self.settle()
        unread = self._unread(kind)
        assert unread, f"{self.name} has no new {kind}. {self._arrivals()}"
        address, item = unread[0]
        self.phones.read[kind, address] += 1
        return item

    def _expect_none(self, *kinds):
        self.settle()
        for kind in kinds:
            assert not self._unread(kind), f"{self.name} has a new {kind}. {self._arrivals()}"

    def _arrivals(self):
        lines = [f"text: {text.body!r}" for _, text in self._unread("text")]
        lines += [f"call: {call.status} {call.heard!r}" for _, call in self._unread("call")]
        lines += [f"email: {email.subject!r}" for _, email in self._unread("email")]
        latest = [f"{text.to} {text.status} {text.body!r}" for text in self.sandbox.messages[-5:]]
        return (
            f"Unread: {lines or 'nothing'}. Latest texts to anyone: {latest or 'none'}."
            f" Carrier's errors: {self.sandbox.errors[-3:] or 'none'}."
        )


class Text:
    def __init__(self, handset, message):
        self.handset, self.message = handset, message
        self.body, self.params = message.body, message.params

    @property
    def code(self):
        found = re.search(r"ACK (\d+)", self.body)
        assert found, f"There is no code in {self.body!r}"
        return found[1]

    def reply(self, body):
        self.handset.sandbox.phone(self.message.to).send(body, self.message.sender)
        self.handset.settle()
        return self


class Conversation:
    """A call. The listener sits through speech outside a Gather without the clock moving.

    Other attributes (.heard, .status, .params, .played, .voicemail, .sid) are the call's own.
    """

    def __init__(self, call, settle):
        self.call, self.settle = call, settle

    def __getattr__(self, name):
        self.settle()
        return getattr(self.call, name)

    @property
    def seat(self):
        """Its place in a conference (.muted, .label, .room), or None."""
        self.listen()
        return seat_of(self.call)

    def answer(self):
        self.call.answer()
        self.settle()
        return self

    def press(self, keys):
        self.listen()
        self.call.press(keys)
        return self._listen_until(lambda: not self.call.keys)

    def hang_up(self):
        self.call.hang_up()
        self.settle()
        return self

    def listen(self):
        """Until the call wants a key, records, joins a conference or ends."""
        return self._listen_until(lambda: False)

    def expect_to_hear(self, *fragments):
        self._listen_until(lambda: not _missing(fragments, self.call.heard))
        assert not _missing(fragments, self.call.heard), (
            f"{_missing(fragments, self.call.heard)} was not heard on this {self.call.status} call:"
            f" {self.call.heard!r} {self.call.error}"
        )
        return self

    def _listen_until(self, done):
        for _ in range(100):
            self.settle()
            if done() or not self.call.hurry():
                break
        return self
