"""The carrier's state, and its handling of texts."""

import re
from collections import defaultdict
from email.message import EmailMessage
from functools import partial
from typing import TYPE_CHECKING
from xml.etree import ElementTree

from notifications.sandbox.carrier.behavior import Carrier, Habit
from notifications.sandbox.carrier.records import API_VERSION, Message, Recording, Refusal
from notifications.sandbox.carrier.wire import Answer, Form, Transport, Wire

if TYPE_CHECKING:
    from notifications.sandbox.carrier.call import Call
    from notifications.sandbox.carrier.room import Room

STOP_WORDS = {"STOP", "STOPALL", "UNSUBSCRIBE", "CANCEL", "END", "QUIT", "REVOKE", "OPTOUT"}
START_WORDS = {"START", "UNSTOP", "YES"}
E164 = re.compile(r"\+\d{8,15}")
TOLL_FREE = re.compile(r"\+18(\d)\1")


class Exchange:
    url = ""

    def __init__(
        self,
        account_sid: str,
        auth_token: str,
        public_url: str,
        number: str,
        transport: Transport | None,
    ) -> None:
        self.account_sid, self.auth_token = account_sid, auth_token
        self.public_url, self.number = public_url.rstrip("/"), number
        self.wire = Wire(auth_token, transport, lambda: self.carrier.webhooks)
        self.reset()

    def reset(self) -> None:
        with self.wire.lock:
            self.wire.clear()
            self.carrier = Carrier()
            self.habits: dict[str, Habit] = {}
            # Each phone that said STOP, with our number that it was said to.
            self.stopped: set[tuple[str, str]] = set()
            # The messaging service of each number of ours that has sent through one.
            self.services: dict[str, str] = {}
            # What the product sent, in order of arrival.
            self.messages: list[Message] = []
            self.calls: list[Call] = []
            self.emails: list[EmailMessage] = []
            self.messages_by_sid: dict[str, Message] = {}
            self.calls_by_sid: dict[str, Call] = {}
            self.messages_to: dict[str, list[Message]] = defaultdict(list)
            self.calls_to: dict[str, list[Call]] = defaultdict(list)
            self.mailboxes: dict[str, list[EmailMessage]] = defaultdict(list)
            self.rooms: dict[str, Room] = {}
            self.recordings: dict[str, Recording] = {}
            self.live_calls = 0

    def habit(self, number: str) -> Habit:
        return self.habits.get(number, self.carrier.default)

    def keep_recording(self, recording: Recording) -> Form:
        """Returns the fields by which webhooks tell of it."""
        self.recordings[recording.sid] = recording
        path = f"/{API_VERSION}/Accounts/{self.account_sid}/Recordings/{recording.sid}"
        return {
            "AccountSid": self.account_sid,
            "RecordingSid": recording.sid,
            "RecordingUrl": self.url + path,
            "RecordingDuration": str(recording.seconds),
            "RecordingStatus": "completed",
        }

    def create_message(self, form: Form) -> Message:
        to, body, habit = form.get("To", ""), form.get("Body", ""), self.habit(form.get("To", ""))
        sender = form.get("From") or self.number
        if not E164.fullmatch(to):
            raise Refusal(400, 21211, "The To number is not valid.")
        if not body or len(body) > 1600:
            raise Refusal(400, 21617 if body else 21602, "The body must be 1 to 1600 characters.")
        if not 1 <= int(form.get("ValidityPeriod", 1)) <= 36_000:
            raise Refusal(400, 20001, "ValidityPeriod must be 1 to 36000.")
        if service := form.get("MessagingServiceSid"):
            self.services[sender] = service
        if self.stopped & self._blocks(to, sender):
            raise Refusal(400, 21610, "The recipient has unsubscribed.")
        if habit.sms_error and habit.sms_error_at == "create":
            raise Refusal(400, habit.sms_error, "The message cannot be sent.")
        message = self._keep(Message(to, sender, body, form, error_code=habit.sms_error))
        self.messages.append(message)
        return message

    def _blocks(self, phone: str, sender: str) -> set[tuple[str, str]]:
        """A STOP holds for a whole messaging service, or else for one number."""
        service = self.services.get(sender)
        same = [number for number, its in self.services.items() if its == service]
        return {(phone, number) for number in (sender, *same)}

    def _keep(self, message: Message) -> Message:
        self.messages_by_sid[message.sid] = message
        self.messages_to[message.to].append(message)
        return message

    def deliver(self, message: Message) -> None:
        """Called once the request has been answered, or before that for early receipts."""
        how, last = self.carrier.receipts, "undelivered" if message.error_code else "delivered"
        message.status = "sent" if how == "none" else last
        url = message.params.get("StatusCallback")
        statuses = {"none": [], "twice": ["sent", last, last], "reversed": [last, "sent"]}
        for status in statuses.get(how, ["sent", last]) if url else []:
            form = self._fields(message) | {"MessageStatus": status, "SmsStatus": status}
            if status == "undelivered":
                form["ErrorCode"] = str(message.error_code)
            self.wire.fetch(url or "", form)

    def _fields(self, message: Message) -> Form:
        return {
            "AccountSid": self.account_sid,
            "MessageSid": message.sid,
            "From": message.sender,
            "To": message.to,
        }

    def text_from(self, sender: str, body: str, to: str) -> Message:
        word = body.strip().upper()
        if word in STOP_WORDS:
            self.stopped.add((sender, to))
        elif word in START_WORDS and not (word == "YES" and TOLL_FREE.match(to)):
            self.stopped -= self._blocks(sender, to)
        message = self._keep(Message(to, sender, body, direction="inbound", status="received"))
        form = self._fields(message) | {"Body": body, "NumMedia": "0"}
        self.wire.fetch(f"{self.public_url}/hooks/twilio/sms/", form, partial(self._reply, message))
        return message

    def _reply(self, to: Message, answer: Answer) -> None:
        if answer.status == 200 and b"<Message" in answer.body:
            for reply in ElementTree.fromstring(answer.body).iter("Message"):
                text = "".join(reply.itertext())
                self.deliver(self.create_message({"To": to.sender, "From": to.to, "Body": text}))
