from datetime import UTC, date, datetime, time, timedelta
from itertools import pairwise
from zoneinfo import ZoneInfo

import pytest
from django.core.exceptions import ValidationError
from hypothesis import given, settings
from hypothesis import strategies as st

from directory.models import Agency, Contact
from directory.oncall.models import Override, Rotation, Schedule
from directory.oncall.roster import gaps, on_call, spans_of
from directory.oncall.spans import Span, resolve, turns, uncovered
from directory.oncall.swaps import swap

PEOPLE = [Contact(pk=number) for number in range(1, 4)]
ZONES = ["America/New_York", "America/Phoenix", "America/Havana", "Australia/Lord_Howe"]


def at(day, hour=12, minute=0):
    return datetime(2027, 3, day, hour, minute, tzinfo=ZoneInfo("America/New_York"))


def cover(duty, contact, first, last, **more):
    fields = {"contact": contact, "start": at(first), "end": at(last)}
    return duty.overrides.create(agency=duty.agency, **fields, **more)


def test_the_handover_stays_at_eight_after_the_clocks_change(duty, rotate, ann, bob):
    rotate(ann, bob)
    assert on_call(duty, at(1, 7, 59)) == []
    assert on_call(duty, at(15, 7, 59)) == [bob]
    assert on_call(duty, at(15, 8)) == [ann]
    assert on_call(duty, at(1) + timedelta(weeks=5001)) == [bob]


def test_a_rotation_takes_the_agencys_handover_and_stops_on_its_last_day(duty, rotate, ann):
    rotate(ann, handover_time=None, ends_on=date(2027, 3, 4))
    assert gaps(duty, at(1, 0), at(9)) == [(at(4, 0), at(9))]


def test_someone_who_leaves_makes_a_gap_and_moves_nobody(duty, rotate, ann, bob, cy):
    rotate(ann, bob, cy)
    ann.delete()
    Contact.objects.filter(pk=bob.pk).update(active=False)
    assert [on_call(duty, at(day)) for day in (2, 9, 16)] == [[], [], [cy]]


def test_the_newest_override_wins_in_its_own_tier(duty, rotate, ann, bob, cy):
    rotate(ann)
    rotate(cy, tier="backup")
    cover(duty, bob, 2, 6)
    cover(duty, cy, 3, 4)
    assert [on_call(duty, at(day)) for day in (1, 2, 3, 4, 6)] == [[ann], [bob], [cy], [bob], [ann]]
    assert on_call(duty, at(2), "backup") == [cy]
    assert [(span.start, span.end) for span in spans_of(bob, at(1), at(9))] == [
        (at(2), at(3)),
        (at(4), at(6)),
    ]


def test_an_override_can_replace_one_of_two_people(duty, rotate, ann, bob, cy):
    rotate(ann)
    rotate(bob)
    cover(duty, cy, 2, 3, replaces=ann)
    assert on_call(duty, at(2)) == [bob, cy]


def test_an_override_that_replaces_someone_covers_only_their_time(api, duty, rotate, ann, bob, cy):
    rotate(ann, bob, ann, None)
    month = {"schedule": "duty", "start": "2027-03-01T08:00", "end": "2027-03-29T08:00"}
    api.post("overrides/", month | {"contact": cy.pk, "replaces": ann.pk})
    assert [on_call(duty, at(day)) for day in (2, 9, 16, 23)] == [[cy], [bob], [cy], []]


def test_a_stand_in_stays_when_the_person_replaced_is_deactivated(duty, rotate, ann, bob, cy):
    rotate(ann)
    cover(duty, bob, 2, 6, replaces=ann)
    cover(duty, cy, 4, 6, replaces=bob)
    Contact.objects.filter(pk=ann.pk).update(active=False)
    assert [on_call(duty, at(day)) for day in (2, 4, 6)] == [[bob], [cy], []]
    Contact.objects.filter(pk=bob.pk).update(active=False)
    assert [on_call(duty, at(day)) for day in (2, 4)] == [[], [cy]]


def test_an_inactive_stand_in_gives_the_turn_back(duty, rotate, ann, bob):
    rotate(ann)
    cover(duty, bob, 2, 3)
    Contact.objects.filter(pk=bob.pk).update(active=False)
    assert on_call(duty, at(2)) == [ann]


