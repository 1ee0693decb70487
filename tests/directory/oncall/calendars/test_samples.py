"""Real exports, against the results that their sources expect."""

import pytest


@pytest.fixture
def sample(shared, inspect):
    def read(name, *period, **options):
        [path] = (shared / "samples/calendars").glob(f"*__{name}.ics")
        return inspect(path, *period, **options)

    return read


def starts(shifts, length=16):
    return [(start[:length], summary) for start, _, summary in shifts]


def test_exchange_exceptions_replace_their_occurrences(sample):
    assert starts(sample("recurr_id_dtstart_missmatch", "2022-03-01", "2022-07-01"), 25) == [
        ("2022-03-09T13:00:00-05:00", "Recurring Event - Exception 1"),
        ("2022-04-13T10:30:00-04:00", "Recurring Event - Exception 2"),
        ("2022-05-11T13:00:00-04:00", "Recurring Event"),
        ("2022-06-08T13:00:00-04:00", "Recurring Event"),
    ]


@pytest.mark.parametrize("zone", ["Europe/Berlin", "America/Los_Angeles"])
def test_an_all_day_series_keeps_its_last_day_and_its_moved_one(sample, zone):
    assert len(sample("recurrenceid_ms", "2021-01-01", "2022-01-01", zone=zone)) == 42
    moved = sample("recurrenceid_ms", "2021-04-08", "2021-04-11", zone=zone)
    assert starts(moved) == [("2021-04-10T00:00", "Away")]


def test_a_timed_exclusion_applies_to_an_all_day_series(sample):
    days = [
        day for day, _ in starts(sample("rrule_until_all_day_ms", "2021-01-01", "2022-01-01"), 10)
    ]
    assert (len(days), days[0], days[-1]) == (6, "2021-03-19", "2021-04-23")


def test_an_endless_series_in_southern_summer_time(sample):
    shifts = sample("recurrence_tz", "2021-10-24", "2021-10-27", zone="Australia/Sydney")
    assert starts(shifts, 25) == [("2021-10-24T09:00:00+11:00", "Event Name")]


def test_icloud(sample):
    shifts = sample("apple_ical", "2022-01-01", "2023-01-01", zone="America/Los_Angeles")
    daily = [(f"2022-09-{day}T09:00", "Daily") for day in range(13, 17)]
    assert starts(shifts)[:5] == [("2022-09-12T09:00", "New Event"), *daily]


def test_google_with_one_title_changed(sample):
    assert starts(sample("recurring_with_single_change", "2026-01-01", "2027-01-01")) == [
        ("2026-02-01T10:00", "Initial Title"),
        ("2026-02-02T10:00", "Edited Title"),
        ("2026-02-03T10:00", "Initial Title"),
    ]


def test_outlook_zone_labels_keep_their_zones(sample):
    assert starts(sample("Office-2012-owa", "2020-10-01", "2020-11-06", zone="UTC")) == [
        ("2020-10-28T02:30", "TEST Syd"),
        ("2020-10-28T17:30", "TEST"),
        ("2020-11-02T18:30", "TEST 3"),
        ("2020-11-02T18:30", "TEST2"),
        ("2020-11-05T18:30", "TEST2"),
    ]


def test_a_zone_defined_only_by_the_file(sample):
    shifts = sample("bad_ms_tz", "2020-01-01", "2021-01-01", zone="UTC")
    assert shifts[0] == ("2020-08-25T14:35:00+00:00", "2020-08-25T15:50:00+00:00", "[private]")
    assert shifts[-1][0] == "2020-12-17T15:35:00+00:00"


def test_each_kind_of_start(sample):
    shifts = sample("mixed-timezone-handling", "2002-10-01", "2002-11-01", zone="America/Chicago")
    assert starts(shifts) == [
        ("2002-10-27T19:20", "UTC Timezone"),
        ("2002-10-28T00:00", "Date Only (Explicit)"),
        ("2002-10-28T00:00", "Date Only (Implicit)"),
        ("2002-10-28T00:20", "Inline Timezone"),
        ("2002-10-28T01:20", "No Timezone"),
    ]


def test_only_a_cancelled_event_is_left_out(sample):
    shifts = sample("tentative-apple-calendar", "2022-07-01", "2022-08-01")
    assert [summary for *_, summary in shifts] == ["Tentative", "Confirmed", "No Status"]


def test_exclusions_in_lists_and_at_the_wrong_time(sample):
    summer = sample("biweekly-exdate-until", "2017-07-01", "2017-08-14")
    assert [start[:10] for start, *_ in summer] == ["2017-07-03", "2017-07-31"]
    winter = sample("biweekly-exdate-until", "2017-12-01", "2018-01-02")
    assert [start[:10] for start, *_ in winter] == ["2017-12-04", "2017-12-05", "2018-01-01"]


def test_old_exchange_with_spaces_in_its_rule(sample):
    shifts = sample("issue_165_missing_event", "2015-07-01", "2015-08-01", zone="UTC")
    assert len(shifts) == 14
    assert starts(shifts)[-1] == ("2015-07-22T08:00", "Sprint 25 Daily Standup")
