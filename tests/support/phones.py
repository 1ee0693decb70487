"""Phones and mailboxes as a test talks to them."""

import re


class Phones:
    """`phones[contact]` or `phones[address]` is a handset. `settle` lets the system catch up."""

    def __init__(self, sandbox, settle):
        self.sandbox, self.settle, self.seen = sandbox, settle, []

    def __getitem__(self, who):
        if isinstance(who, str):
            return Handset(self, [who])
        points = who.points.dialable() or who.points.all()
        return Handset(self, list(dict.fromkeys(point.address for point in points)))


class Handset:
    def __init__(self, phones, addresses):
        self.phones, self.addresses = phones, addresses
        self.lines = [phones.sandbox.phone(a) for a in addresses if "@" not in a]

    def _unread(self, kind):
        self.phones.settle()
        if kind == "emails":
            items = [mail for a in self.addresses for mail in self.phones.sandbox.mailbox(a)]
        else:
            items = [item for line in self.lines for item in getattr(line, kind)]
        return [item for item in items if not any(item is seen for seen in self.phones.seen)]

    def _next(self, kind, fragments=(), words=None):
        """The oldest unread one that has these words."""
        unread = self._unread(kind)
        found = next((i for i in unread if all(f in words(i) for f in fragments)), None)
        assert found is not None, (
            f"{self.addresses} expected {kind} with {fragments}; unread: {list(map(words, unread))}"
        )
        self.phones.seen.append(found)
        return found

    def expect_text(self, *fragments):
        return Text(self.phones, self._next("texts", fragments, lambda text: text.body))

    def expect_call(self):
        return Call(self.phones, self._next("calls", words=lambda call: call.status))

    def expect_email(self, *fragments):
        return self._next("emails", fragments, lambda m: f"{m['Subject']}\n{m.get_content()}")

    def expect_no_text(self):
        assert [text.body for text in self._unread("texts")] == []

    def expect_no_call(self):
        assert [call.status for call in self._unread("calls")] == []

    def expect_nothing(self):
        self.expect_no_text()
        self.expect_no_call()
        assert [mail["Subject"] for mail in self._unread("emails")] == []

    def text(self, body):
        self.phones.settle()
        self.lines[0].send(body)
        self.phones.settle()

    def dial(self, to=None):
        self.phones.seen.append(call := self.lines[0].dial(to))
        self.phones.settle()
        return Call(self.phones, call)

    def behave(self, **habit):
        for line in self.lines:
            line.behave(**habit)


class Text:
    def __init__(self, phones, message):
        self.phones, self.message, self.body = phones, message, message.body

    @property
    def code(self):
        return re.search(r"ACK (\d+)", self.body)[1]

    def reply(self, body):
        self.phones.sandbox.phone(self.message.to).send(body, self.message.sender)
        self.phones.settle()


class Call:
    """Also has the sandbox call's `status`, `heard`, `played`, `params` and `leg`."""

    def __init__(self, phones, call):
        self.phones, self.call = phones, call

    def __getattr__(self, name):
        self.phones.settle()
        return getattr(self.call, name)

    def _do(self, action, *arguments):
        self.phones.settle()
        getattr(self.call, action)(*arguments)
        self.phones.settle()
        return self

    def answer(self):
        assert self.status == "ringing"
        return self._do("answer")

    def press(self, keys):
        return self._do("press", keys)

    def speak(self, words):
        return self._do("speak", words)

    def hang_up(self):
        return self._do("hang_up")

    def expect_to_hear(self, *fragments):
        heard = " ".join(self.heard.split())
        missing = [fragment for fragment in fragments if fragment not in heard]
        assert not missing, f"Did not hear {missing} in: {heard} {self.call.error}"
        return self