def test_finding_who_is_on_call_takes_four_queries_at_most(
    duty, rotate, ann, bob, django_assert_num_queries
):
    rotate(ann, bob)
    rotate(bob, ann)
    cover(duty, bob, 2, 3)
    fresh = Schedule.objects.get()
    with django_assert_num_queries(4):
        assert on_call(fresh, at(2)) == [bob]


def test_a_swap_trades_what_is_left_of_two_turns(api, duty, rotate, ann, bob, march):
    rotate(ann, bob)
    body = {"first": {"contact": ann.pk}, "second": {"contact": bob.pk, "at": "2027-03-10"}}
    assert api.post("schedules/duty/swap/", body).status_code == 201
    assert [on_call(duty, moment) for moment in (at(1, 9), at(2), at(15, 7), at(23))] == [
        [ann],
        [bob],
        [ann],
        [bob],
    ]


def test_a_swap_of_a_turn_that_is_not_theirs_changes_nothing(duty, rotate, ann, bob, march):
    rotate(ann, bob)
    with pytest.raises(ValidationError, match="is not on call then"):
        swap(duty, (ann, at(2)), (bob, at(3)))
    assert not duty.overrides.exists()


@settings(deadline=None, max_examples=150)
@given(
    zone=st.sampled_from(ZONES),
    handover=st.builds(time, st.integers(0, 3) | st.integers(0, 23), st.sampled_from([0, 30])),
    turn=st.sampled_from([(1, "hours"), (12, "hours"), (1, "days"), (3, "days"), (1, "weeks")]),
    change=st.sampled_from([(3, 14), (4, 3), (10, 2), (11, 7)]),
    minutes=st.integers(0, 24 * 60),
)
def test_turns_meet_exactly_around_every_clock_change(zone, handover, turn, change, minutes):
    agency = Agency(time_zone=zone)
    rotation = Rotation(
        starts_on=date(2026, 1, 1), handover_time=handover, length=turn[0], unit=turn[1]
    )
    moment = datetime(2027, *change, tzinfo=UTC) + timedelta(minutes=minutes)
    period = moment - timedelta(days=8), moment + timedelta(days=8)

    found = list(turns(rotation, PEOPLE, agency, period))

    assert found[0][1] <= period[0] and found[-1][2] >= period[1]
    assert all(one[2] == following[1] for one, following in pairwise(found))
    instant = list(turns(rotation, PEOPLE, agency, (moment, moment + timedelta.resolution)))
    assert instant == [one for one in found if one[1] <= moment < one[2]]
    if rotation.unit != "hours":
        for _, start, _ in found:
            local = start.astimezone(agency.zone)
            skipped = (
                local.utcoffset() > (start - timedelta(hours=1)).astimezone(agency.zone).utcoffset()
            )
            assert local.time() == handover or skipped


DUTIES = st.lists(
    st.tuples(st.sampled_from(PEOPLE), st.integers(0, 20), st.integers(1, 9)), max_size=5
)


@settings(deadline=None)
@given(
    shifts=DUTIES, covers=DUTIES, replaced=st.lists(st.sampled_from([None, *PEOPLE]), min_size=5)
)
def test_every_hour_belongs_to_the_shifts_as_each_override_changes_them(shifts, covers, replaced):
    hours = [datetime(2027, 3, 14, tzinfo=UTC) + timedelta(hours=n) for n in range(30)]
    duty, period = Schedule(pk=1), (hours[2], hours[24])
    regular = [Span(duty, "primary", who, hours[n], hours[n + k]) for who, n, k in shifts]
    overrides = [
        Override(schedule=duty, contact=who, replaces=whom, start=hours[n], end=hours[n + k])
        for (who, n, k), whom in zip(covers, replaced, strict=False)
    ]

    spans = resolve(regular, overrides, period)

    for hour in hours[2:24]:
        covering, working, found = (
            [one for one in layer if one.start <= hour < one.end]
            for layer in (overrides, regular, spans)
        )
        expected = {one.contact.pk for one in working}
        for one in covering:
            swapped = {one.contact.pk if pk == one.replaces_id else pk for pk in expected}
            expected = swapped if one.replaces_id else {one.contact.pk}
        assert sorted(one.contact.pk for one in found) == sorted(expected)
        assert any(start <= hour < end for start, end in uncovered(spans, period)) != bool(found)
