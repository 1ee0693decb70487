"""The design's six rules, as checks of the database against what the carrier really got."""

from collections import Counter, defaultdict
from datetime import timedelta

from django.utils import timezone

from notifications.alarms.raising import withholding_heartbeat
from notifications.channels.errors import DEFAULT, rule_for
from notifications.models import Alarm, Delivery, Notification, Recipient, Reply

OPEN = ("queued", "sending", "unknown", "accepted")
# The simulation gives this code to everybody, but it is one that single phones really have.
BELIEVABLE = "30008"


def check_send(world, job):
    """At the moment that a request leaves."""
    assert timezone.now() < job.notification.expires_at, "sent after it expired"
    lane, message = job.notification.lane, world.messages.get(job.notification.pk)
    if job.route.channel == "sms" and job.notification.purpose != "stop-confirmation":
        assert (job.address, lane) not in world.opted_out, "sent to an opt-out"
    if message:
        assert not message.stopped, "sent after a cancel, or after newer words"
        assert message.live or job.address not in message.county.residents, "a drill went public"
        _life_first(world, job, message)


def _life_first(world, job, message):
    """Rule 4. In an outage a few from far down the line are tried, so it is judged in calm."""
    ahead = [m.pk for m in world.messages.values() if m.tier < message.tier]
    if not (ahead and world.last_round and world.calm_for(60)):
        return
    waiting = Delivery.objects.filter(
        notification__in=ahead,
        notification__state__in=("active", "exhausted"),
        notification__expires_at__gt=timezone.now() + timedelta(seconds=1),
        status="queued",
        channel=job.route.channel,
        due_at__lte=world.last_round,
        error="",
        attempt=1,
        step=0,
        place__lt=1000,
    )
    if job.route.channel == "sms" and world.carrier.has_page_number:
        waiting = waiting.filter(lane=job.notification.lane)
    assert not waiting.exists(), "rule 4: it went ahead of something more urgent"


