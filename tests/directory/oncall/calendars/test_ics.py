from itertools import pairwise

import pytest
from django.core.management import CommandError

from directory.oncall.calendars.ics import rules
from tests.support.calendars import event, every_day, ics

NY = "TZID=America/New_York"
MORNING = (f"DTSTART;{NY}:20270301T080000", f"DTEND;{NY}:20270301T120000")


@pytest.fixture
def read(inspect, tmp_path):
    def run(data, *more, first="2027-03-01", last="2027-04-01", **options):
        (path := tmp_path / "rota.ics").write_bytes(data)
        return inspect(path, first, last, *more, **options)

    return run


def days(shifts):
    return [int(start[8:10]) for start, *_ in shifts]


def zone(name, offset, *more):
    return "\r\n".join(
        [
            f"BEGIN:VTIMEZONE\r\nTZID:{name}\r\nBEGIN:STANDARD\r\nDTSTART:16010101T000000",
            f"TZOFFSETFROM:{offset}\r\nTZOFFSETTO:{offset}",
            *more,
            "END:STANDARD\r\nEND:VTIMEZONE",
        ]
    )


def in_zone(name):
    return event("Ann", f'DTSTART;TZID="{name}":20270320T080000', "DURATION:PT1H")


def test_all_day_shifts_meet_at_the_handover_across_a_clock_change(read):
    shifts = read(ics(every_day("Ann")), "--handover", "07:00")
    assert all(one[1] == following[0] for one, following in pairwise(shifts))
    assert ("2027-03-13T07:00:00-05:00", "2027-03-14T07:00:00-04:00", "Ann") in shifts


@pytest.mark.parametrize("length", [f"DTEND;{NY}:20270302T080000", "DURATION:P1D"])
def test_day_long_shifts_leave_no_gap_when_the_clocks_go_back(read, length):
    data = ics(event("Ann", MORNING[0], length, "RRULE:FREQ=DAILY"))
    shifts = read(data, first="2027-11-06", last="2027-11-08")
    assert shifts[1][:2] == ("2027-11-06T08:00:00-04:00", "2027-11-07T08:00:00-05:00")


def test_outlooks_timed_all_day_event_also_runs_from_the_handover(read):
    times = (f"DTSTART;{NY}:20270302T000000", f"DTEND;{NY}:20270303T000000")
    data = ics(event("Ann", *times, "X-MICROSOFT-CDO-ALLDAYEVENT:TRUE"))
    assert read(data, "--handover", "07:00")[0][0] == "2027-03-02T07:00:00-05:00"


@pytest.mark.parametrize(
    "until",
    ["20270303", "20270302T230000Z", "20270303T000000Z", "20270303T235959Z", "20270304T045959Z"],
)
def test_an_all_day_series_ends_on_the_day_that_its_author_meant(read, until):
    data = ics(event("Ann", "DTSTART:20270301", f"RRULE:FREQ=DAILY;UNTIL={until}"))
    assert days(read(data)) == [1, 2, 3]


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        (["RRULE:FREQ=WEEKLY;BYDAY=TU, TH;COUNT=3;"], [1, 2, 4]),
        (["RRULE:FREQ=DAILY;UNTIL=20270302"], [1, 2]),
        (["RRULE:FREQ=DAILY;COUNT=3", "EXDATE:20270302T130000Z"], [1, 3]),
        (["RRULE:FREQ=DAILY;COUNT=4", "EXDATE:20270302T060000,20270303"], [1, 4]),
        (["RRULE:FREQ=MONTHLY;BYDAY=MO,TU,WE,TH,FR;BYSETPOS=-1"], [1, 31]),
        (["RRULE:FREQ=WEEKLY;INTERVAL=3;UNTIL=99991231T235959Z"], [1, 22]),
        (["RRULE:FREQ=YEARLY;BYMONTH=2;BYMONTHDAY=30"], [1]),
        ([f"RDATE;{NY}:20270305T080000", "RDATE;VALUE=PERIOD:20270306T130000Z/PT2H"], [1, 5, 6]),
        (["STATUS:cancelled"], []),
    ],
)
def test_repeats(read, lines, expected):
    assert days(read(ics(event("Ann", *MORNING, *lines)))) == expected


def test_single_days_of_a_series_can_be_changed_or_cancelled(read):
    moved = (f"DTSTART;{NY}:20270309T080000", "DURATION:PT4H")
    data = ics(
        event("Old", "UID:1", "RECURRENCE-ID:20270302T130000Z", *moved),
        event("Bob", "UID:1", "SEQUENCE:1", "RECURRENCE-ID:20270302T130000Z", *moved),
        event("Ann", "UID:1", *MORNING, "RRULE:FREQ=DAILY;COUNT=3"),
        event("Ann", "UID:1", f"RECURRENCE-ID;{NY}:20270303T080000", "STATUS:CANCELLED"),
    )
    assert [(start[8:10], who) for start, _, who in read(data)] == [("01", "Ann"), ("09", "Bob")]


