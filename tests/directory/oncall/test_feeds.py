from datetime import UTC, datetime

import icalendar
import pytest

from directory.models import Contact

pytestmark = pytest.mark.usefixtures("march")


def events(response):
    calendar = icalendar.Calendar.from_ical(response.content)
    return [(str(event["summary"]), event.start) for event in calendar.events]


def test_a_schedules_feed_needs_no_login_and_a_persons_holds_only_theirs(
    api, client, rotate, ann, bob
):
    rotate(ann, bob)
    whole = client.get(api.post("calendar-feeds/", {"schedule": "duty"}).json()["url"])
    own = client.get(api.post("calendar-feeds/", {"contact": bob.pk}).json()["url"])

    assert whole["Content-Type"] == "text/calendar; charset=utf-8"
    assert events(whole)[2] == ("On call (primary): Ann Lee", datetime(2027, 3, 15, 12, tzinfo=UTC))
    assert [start.day for _, start in events(own)[:2]] == [8, 22]


def test_a_reset_or_leaving_ends_the_old_address(api, client, ann):
    feed = api.post("calendar-feeds/", {"contact": ann.pk}).json()
    assert api.post("calendar-feeds/", {"contact": ann.pk}).json() == feed
    new = api.post(f"calendar-feeds/{feed['id']}/reset/").json()
    assert (client.get(feed["url"]).status_code, client.get(new["url"]).status_code) == (404, 200)
    Contact.objects.update(active=False)
    assert client.get(new["url"]).status_code == 404


def test_a_feed_is_of_one_thing(api, duty, ann):
    for body in ({}, {"schedule": "duty", "contact": ann.pk}):
        assert api.post("calendar-feeds/", body).status_code == 400


def test_a_name_cannot_add_lines_to_a_feed(api, client, rotate, ann):
    Contact.objects.update(name="Ann; Lee\r\nEND:VEVENT")
    rotate(ann)
    feed = client.get(api.post("calendar-feeds/", {"schedule": "duty"}).json()["url"])
    assert [title for title, _ in events(feed)] == ["On call (primary): Ann; Lee END:VEVENT"]
