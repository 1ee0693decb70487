"""The alarms that the engine raises. Any app may define more, in the same way."""

from dataclasses import dataclass


@dataclass(frozen=True)
class AlarmKind:
    code: str
    # What to do about it.
    advice: str
    about_sending: bool = False
    # The fallback group is told of every alarm but those that have a way of their own.
    told: bool = True
    # They are called, as well as texted and emailed.
    wakes: bool = True


ROUTE_FAILING = AlarmKind(
    "route-failing",
    "Messages wait, or go another way. Use the radio for anything urgent. "
    "The operator can run `warningpoint doctor`.",
    about_sending=True,
)
REFUSAL = AlarmKind(
    "provider-refusal",
    "Some people are being missed. The operator must take it up with the provider.",
    wakes=False,
)
PAGE_NOT_SENT = AlarmKind(
    "page-not-sent", "Reach them by radio or phone now. We keep trying.", about_sending=True
)
PAGE_UNANSWERED = AlarmKind(
    "page-unanswered", "Reach someone by radio or phone, and record their answer.", told=False
)
SEND_FAILING = AlarmKind(
    "send-failing",
    "The console shows why. Tell them by another channel, or another way.",
    about_sending=True,
)
REACHED_NOBODY = AlarmKind(
    "reached-nobody", "Tell them another way, and check their numbers.", about_sending=True
)
EXPIRING_UNSENT = AlarmKind(
    "expiring-unsent",
    "Use another way to tell them, such as sirens or EAS, or resend it to the unreached.",
    about_sending=True,
)
PART_SILENT = AlarmKind(
    "part-silent",
    "The operator must start it again, and check the broker and the log.",
    about_sending=True,
)
SET_ASIDE = AlarmKind(
    "set-aside",
    "Look at who was not reached, and tell them another way. The operator should read the log.",
    about_sending=True,
)
OUR_FAULT = AlarmKind("fault", "Do it by hand if it matters now. The operator should read the log.")
CLOCK_STEP = AlarmKind(
    "clock-stepped",
    "Sending goes on. The operator should check the server's time service.",
    wakes=False,
)
DISK_LOW = AlarmKind(
    "disk-low", "The operator must free some space: with none, nothing can be sent."
)
