from datetime import timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command
from django.utils import timezone

from directory.oncall import checks
from directory.oncall.calendars import importing
from directory.oncall.jobs import refresh_calendars
from directory.oncall.models import Calendar
from directory.oncall.roster import on_call
from tests.support.calendars import every_day, ics
from tests.support.factories import make_contact

pytestmark = pytest.mark.usefixtures("march")


def upload(api, data):
    body = {"schedule": "duty", "file": SimpleUploadedFile("rota.ics", data)}
    return api.post("calendars/", body, format="multipart")


def codes(agency):
    return [finding.code for finding in checks.calendars(agency)]


@pytest.fixture
def subscribed(api, server, duty, ann):
    server.pages["/secret.ics"] = ics(every_day("On call: ann lee"))
    made = api.post("calendars/", {"schedule": "duty", "url": f"{server.url}/secret.ics"})
    assert made.status_code == 201, made.json()
    return Calendar.objects.get()


def test_importing_again_replaces_the_files_shifts_and_no_others(api, duty, ann, bob, cy):
    now = timezone.now()
    duty.shifts.create(agency=duty.agency, contact=cy, start=now, end=now + timedelta(hours=1))
    assert upload(api, ics(every_day("Ann Lee"))).status_code == 201
    before = set(duty.shifts.values_list("pk"))
    assert upload(api, ics(every_day("Ann Lee"))).status_code == 200
    assert set(duty.shifts.values_list("pk")) == before

    upload(api, ics(every_day("Bob O'Neil"), every_day("Backup: Ann Lee")))

    assert (on_call(duty, now), on_call(duty, now, "backup")) == ([cy, bob], [ann])
    assert api.delete(f"shifts/{ann.shifts.first().pk}/").status_code == 409


def test_a_bad_file_is_refused_and_changes_nothing(api, duty, ann):
    upload(api, ics(every_day("Ann Lee")))
    for data in (ics(every_day("Bob"))[:-30], ics()):
        answer = upload(api, data)
        assert (answer.status_code, list(answer.json())) == (400, ["file"])
    assert on_call(duty, timezone.now()) == [ann]


def test_an_unmatched_name_is_reported_until_the_person_is_added(api, agency, duty, march):
    [entry] = upload(api, ics(every_day("Zed Young"))).json()["unmatched"]
    assert (entry["summary"], entry["start"]) == ("Zed Young", "2027-03-01T00:00:00-05:00")
    assert codes(agency) == ["shift-unmatched"]

    zed = make_contact(agency, "Zed Young")
    march.shift(timedelta(minutes=16))
    refresh_calendars()

    assert (on_call(duty, timezone.now()), codes(agency)) == ([zed], [])


def test_a_subscription_follows_its_calendar(subscribed, server, duty, bob, march):
    server.pages["/secret.ics"] = ics(every_day("Bob O'Neil"))
    refresh_calendars()
    assert len(server.asked) == 1

    march.shift(timedelta(minutes=16))
    refresh_calendars()

    assert on_call(duty, timezone.now()) == [bob]


@pytest.mark.parametrize("page", [(500, {}, b""), b"<html>Sign in", b"BEGIN:VCALENDAR\n", ics()])
def test_a_broken_feed_keeps_its_last_good_copy_and_says_so(subscribed, server, ann, march, page):
    good, server.pages["/secret.ics"] = server.pages["/secret.ics"], page
    march.shift(timedelta(days=30))
    refresh_calendars()
    assert on_call(subscribed.schedule, timezone.now() + timedelta(days=390)) == [ann]
    assert codes(subscribed.agency) == ["calendar-broken"]

    server.pages["/secret.ics"] = good
    march.shift(timedelta(minutes=16))
    refresh_calendars()
    assert codes(subscribed.agency) == []


def test_a_feed_that_nothing_refreshes_goes_stale(subscribed, api, march):
    march.shift(timedelta(hours=3))
    assert codes(subscribed.agency) == ["calendar-stale"]
    assert api.post(f"calendars/{subscribed.pk}/refresh/").json()["error"] == ""
    assert codes(subscribed.agency) == []


def test_a_calendar_deleted_during_its_refresh_stays_deleted(subscribed, duty):
    Calendar.objects.all().delete()
    importing.refresh(subscribed)
    assert not Calendar.objects.exists() and not duty.shifts.exists()


def test_the_address_is_never_shown_again(subscribed, api, agency, browser_as):
    subscribed.url += "?moved"
    subscribed.save()
    pages = [api.get("calendars/")]
    for role in ("viewer", "admin"):
        for view in ("change", "history"):
            pages.append(
                browser_as(agency, role).get(f"/admin/oncall/calendar/{subscribed.pk}/{view}/")
            )
    assert [page.status_code for page in pages] == [200] * 5
    assert not any(b"ret.ics" in page.content for page in pages)


def test_an_address_that_cannot_be_read_is_not_kept(api, server, duty):
    answer = api.post("calendars/", {"schedule": "duty", "url": f"{server.url}/gone"})
    assert "answered 404" in answer.json()["url"][0]
    assert not Calendar.objects.exists()


def test_the_command_imports_and_lists_the_unmatched(duty, ann, tmp_path, capsys):
    (path := tmp_path / "rota.ics").write_bytes(ics(every_day("Ann Lee"), every_day("Zed")))
    call_command("import_calendar", path, agency="river", schedule="duty", tier="backup")
    assert on_call(duty, timezone.now(), "backup") == [ann]
    assert "Unmatched: “Zed” on 2027-03-01" in capsys.readouterr().out
