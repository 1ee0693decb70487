"""Monthly, weekday and time-of-day rotations, against a model that counts day by day."""

import calendar
from datetime import UTC, date, datetime, time, timedelta
from zoneinfo import ZoneInfo

import icalendar
import pytest
from django.core.exceptions import ValidationError
from django.db import transaction
from hypothesis import HealthCheck, assume, given, settings
from hypothesis import strategies as st

from directory.oncall import feeds, roster
from directory.oncall.admin import month
from directory.oncall.checks import schedule_gaps
from directory.oncall.models import WEEKDAYS, Feed
from directory.oncall.swaps import swap, whole_turns

pytestmark = pytest.mark.usefixtures("march")

DAY = timedelta(days=1)
WORKWEEK = WEEKDAYS[:5]
NIGHTS = {"from_time": time(18), "until_time": time(6), "handover_time": None}
DAYS = {"from_time": time(6), "until_time": time(18), "handover_time": None}


def at(day, hour=12, month=3):
    return datetime(2027, month, day, hour, tzinfo=ZoneInfo("America/New_York"))


def test_a_monthly_turn_from_the_31st_takes_a_short_months_last_day(api, duty, ann, bob):
    body = {"schedule": "duty", "starts_on": "2027-12-31", "unit": "months"}
    assert api.post("rotations/", body | {"members": [ann.pk, bob.pk]}).status_code == 201
    found = api.get("schedules/duty/roster/?start=2027-12-31&end=2028-06-01").json()
    assert [span["start"][5:10] for span in found["spans"]] == [
        "12-31",
        "01-31",
        "02-29",
        "03-31",
        "04-30",
        "05-31",
    ]
    assert found["gaps"] == []


def test_daily_turns_count_only_the_chosen_days(duty, rotate, ann, bob):
    rotate(ann, bob, unit="days", weekdays=WORKWEEK)
    assert [roster.on_call(duty, at(day)) for day in (4, 5, 6, 7, 8)] == [
        [bob],
        [ann],
        [],
        [],
        [bob],
    ]


def test_a_night_belongs_to_its_evening_and_follows_the_clocks(api, duty, ann, bob):
    body = {"schedule": "duty", "starts_on": "2027-03-07", "members": [ann.pk, bob.pk]}
    api.post(
        "rotations/", body | {"weekdays": ["sat"], "from_time": "18:00", "until_time": "06:00"}
    )
    found = api.get("schedules/duty/roster/?start=2027-03-07&end=2027-03-22").json()["spans"]
    assert [(span["contact"]["id"], span["start"][8:], span["end"][8:]) for span in found] == [
        (ann.pk, "13T18:00:00-05:00", "14T06:00:00-04:00"),
        (bob.pk, "20T18:00:00-04:00", "21T06:00:00-04:00"),
    ]


@pytest.mark.parametrize(
    ("given", "field"),
    [
        ({"weekdays": ["monday"]}, "weekdays"),
        ({"weekdays": [0]}, "weekdays"),
        ({"weekdays": "mon"}, "weekdays"),
        ({"from_time": "18:00"}, "until_time"),
        ({"until_time": "00:00"}, "from_time"),
    ],
)
def test_bad_days_or_hours_are_refused_by_name(api, duty, ann, given, field):
    body = {"schedule": "duty", "starts_on": "2027-03-01", "members": [ann.pk]}
    answer = api.post("rotations/", body | given)
    assert (answer.status_code, list(answer.json())) == (400, [field])


def test_the_hours_that_no_rotation_covers_are_gaps(agency, rotate, ann, bob):
    rotate(ann, starts_on=date(2027, 2, 1), **DAYS)
    rotate(bob, weekdays=WORKWEEK, **NIGHTS)
    [finding] = schedule_gaps(agency)
    assert "from Sat Mar 6, 18:00 to Sun Mar 7, 06:00; from Sun Mar 7, 18:00" in finding.message
    rotate(bob, weekdays=["sat", "sun"], **NIGHTS)
    assert list(schedule_gaps(agency)) == []


def test_a_swap_trades_every_night_of_a_turn_named_by_day(duty, rotate, ann, bob):
    rotate(ann, bob, **NIGHTS)
    assert len(swap(duty, (ann, at(3)), (bob, at(10)))) == 2
    nights = [roster.on_call(duty, at(day, 23)) for day in (1, 7, 8, 14, 15)]
    assert (nights, roster.on_call(duty, at(3))) == ([[bob], [bob], [ann], [ann], [ann]], [])


def test_days_can_be_swapped_for_the_nights_of_the_same_week(duty, rotate, ann, bob):
    rotate(ann, **DAYS)
    rotate(bob, **NIGHTS)
    swap(duty, (ann, at(3)), (bob, at(3, 23)))
    found = [roster.on_call(duty, at(day, hour)) for day in (5, 9) for hour in (12, 23)]
    assert found == [[bob], [ann], [ann], [bob]]


def test_two_people_with_the_same_turn_have_nothing_to_swap(duty, rotate, ann, bob):
    rotate(ann, None)
    rotate(bob, None)
    with pytest.raises(ValidationError, match="same times"):
        swap(duty, (ann, None), (bob, None))


# Small hours are where the clocks change.
TIMES = st.builds(time, st.integers(0, 3) | st.integers(0, 23), st.sampled_from([0, 30]))
RULES = st.builds(
    lambda hours, **rest: dict(zip(("from_time", "until_time"), hours, strict=True)) | rest,
    hours=st.tuples(TIMES, TIMES) | st.just((None, None)),
    unit=st.sampled_from(["months", "days", "weeks", "hours"]),
    length=st.integers(1, 3),
    weekdays=st.lists(st.sampled_from(WEEKDAYS), unique=True),
    handover_time=st.none() | TIMES,
    starts_on=st.dates(date(2026, 12, 28), date(2026, 12, 31))
    | st.dates(date(2026, 9, 1), date(2027, 3, 20)),
    ends_on=st.none() | st.dates(date(2027, 3, 21), date(2027, 11, 30)),
)
SHARING_ROWS = {"deadline": None, "suppress_health_check": list(HealthCheck)}