class Books:
    """Everything that the checks read, in a few queries."""

    def __init__(self, world):
        self.world, self.now = world, timezone.now()
        self.notifications = Notification.objects.defer("to").in_bulk(world.messages)
        self.rows = defaultdict(list)
        columns = ("notification", "address", "channel", "status", "result", "error", "step")
        for row in Delivery.objects.filter(notification__in=world.messages).values(*columns):
            self.rows[row["notification"], row["address"]].append(row)
        people = Recipient.objects.filter(notification__in=world.messages)
        self.people = list(people.values_list("notification", "name", "answer"))
        self.alarms = list(Alarm.objects.all())
        self.taken = {sent.notification for sent in world.carrier.sent}

    def check(self):
        self.sent_or_under_way()
        self.judged_by_outcome()
        self.alarms_travel_another_way()
        self.only_a_yes_stops_a_page()
        self.timers_survive_the_clock()
        self.nothing_is_repeated()

    def sent_or_under_way(self):
        """Rule 1."""
        written = Counter(pk for pk, _, _ in self.people)
        for pk, message in self.world.messages.items():
            counted = self.notifications[pk].counts["recipients"]
            assert not message.audience or len(message.audience) == written[pk] == counted, (
                "rule 1: unwritten"
            )
        for pk, number, answer in self.people:
            one = self.notifications[pk]
            if (one.is_sending(self.now) or one.state == "completed") and not answer:
                rows = self.rows[pk, number]
                assert self._is_accounted_for(pk, number, rows), f"rule 1: {one} lost {rows}"

    def _is_accounted_for(self, pk, number, rows):
        world = self.world
        if world.carrier.arrived[pk, number] or any(row["status"] in OPEN for row in rows):
            return True
        if number in world.messages[pk].poisoned and any(r["error"] == "internal" for r in rows):
            return any(a.code == "set-aside" and a.notification_id == pk for a in self.alarms)
        own = {BELIEVABLE, "unheard", *world.carrier.phones.get(number, {}).values()}
        # One that was accepted and can never be asked about is listed as unreached.
        # And a person who says "ok" to a text that the carrier has taken is believed.
        believed = (
            ("accepted", "confirmed") if (pk, number) in world.said_ok_in_time else ("accepted",)
        )
        ran_out = any(row["error"] in own or row["result"] in believed for row in rows)
        # A second outage that meets only the last person in line looks like their bad number.
        unknown = [row for row in rows if rule_for(row["error"]) is DEFAULT and row["error"]]
        ran_out |= world.outages > 1 and len(unknown) >= DEFAULT.tries
        return ran_out or number in world.ever_opted_out

    def judged_by_outcome(self):
        """Rule 2."""
        for pk, message in self.world.messages.items():
            one, its = self.notifications[pk], [a for a in self.alarms if a.notification_id == pk]
            assert message.live or all(a.code == "set-aside" for a in its), "an alarm for a drill"
            if not message.live or pk in self.taken or message.stopped:
                continue
            if message.kind == "page" and one.is_sending(self.now):
                late = self.world.elapsed - message.began >= 30
                assert not late or any(not a.cleared_at for a in its), f"rule 2: {one} is stuck"
            elif pk in self.world.ended_when_watched and one.counts["recipients"]:
                assert its, f"rule 2: {one} ended unsent, and nobody was told"
        if self.world.last_fault is None:
            false = [a for a in self.alarms if a.code in ("route-failing", "provider-refusal")]
            assert not false, f"a false alarm: {false}"

    def alarms_travel_another_way(self):
        """Rule 3. The fallback group has email alone."""
        world = self.world
        chiefs = {county.agency.pk: county.chief for county in world.counties}
        for alarm in self.alarms:
            assert alarm.code != "fault", alarm.text
            about = self.notifications.get(alarm.notification_id)
            message = about and world.messages[about.pk]
            settled = message and (message.said_yes or message.stopped)
            if settled or alarm.code == "page-unanswered":
                continue
            if not alarm.notice_id:
                told = [a for a in self.alarms if a.notice_id and about and a.key == alarm.key]
                assert told, f"rule 3: nobody is told of {alarm.code}"
                continue
            if not world.carrier.arrived[alarm.notice_id, chiefs[alarm.agency_id]]:
                rows = Delivery.objects.filter(notification=alarm.notice_id, status__in=OPEN)
                assert rows.exists() or world.notices_may_lapse, f"rule 3: {alarm.code} was lost"
        total = any(trouble.total for trouble in world.carrier.troubles.values())
        if total and world.elapsed - world.broken_since >= 30:
            assert withholding_heartbeat().exists(), "rule 3: the heartbeat goes on in an outage"

    def only_a_yes_stops_a_page(self):
        """Rule 5."""
        for pk, message in self.world.messages.items():
            taken = self.notifications[pk].state == "acknowledged"
            assert message.said_yes or not taken, "rule 5: a page was taken without a yes"
        if self.world.replies:
            assert Reply.objects.count() == self.world.replies, "rule 5: a reply was not kept"

    def timers_survive_the_clock(self):
        """Rule 6. The rest of it is rule 1, checked beside a poisoned row and a dead worker."""
        for one in self.notifications.values():
            if one.kind == "page" and one.state == "active":
                left = (one.step_due_at - self.now).total_seconds()
                assert 0 < left <= one.steps[one.step]["within"] + 2, "rule 6: escalation is stuck"

    def nothing_is_repeated(self):
        texts = Counter(
            (sent.notification, sent.address)
            for sent in self.world.carrier.sent
            if sent.channel == "sms" and not sent.error and sent.notification in self.notifications
        )
        assert self.world.may_repeat or max(texts.values(), default=1) == 1, "a text went twice"


def check_resumed(world, before, waiting_before):
    """Ten seconds after a mending or a clock step: whatever could go has begun to."""
    still = waiting_before & waiting(world)
    gone = {sent.channel for sent in world.carrier.sent[before:] if not sent.error}
    tried = {sent.channel for sent in world.carrier.sent[before:]}
    stuck = {channel for _, _, channel in still} - (tried if world.carrier.phones else gone)
    assert not stuck, f"rule 1, rule 6: nothing has gone by {stuck} in ten seconds"


def waiting(world):
    """Those who are owed a first try, or one that an outage has cost them."""
    rows = Delivery.objects.filter(
        notification__state__in=("active", "exhausted"),
        notification__expires_at__gt=timezone.now(),
        status="queued",
    ).values_list("notification", "address", "channel", "attempt", "excused", "place")
    return {row[:3] for row in rows if row[3] == row[4] + 1 and row[5] < 1000}
