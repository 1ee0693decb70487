"""What can happen in a history: what people do, and what goes wrong."""

from collections import Counter
from contextlib import nullcontext

from django.db import transaction
from hypothesis import HealthCheck, Phase, seed, settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    invariant,
    precondition,
    rule,
    run_state_machine_as_test,
)

from directory.base.errors import Conflict
from notifications.compose.drafts import Draft
from notifications.compose.followups import correct
from notifications.compose.sending import NobodyThere, send
from notifications.compose.updates import Update
from notifications.flow import lifecycle
from notifications.models import Notification
from notifications.replies.inbound import receive
from tests.simulation import rules
from tests.simulation.carrier import CALLOUT_NUMBER, PAGE_NUMBER, Trouble
from tests.simulation.old_faults import put_back
from tests.simulation.world import Message, World, make_counties

STEPS = 10
PAGES, EMERGENCIES, NOTICES, ROUTINE, DRILLS = range(5)
TROUBLES = st.one_of(
    st.sampled_from(
        [
            *(Trouble(code, total=True) for code in ("server-error", "20003", "unreachable")),
            *(Trouble(code) for code in ("server-error", "20003", "20429", "63038", "no-response")),
            *(Trouble(code, sends=True) for code in ("server-error", "no-response")),
            Trouble("no-response", sends=True, total=True),
            *(Trouble(code, late=True) for code in ("30034", "30001", rules.BELIEVABLE)),
        ]
    ),
    # Codes that are in no table.
    st.builds(Trouble, st.integers(70_000, 99_999).map(str), late=st.booleans()),
)
# The main account, both accounts, email, and everything.
ACCOUNTS = st.sampled_from([(0,), (0, 1), (0, 1), (2,), (0, 1, 2)])
SENDS = st.fixed_dictionaries(
    {
        "kind": st.sampled_from(["page", "call-out", "notice", "routine", "roll call"]),
        "county": st.sampled_from([0, 0, 1]),
        "live": st.sampled_from([True, True, True, False]),
        "channels": st.sampled_from([["sms"], ["sms"], ["sms"], ["voice"], ["sms", "voice"]]),
        "lasts": st.sampled_from([3600, 3600, 90, 4]),
    }
)
TAKING_BACK = st.sampled_from(["retraction", "all_clear", "cancel"])
WHICH = st.integers(0, 5)
YES, OTHER = ["ACK {}", "ok", "on my way"], ["NO {}", "what?", "can't, maybe later", "asleep"]