@pytest.mark.parametrize(
    ("name", "hour"),
    [
        ("us/central", 13),
        ("Central Standard Time", 13),
        ("(UTC-06:00) Central Time (US & Canada)", 13),
        ("Pacific Time (US & Canada)", 15),
        ("(UTC-07:00) Arizona", 15),
        ("(UTC-10:00) Hawaii", 18),
        ("(GMT+01:00) Amsterdam, Berlin, Bern", 7),
        ("/mozilla.org/20070129_1/America/Denver", 14),
        ("GMT-0300", 11),
    ],
)
def test_zones_go_by_many_names(read, name, hour):
    assert read(ics(in_zone(name)), zone="UTC")[0][0] == f"2027-03-20T{hour:02}:00:00+00:00"


@pytest.mark.parametrize("name", ["Mars/Olympus", "(UTC+03:00) Denver", "Customized Time Zone"])
def test_an_unknown_zone_is_named(read, name):
    with pytest.raises(CommandError) as refusal:
        read(ics(in_zone(name)))
    assert f"time zone “{name}”" in str(refusal.value)


def test_one_files_custom_zone_is_not_the_next_files(read):
    for offset, hour in (("-0500", "13"), ("-0800", "16")):
        [shift] = read(ics(in_zone("Ours"), zone("Ours", offset)), zone="UTC")
        assert shift[0][11:13] == hour


@pytest.mark.parametrize(
    "save",
    [
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.encode("utf-16"),
        lambda text: text.encode("utf-16-be"),
        lambda text: text.encode("cp1252"),
        lambda text: text.replace("\r\n", "\r").encode(),
        lambda text: text.replace("\r\n", " \n\n").encode(),
        lambda text: text.encode().replace(b"\xc3", b"\xc3\r\n "),
    ],
)
def test_a_file_reads_the_same_however_it_was_saved(read, save):
    text = ics(event(r"Núñez\, Cy", *MORNING)).decode()
    assert [summary for *_, summary in read(save(text))] == ["Núñez, Cy"]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (b"<!doctype html><title>Sign in</title>", "web page"),
        (b"PK\x03\x04", "zip"),
        (ics(every_day("Ann"))[:-20], "cut short|does not close"),
        (b" " * (5 * 2**20 + 1), "at most 5 MB"),
        (ics(event("Ann")), "“Ann”.*no start"),
        (ics(event("Ann", "DTSTART:20270231")), "“20270231” is not a date"),
        (ics(event("Ann", MORNING[0], "DTEND:20270101T000000Z")), "ends before"),
        (ics(event("Ann", MORNING[0], "DURATION:a while")), "not a duration"),
        (ics(event("Ann", *MORNING, "RRULE:FREQ=SECONDLY")), "must repeat hourly"),
        (ics(event("Ann", *MORNING, "RRULE:FREQ=DAILY;INTERVAL=0")), "cannot be followed"),
        (ics(event("Ann", *MORNING, "RRULE:FREQ=WEEKLY;BYDAY=XX")), "cannot be followed"),
        (ics(in_zone("Ours"), zone("Ours", "-0500", "RRULE:FREQ=HOURLY")), "repeats too much"),
        (ics(event("Ann", "DTSTART:19000101", "RRULE:FREQ=HOURLY")), "repeats too much"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_file_is_refused_with_its_cause(read, data, cause, monkeypatch):
    monkeypatch.setattr(rules, "MAX_REPEATS", 5000)
    with pytest.raises(CommandError, match=cause):
        read(data)


def test_too_many_shifts_are_refused(read):
    data = ics(event("Ann", *MORNING, "RRULE:FREQ=HOURLY"))
    with pytest.raises(CommandError, match="more than 20,000 shifts"):
        read(data, last="2029-08-01")


def test_an_event_of_no_length_is_reported(read, capsys):
    assert read(ics(event("Ann", MORNING[0]))) == []
    assert "“Ann” (20270301T080000) has no length" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("saved", "title"),
    [
        ("Núñez O".encode() + b"\x92Neil", "Núñez O’Neil"),
        ("Иван ".encode() + b"\x96 caf\xe9", "Иван – café"),
        ("JOSÉ’S café".encode("cp1252"), "JOSÉ’S café"),
    ],
)
def test_a_stray_byte_costs_no_other_letter(read, saved, title):
    data = ics(event("TITLE", *MORNING)).replace(b"TITLE", saved)
    assert [summary for *_, summary in read(data)] == [title]