def plain_model(rule, people, zone, last):
    """Who is on call in each half hour up to a day, found by walking the calendar."""
    opens, closes, first = rule["from_time"], rule["until_time"], rule["starts_on"]
    handover = rule["handover_time"] or opens or time(0)

    def moment(day, clock):
        return datetime.combine(day, clock, zone).astimezone(UTC)

    def half_hours(start, end):
        return [
            start + timedelta(minutes=30 * n)
            for n in range(int((end - start).total_seconds() // 1800))
        ]

    marks, open_times = [], set()
    for day in (first + n * DAY for n in range(-1, (last - first).days + 2)):
        chosen = WEEKDAYS[day.weekday()] in (rule["weekdays"] or WEEKDAYS)
        if chosen:
            start, end = opens or handover, closes or handover
            open_times.update(
                half_hours(moment(day, start), moment(day + DAY * (end <= start), end))
            )
        if day < first:
            continue
        if rule["unit"] == "hours":
            walls = (datetime.combine(day, handover) + timedelta(hours=n) for n in range(24))
            marks += [moment(wall.date(), wall.time()) for wall in walls]
        elif {
            "days": chosen,
            "weeks": day.weekday() == first.weekday(),
            "months": day.day == min(first.day, calendar.monthrange(day.year, day.month)[1]),
        }[rule["unit"]]:
            marks.append(moment(day, handover))
    stop = moment(min(rule["ends_on"] or last, last), handover)
    return {
        half: people[number // rule["length"] % len(people)]
        for number, (start, end) in enumerate(zip(marks, [*marks[1:], stop], strict=False))
        for half in half_hours(start, min(end, stop))
        if half in open_times
    }


def by_half_hour(periods):
    found = {}
    for who, start, end in periods:
        while start < end:
            found.setdefault(start, set()).add(who)
            start += timedelta(minutes=30)
    return found


@pytest.mark.slow
@settings(max_examples=15, **SHARING_ROWS)
@given(
    rule=RULES,
    zone=st.sampled_from(["America/New_York", "America/Phoenix", "America/Havana"]),
    shown=st.sampled_from([3, 11]),
    picks=st.lists(st.integers(0, 28 * 48), min_size=3, max_size=3),
)
def test_lookups_gaps_the_month_and_the_feed_agree_with_a_plain_model(
    duty, rotate, ann, bob, cy, rule, zone, shown, picks
):
    duty.agency.time_zone = zone
    duty.agency.save()
    duty.rotations.all().delete()
    rotate(ann, bob, cy, **rule)
    zone = ZoneInfo(zone)
    model = plain_model(rule, [ann, bob, cy], zone, date(2027, shown + 1, 9))
    start, end = (datetime(2027, n, 1, tzinfo=zone).astimezone(UTC) for n in (shown, shown + 1))
    halves = list(by_half_hour([(None, start, end)]))

    def agrees(periods, empty=None):
        found = by_half_hour(periods)
        return all(found.get(half, empty) == {model.get(half)} for half in halves)

    for half in (halves[pick] for pick in picks):
        assert (
            roster.on_call(duty, half) == [model[half]]
            if half in model
            else not roster.on_call(duty, half)
        )
    spans = [(span.contact, span.start, span.end) for span in roster.spans(duty, start, end)]
    assert agrees([*spans, *((None, *gap) for gap in roster.gaps(duty, start, end))])
    days = [day for week in month.weeks(duty, date(2027, shown, 1)) for day in week]
    assert agrees({(e.contact, e.start, e.end) for day in days for e, _ in day.entries})
    if rule["unit"] != "hours":  # A year of hourly turns takes too long to write.
        feed = icalendar.Calendar.from_ical(feeds.write(Feed(agency=duty.agency, schedule=duty)))
        named = {f"On call (primary): {who}": who for who in (ann, bob, cy)}
        assert agrees([(named[e["summary"]], e.start, e.end) for e in feed.events], {None})


@pytest.mark.slow
@settings(max_examples=15, **SHARING_ROWS)
@given(
    rules=st.lists(RULES.filter(lambda rule: rule["unit"] != "hours"), min_size=1, max_size=2),
    data=st.data(),
)
def test_a_swap_trades_two_whole_turns_and_nothing_else(duty, rotate, ann, bob, cy, rules, data):
    def state():
        spans = roster.spans(duty, at(1), at(1, month=12))
        return spans, by_half_hour((span.contact, span.start, span.end) for span in spans)

    with transaction.atomic():
        for rule, people in zip(rules, [(ann, bob, cy), (bob, ann)], strict=False):
            rotate(*people, **rule)
        spans, before = state()
        early = [turn for turn in whole_turns(spans) if turn[0].start < at(1, month=6)]
        own = [[turn for turn in early if turn[0].contact == who][:3] for who in (ann, bob)]
        assume(all(own))
        one, other = (data.draw(st.sampled_from(turns)) for turns in own)
        hers, his = (set(by_half_hour((0, s.start, s.end) for s in turn)) for turn in (one, other))
        assume(hers != his)

        swap(duty, (ann, one[0].start), (bob, other[0].start))

        for halves, giver, taker in ((hers - his, ann, bob), (his - hers, bob, ann)):
            before |= {half: before[half] - {giver} | {taker} for half in halves}
        assert state()[1] == before
        transaction.set_rollback(True)