class History(RuleBasedStateMachine):
    counties, seen = (), Counter()

    def __init__(self):
        super().__init__()
        self.world = None

    @initialize(setup=st.tuples(*[st.booleans()] * 3), first=SENDS)
    def begin(self, setup, first):
        self.world = World(self.counties, *setup, lambda job: rules.check_send(self.world, job))
        self.seen["histories"] += 1
        self.send(first)

    def teardown(self):
        if self.world:
            self.seen["sends"] += len(self.world.carrier.sent)
            self.world.close()

    @invariant()
    def the_rules_hold(self):
        self.seen["steps"] += 1
        rules.Books(self.world).check()

    def _pick(self, which):
        messages = list(self.world.messages.values())
        message = messages[-1 - which % len(messages)]
        return message, Notification.objects.select_related("agency").get(pk=message.pk)

    def _keep(self, sent, county, kind, tier, **more):
        live, world = sent.mode == "live", self.world
        tier = tier if live else DRILLS
        message = Message(sent.pk, county, kind, tier, live, sent.channels, world.elapsed, **more)
        world.messages[sent.pk], world.last_round = message, None

    @rule(asked=SENDS)
    def send(self, asked):
        self._send(asked)
        self.world.work()

    @rule(asked=SENDS, steps=st.integers(0, 2), how=TAKING_BACK)
    def send_and_take_back_midway(self, asked, steps, how):
        self._send(asked | {"kind": "call-out", "live": True})
        self.world.work_a_little(steps)
        self.take_back(0, how)

    @rule(asked=SENDS, kinds=st.permutations(["call-out", "notice", "routine"]))
    def send_several_at_once(self, asked, kinds):
        for kind in kinds[:2]:
            self._send(asked | {"kind": kind})
        self.world.work()
        self.wait(2)

    def _send(self, asked, leaving_out=0):
        county, kind = self.counties[asked["county"]], asked["kind"]
        staff, public = ([p.pk for p in some.values()] for some in (county.staff, county.residents))
        mode, to = "live" if asked["live"] else "drill", {"contacts": staff}
        draft = Draft(
            county.agency, mode, "Flood", asked["channels"], to, expires_in=asked["lasts"]
        )
        tier = {"call-out": EMERGENCIES, "notice": NOTICES, "routine": ROUTINE}.get(kind, PAGES)
        if kind == "page":
            draft.to = {"contacts": staff[:1]}
            draft.ack = {"within": 20, "then": [{"to": {"contacts": [pk]}} for pk in staff[1:]]}
        elif kind == "roll call":
            draft.ack, kind = {"within": 60, "need": "all"}, "page"
        elif kind != "notice":
            draft.to = {"contacts": public[leaving_out:] + staff[:1]}
            draft.category = "routine" if kind == "routine" else "emergency"
        is_public = asked["live"] and tier in (EMERGENCIES, ROUTINE)
        audience = set(draft.to["contacts"]) if is_public else set()
        try:
            self._keep(send(draft), county, kind, tier, audience=audience)
        except NobodyThere:
            assert mode == "drill"

    @rule(asked=SENDS, steps=st.integers(0, 2), widens=st.booleans())
    def send_and_update_midway(self, asked, steps, widens):
        self._send(asked | {"kind": "call-out", "live": True}, leaving_out=1)
        self.world.work_a_little(steps)
        self.update(0, widens)

    @precondition(lambda self: self.world.messages)
    @rule(which=WHICH, widens=st.booleans())
    def update(self, which, widens):
        message, sent = self._pick(which)
        first, county = message.first, message.county
        thread = [one for one in self.world.messages.values() if one.first is first]
        public = {person.pk for person in county.residents.values()}
        adds = public if widens and first.audience else set()
        fields = {"text": "Still flooding"} | ({"to": {"contacts": sorted(adds)}} if adds else {})
        try:
            said = Update(sent, None, fields).send()
        except Conflict:
            assert first.kind == "page" or first.withdrawn, "an update was refused"
            self.world.work()
            return
        assert not first.withdrawn, "an update of what was taken back"
        audience = adds.union(*(one.audience for one in thread if not one.withdrawn))
        for earlier in thread:
            earlier.stopped |= not earlier.corrects
        self._keep(said, county, first.kind, first.tier, audience=audience, updates=first)
        self.world.work()

    @precondition(lambda self: self.world.messages)
    @rule(which=WHICH, how=TAKING_BACK)
    def take_back(self, which, how):
        message, sent = self._pick(which)
        if how != "cancel" and message.resumes:
            message = self.world.messages[sent.resend_of_id]
        if how != "cancel" and message.corrects:
            message, sent = message.corrects, sent.corrects
        was_going = not message.stopped
        try:
            said = lifecycle.cancel(sent) if how == "cancel" else correct(sent, None, how)
        except Conflict:
            self.world.work()
            return
        message.stopped = True
        message.withdrawn |= was_going
        if said:
            message = message.first if how == "all_clear" else message
            every = list(self.world.messages.values())
            resumed = Notification.objects.filter(resend_of=message.pk).values_list("pk", flat=True)
            taken = [m for m in every if m is message or m.updates is message or m.pk in resumed]
            for earlier in every:
                if any(one is earlier or one is earlier.corrects for one in taken):
                    earlier.stopped = earlier.withdrawn = True
            tier = EMERGENCIES + (how == "all_clear") + (sent.category == "routine")
            self._keep(said, message.county, "correction", tier, corrects=message)
            # The words before a retracted update go on, to whoever never had them.
            for again in Notification.objects.filter(pk__gt=said.pk, resend_of__isnull=False):
                first = message.first
                self._keep(again, first.county, first.kind, first.tier, updates=first, resumes=True)
        self.world.work()

    def _text(self, number, body, to):
        self.world.replies += 1
        receive(f"reply-{self.world.replies}", number, body, to=to)
        self.world.work()

    @precondition(lambda self: self.world.messages)
    @rule(which=WHICH, who=WHICH, words=st.sampled_from(YES + OTHER))
    def reply(self, which, who, words):
        message, sent = self._pick(which)
        number = [*message.county.staff][who % len(message.county.staff)]
        for other in self.world.messages.values():
            other.said_yes |= words in YES and other.county is message.county
        if words in YES:
            theirs = (one for one in self.world.carrier.sent if one.address == number)
            self.world.said_ok_in_time |= {(one.notification, number) for one in theirs}
        self._text(number, words.format(sent.code), self._number_for("page"))

    def _number_for(self, lane):
        return (
            PAGE_NUMBER if lane == "page" and self.world.carrier.has_page_number else CALLOUT_NUMBER
        )

    @rule(
        who=WHICH,
        lane=st.sampled_from(["page", "bulk"]),
        words=st.sampled_from(["STOP", "no more texts", "START"]),
    )
    def opt_out_or_in(self, who, lane, words):
        world, county = self.world, self.counties[0]
        number, to = [*county.staff, *county.residents][who], self._number_for(lane)
        lanes = {(number, one) for one in ("page", "bulk") if self._number_for(one) == to}
        if words == "START":
            world.opted_out -= lanes
        else:
            world.opted_out |= lanes
            world.ever_opted_out.add(number)
        self._text(number, words, to)

    @rule(seconds=st.sampled_from([2, 4, 31, 200]))
    def wait(self, seconds):
        self.world.wait(seconds, closely=seconds < 5)

    @rule(trouble=TROUBLES, slots=ACCOUNTS, seconds=st.sampled_from([1, 20, 40, 300, 7200]))
    def outage(self, trouble, slots, seconds):
        """It has lasted this long at the next step, and goes on until it is mended."""
        world = self.world
        world.carrier.troubles = dict.fromkeys(slots, trouble)
        if not world.carrier.has_backup:
            world.carrier.troubles.pop(1, None)
        world.broken_since = world.last_fault = world.elapsed
        world.notices_may_lapse |= 2 in slots
        # When nothing can be learned of a send, it is repeated rather than lost.
        world.may_repeat |= trouble.total
        self.seen["outages"] += 1
        world.outages += 1
        world.wait(seconds)

    @precondition(lambda self: self.world.carrier.troubles)
    @rule()
    def mend(self):
        self.world.carrier.troubles, self.world.broken_since = {}, None
        self._resumes()

    def _resumes(self):
        world = self.world
        before, waiting = len(world.carrier.sent), rules.waiting(world)
        world.work(idle_too=True)
        world.wait(10, closely=True)
        rules.check_resumed(world, before, waiting)

    @rule(how=st.sampled_from(["lost", "late", "twice", "normal"]))
    def callbacks(self, how):
        self.world.carrier.callbacks = how
        self.world.carrier.release_held()
        self.world.work()

    @rule(when=st.sampled_from(["before", "after"]))
    def kill_the_next_worker(self, when):
        self.world.kill_at = when

    @precondition(lambda self: self.world.messages)
    @rule(which=WHICH, who=WHICH)
    def poison_a_row(self, which, who):
        message, _ = self._pick(which)
        numbers = [*message.county.residents, *message.county.staff]
        message.poisoned.add(numbers[-who % len(numbers)])

    @rule(seconds=st.sampled_from([-600, -30, 45, 7200]))
    def step_the_clock(self, seconds):
        self.world.notices_may_lapse |= seconds > 3600
        self.world.step_clock(seconds)
        if self.world.carrier.troubles:
            self.world.work(idle_too=True)
            self.world.keep_watch()
        else:
            self._resumes()


def simulate(histories, seeded, shrink=False):
    """Raises AssertionError with the history that broke a rule. Returns counts of what ran."""
    History.counties, History.seen = make_counties(), Counter()
    chosen = settings(
        max_examples=histories,
        stateful_step_count=STEPS,
        deadline=None,
        database=None,
        phases=[Phase.generate, Phase.shrink] if shrink else [Phase.generate],
        suppress_health_check=list(HealthCheck),
        report_multiple_bugs=False,
    )
    run_state_machine_as_test(seed(seeded)(lambda: History()), settings=chosen)
    return History.seen


def run_batch(seeded, histories, shrink=False, fault=""):
    """Returns the counts, and what broke."""
    with transaction.atomic(), put_back(fault) if fault else nullcontext():
        try:
            simulate(histories, seeded, shrink)
            broke = []
        except Exception as error:
            broke = [f"Seed {seeded}: {error!r}", *getattr(error, "__notes__", [])]
        transaction.set_rollback(True)
    return History.seen, broke
