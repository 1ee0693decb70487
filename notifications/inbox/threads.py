"""The inbox as a dispatcher reads it: all that one phone has said, together."""

from collections import defaultdict
from dataclasses import dataclass, field
from typing import Any

from django.db.models import Case, Count, Max, Min, Q, QuerySet, When

from directory.models import Need
from notifications.inbox.handling import answers_reference
from notifications.models import Kind, Notification, Reply

# The most urgent first.
URGENCY = Case(*(When(kind=kind, then=place) for place, kind in enumerate(Reply.Kind.values)))
_DOUBT = Case(When(read_as=Reply.PLAIN_PLEA, then=0), default=1)
# One phone that sends hundreds must not fill the screen.
_LINES_SHOWN = 8


@dataclass
class Thread:
    replies: list[Reply]
    answers: list[Notification] = field(default_factory=list)
    needs: list[Need] = field(default_factory=list)

    @property
    def last(self) -> Reply:
        return self.replies[-1]

    @property
    def lead(self) -> Reply:
        """Its most urgent reply."""
        return min(
            self.replies, key=lambda one: (Reply.Kind.values.index(one.kind), not one.is_plain_plea)
        )

    @property
    def shown(self) -> list[Reply]:
        latest = self.replies[-_LINES_SHOWN:]
        return latest if self.lead in latest else [self.lead, *latest[1:]]

    @property
    def left_out(self) -> int:
        return max(0, len(self.replies) - _LINES_SHOWN)

    @property
    def assigned_to(self) -> str:
        return next((one.assigned_to for one in self.replies[::-1] if one.assigned_to), "")

    @property
    def sounds(self) -> bool:
        return any(one.kind == Reply.Kind.HELP and not one.attended_at for one in self.replies)


def senders(rows: QuerySet[Reply], newest_first: bool = False) -> QuerySet[Any]:
    """Pleas first. Then those that nobody has attended to, plain pleas, and the oldest."""
    waiting = Case(When(attended_at=None, then=0), default=1)
    each = rows.values("sender").annotate(
        urgency=Min(URGENCY),
        attended=Min(waiting),
        doubt=Min(_DOUBT),
        first=Min("pk"),
        closed=Max("handled_at"),
    )
    return each.order_by(
        *(["-closed"] if newest_first else ["urgency", "attended", "doubt"]), "first"
    )


def threads(rows: QuerySet[Reply], chosen: Any) -> list[Thread]:
    """`chosen` is a slice of `senders`."""
    order = [one["sender"] for one in chosen]
    theirs = rows.filter(sender__in=order).select_related("notification").order_by("pk")
    replies: dict[str, list[Reply]] = defaultdict(list)
    for reply in theirs.defer("notification__to"):
        replies[reply.sender].append(reply)
    found = [Thread(replies[sender]) for sender in order if replies[sender]]
    owner = {answers_reference(one): thread for thread in found for one in thread.shown}
    answers = Notification.objects.filter(kind=Kind.DIRECT, reference__in=owner)
    for answer in answers.select_related("created_by").order_by("pk"):
        owner[answer.reference].answers.append(answer)
    needs = list(Need.objects.filter(contact__in=[one.lead.contact_id or 0 for one in found]))
    for thread in found:
        thread.needs = [one for one in needs if one.contact_id == thread.lead.contact_id]
    return found


def count_senders(rows: QuerySet[Reply]) -> dict[str, int]:
    """Each is counted once, under the most urgent thing that they have said."""
    counts = senders(rows).aggregate(
        **{kind: Count("first", filter=Q(urgency=n)) for n, kind in enumerate(Reply.Kind.values)}
    )
    return {kind: counts[kind] or 0 for kind in Reply.Kind.values}


def matching(rows: QuerySet[Reply], words: str) -> QuerySet[Reply]:
    for word in words.split()[:10]:
        columns = ("body", "name", "address", "city", "sender", "assigned_to")
        rows = rows.filter(Q(*((f"{one}__icontains", word) for one in columns), _connector=Q.OR))
    return rows
