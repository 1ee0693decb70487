import pytest

from tests.support.factories import make_contact

NIGHT = {"schedule": "duty", "start": "2027-03-01T18:00:00Z", "end": "2027-03-02T06:00:00Z"}


def names(api, at, key="contacts"):
    return [person["name"] for person in api.get(f"schedules/duty/on-call/?at={at}").json()[key]]


def test_a_shift_is_on_call_from_its_start_until_its_end(api, ann, bob):
    assert api.post("schedules/", {"slug": "duty", "name": "Duty rota"}).status_code == 201
    assert api.post("shifts/", NIGHT | {"contact": ann.pk}).status_code == 201
    api.post("shifts/", NIGHT | {"contact": bob.pk, "tier": "backup"})

    assert api.get("schedules/duty/on-call/?at=2027-03-01T18:00:00Z").json() == {
        "contacts": [{"id": ann.pk, "name": "Ann Lee"}],
        "backup": [{"id": bob.pk, "name": "Bob O'Neil"}],
    }
    assert names(api, "2027-03-01T17:59:59Z") == names(api, "2027-03-02T06:00:00Z") == []


@pytest.mark.parametrize(
    "at", ["2027-03-01T19:00:00+01:00", "2027-03-02T07:00:00.5+0200", "2027-03-01 13:00"]
)
def test_a_time_is_understood_however_it_reaches_the_query_string(api, duty, ann, at):
    api.post("shifts/", NIGHT | {"contact": ann.pk})
    assert names(api, at) == ["Ann Lee"]


def test_the_time_defaults_to_now(api, duty, ann, time_machine):
    api.post("shifts/", NIGHT | {"contact": ann.pk})
    time_machine.move_to("2027-03-01T20:00:00Z")
    assert api.get("schedules/duty/on-call/").json()["contacts"][0]["id"] == ann.pk


def test_a_shift_may_lie_within_the_hour_that_the_clocks_repeat(api, duty, ann):
    hour = {"start": "2027-11-07T01:45:00-04:00", "end": "2027-11-07T01:15:00-05:00"}
    made = api.post("shifts/", NIGHT | hour | {"contact": ann.pk})
    assert made.json().items() >= hour.items()
    assert names(api, "2027-11-07T01:00:00-05:00") == ["Ann Lee"]
    assert names(api, "2027-11-07T01:00:00-04:00") == []


@pytest.mark.parametrize("at", ["soon", "0001-01-01T00:00:00Z", "9999-12-31T23:59:59-12:00"])
def test_a_bad_time_is_refused_by_name(api, duty, at):
    answer = api.get(f"schedules/duty/on-call/?at={at}")
    assert (answer.status_code, list(answer.json())) == (400, ["at"])


def test_a_shift_cannot_end_before_it_starts(api, duty, ann):
    answer = api.post("shifts/", NIGHT | {"contact": ann.pk, "end": NIGHT["start"]})
    assert (answer.status_code, list(answer.json())) == (400, ["end"])


def test_nothing_crosses_agencies(api, api_as, duty, other_agency):
    stranger = make_contact(other_agency)
    assert list(api.post("shifts/", NIGHT | {"contact": stranger.pk}).json()) == ["contact"]
    rotation = {"schedule": "duty", "starts_on": "2027-03-01", "members": [stranger.pk]}
    assert list(api.post("rotations/", rotation).json()) == ["members"]
    other = api_as(other_agency)
    assert other.get("schedules/duty/on-call/").status_code == 404
    assert list(other.post("shifts/", NIGHT | {"contact": stranger.pk}).json()) == ["schedule"]


def test_the_roster_shows_turns_overrides_and_gaps(api, api_as, agency, duty, ann, bob):
    rotation = {"schedule": "duty", "starts_on": "2027-03-01", "unit": "days"}
    made = api.post("rotations/", rotation | {"members": [ann.pk, None]})
    assert made.json()["members"] == [ann.pk, None]
    dispatcher = api_as(agency, "dispatcher")
    assert dispatcher.post("overrides/", NIGHT | {"contact": bob.pk}).status_code == 201
    assert dispatcher.post("shifts/", NIGHT | {"contact": bob.pk}).status_code == 403

    roster = api.get("schedules/duty/roster/?start=2027-03-01&end=2027-03-03").json()

    assert [(span["contact"]["id"], span["end"]) for span in roster["spans"]] == [
        (ann.pk, "2027-03-01T13:00:00-05:00"),
        (bob.pk, "2027-03-02T01:00:00-05:00"),
    ]
    assert roster["gaps"] == [
        {"start": "2027-03-02T01:00:00-05:00", "end": "2027-03-03T00:00:00-05:00"}
    ]
    assert api.get("schedules/duty/roster/?start=2027-03-01&end=2030-01-01").status_code == 400
