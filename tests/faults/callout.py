"""A call-out by text, audited against what the carrier got."""

from collections import Counter
from dataclasses import astuple, dataclass
from itertools import pairwise

from tests.faults.waiting import within
from tests.support.servers import wait_for


@dataclass
class Audit:
    lost: int = 0
    duplicates: int = 0
    # Those that the product does not show as a second attempt.
    unrecorded: int = 0

    def __add__(self, other):
        return Audit(*map(sum, zip(astuple(self), astuple(other), strict=True)))


class Callout:
    def __init__(self, river, people, words="Shelter now."):
        self.river, self.people, self.words = river, people, words
        self._seen, self._texts = river.carrier.count(), []
        self.id = river.api.post("notifications/", river.callout(people, text=words))["id"]

    def under_way(self, texts=1):
        wait_for("the call-out to begin", lambda: len(self.texts()) >= texts)
        return self

    def texts(self):
        new = self.river.carrier.texts(self._seen)
        self._seen += len(new)
        self._texts += [text for text in new if self.words in text["body"]]
        return self._texts

    @property
    def left(self):
        return self.people - len({text["to"] for text in self.texts()})

    def first_after(self, moment):
        return next((text["at"] for text in self.texts() if text["at"] > moment), None)

    def longest_pause(self, after):
        times = [text["at"] for text in self.texts()]
        return max((b - a for a, b in pairwise(times) if b > after), default=0)

    def addresses(self, where):
        """In the order of the line."""
        rows = self.river.install.sql(
            f"SELECT address FROM notifications_delivery WHERE notification_id = {self.id} "
            f"AND channel = 'sms' AND {where} ORDER BY place, id"
        )
        return [address for (address,) in rows]

    def audit(self, patience=120):
        """Waits for as long as it moves, and `patience` seconds more."""
        while (left := self.left) and within(patience, lambda: self.left < left, every=1):
            pass
        in_doubt = "status IN ('queued', 'sending', 'unknown')"
        settled = within(patience, lambda: not self.addresses(in_doubt), every=1)
        assert settled or self.left, "Everyone has the call-out, but some are still shown as owed."
        got = Counter(text["to"] for text in self.texts())
        twice = got - Counter(set(got))
        resent = Counter(self.addresses("attempt > 1 AND sent_at IS NOT NULL"))
        return Audit(self.left, twice.total(), (twice - resent).total())


class Callouts:
    """One after another, so that a call-out is under way however long a run takes."""

    def __init__(self, river, people):
        self.river, self.people, self.all = river, people, []

    def keep_going(self, texts):
        """With at least this many texts still to send."""
        if sum(one.left for one in self.all[-2:]) < texts:
            self.all.append(Callout(self.river, self.people, f"Shelter now, {len(self.all)}."))
            self.all[-1].under_way()

    def longest_pause(self, after):
        times = sorted(text["at"] for one in self.all for text in one.texts())
        return max((b - a for a, b in pairwise(times) if b > after), default=0)

    def audit(self):
        return sum((one.audit() for one in self.all), Audit())
