from datetime import timedelta

import lxml.html
import pytest
from auditlog.models import LogEntry
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.utils import timezone

from directory.models import Contact, Membership
from directory.oncall.calendars import importing
from directory.oncall.models import Calendar, Feed, Shift
from directory.oncall.roster import gaps, on_call
from tests.support.calendars import every_day, ics

pytestmark = pytest.mark.usefixtures("march")


@pytest.fixture
def admin(agency, browser_as):
    return browser_as(agency)


def page(client, path):
    response = client.get(path)
    assert response.status_code == 200
    return lxml.html.fromstring(response.content.decode())


def day(month, date):
    [cell] = month.xpath(f"//td[time/@datetime='{date}']")
    return [" ".join(entry.text_content().split()) for entry in cell.xpath("div")]


def test_the_month_shows_a_gap_and_its_link_fills_it(admin, duty, rotate, ann, bob):
    Contact.objects.filter(pk=ann.pk).update(name="<b>Ann</b>")
    rotate(ann, None, ann, ann, ann)
    month = page(admin, f"/admin/oncall/schedule/{duty.pk}/month/")
    assert day(month, "2027-03-08") == ["00:00–08:00 <b>Ann</b>", "08:00–24:00 Gap: fill it"]

    link = month.xpath("//div[contains(@class, 'gap')]/a/@href")[-1]
    form = dict(page(admin, link).get_element_by_id("shift_form").form_values())
    saved = admin.post(link, form | {"contact": bob.pk, "_save": ""})

    assert saved.url.endswith("/month/?month=2027-03")
    assert gaps(duty, timezone.now(), timezone.now() + timedelta(days=28)) == []


def test_a_dispatcher_swaps_turns_and_a_viewer_cannot(
    agency, browser_as, duty, rotate, ann, bob, march
):
    rotate(ann, bob)
    path, dispatcher = f"/admin/oncall/schedule/{duty.pk}/swap/", browser_as(agency, "dispatcher")
    _, first, second, third, *_ = page(dispatcher, path).xpath("//*[@name='first']/option/@value")
    march.shift(60)

    assert browser_as(agency, "viewer").post(path, {"first": first}).status_code == 403
    assert b"two different" in dispatcher.post(path, {"first": first, "second": third}).content
    dispatcher.post(path, {"first": first, "second": second})

    assert on_call(duty, timezone.now()) == [bob]


def test_a_rotation_is_made_in_admin(admin, duty, ann, bob):
    path = f"/admin/oncall/rotation/add/?schedule={duty.pk}"
    form = dict(page(admin, path).get_element_by_id("rotation_form").form_values())
    form["starts_on"] = "2027-02-22"
    assert admin.post(path, form).status_code == 200
    admin.post(path, form | {"members-0-contact": ann.pk, "members-1-contact": bob.pk})
    assert on_call(duty, timezone.now()) == [bob]


def test_a_new_member_joins_the_end_and_an_open_turn_stays(admin, rotate, ann, bob):
    rotation = rotate(ann, None)
    path = f"/admin/oncall/rotation/{rotation.pk}/change/"
    form = dict(page(admin, path).get_element_by_id("rotation_form").form_values())
    admin.post(path, form | {"members-2-contact": bob.pk})
    assert [member.contact for member in rotation.members.all()] == [ann, None, bob]


def test_a_file_is_imported_and_deleted_in_admin(admin, duty, ann):
    file = SimpleUploadedFile("rota.ics", ics(every_day("Ann Lee"), every_day("<i>Zed</i>")))
    form = {"schedule": duty.pk, "name": "Rota", "tier": "primary", "file": file}
    answer = admin.post("/admin/oncall/calendar/add/", form, follow=True)
    assert "Unmatched: “&lt;i&gt;Zed" in answer.content.decode()
    assert on_call(duty, timezone.now()) == [ann]
    assert admin.get(f"/admin/oncall/shift/{ann.shifts.first().pk}/delete/").status_code == 403

    admin.post(f"/admin/oncall/calendar/{Calendar.objects.get().pk}/delete/", {"post": "yes"})
    assert not LogEntry.objects.get_for_model(Shift).exists()
    assert on_call(duty, timezone.now()) == []


def test_subscribing_holds_no_transaction_open(admin, server, duty, ann, bob, monkeypatch):
    server.pages = {"/a": ics(every_day("Ann Lee")), "/b": ics(every_day("Bob O'Neil"))}
    depths, download = [], importing.download
    monkeypatch.setattr(
        importing,
        "download",
        lambda url: depths.append(len(connection.atomic_blocks)) or download(url),
    )
    form = {"schedule": duty.pk, "name": "Rota", "tier": "primary"}
    admin.post("/admin/oncall/calendar/add/", form | {"address": f"{server.url}/a"})
    change = f"/admin/oncall/calendar/{Calendar.objects.get().pk}/change/"

    assert b"answered 404" in admin.post(change, form | {"address": f"{server.url}/x"}).content
    assert on_call(duty, timezone.now()) == [ann]
    admin.post(change, form | {"address": f"{server.url}/b"})
    assert on_call(duty, timezone.now()) == [bob]
    assert depths == [len(connection.atomic_blocks)] * 3


def test_a_viewer_gets_a_feed_of_their_own_shifts(agency, browser_as, duty, ann):
    viewer = browser_as(agency, "viewer")
    Membership.objects.update(contact=ann)
    answer = viewer.post(f"/admin/oncall/schedule/{duty.pk}/feed/", {"mine": ""}, follow=True)
    assert Feed.objects.get(contact=ann).url in answer.content.decode()


@pytest.mark.parametrize("subject", ["schedule", "contact"])
def test_an_admin_makes_a_feed_of_either_kind(admin, duty, ann, subject):
    chosen = {subject: {"schedule": duty, "contact": ann}[subject].pk}
    assert b"but not both" in admin.post("/admin/oncall/feed/add/", {}).content
    admin.post("/admin/oncall/feed/add/", chosen)
    assert Feed.objects.filter(**chosen).exists()


def test_another_agency_sees_none_of_it(other_agency, browser_as, duty):
    stranger = browser_as(other_agency)
    for view in ("month", "swap", "feed"):
        assert stranger.post(f"/admin/oncall/schedule/{duty.pk}/{view}/").status_code == 404


def test_weeknights_are_set_in_admin_and_swapped_as_whole_turns(admin, duty, ann, bob):
    path = f"/admin/oncall/rotation/add/?schedule={duty.pk}"
    form = dict(page(admin, path).get_element_by_id("rotation_form").form_values())
    form |= {"starts_on": "2027-03-01", "members-0-contact": ann.pk, "members-1-contact": bob.pk}
    nights = {"weekdays": ["mon", "tue"], "from_time": "6pm", "until_time": "12:00 AM"}
    assert "Mon, Tue, 18:00–00:00" in admin.post(path, form | nights, follow=True).text

    month = page(admin, f"/admin/oncall/schedule/{duty.pk}/month/")
    assert day(month, "2027-03-09") == ["00:00–18:00 Gap: fill it", "18:00–24:00 Bob O'Neil"]
    turns = page(admin, f"/admin/oncall/schedule/{duty.pk}/swap/").xpath("//option/text()")
    assert "Mon Mar 1, 18:00 to Wed Mar 3, 00:00: Ann Lee (primary, 2 shifts)" in turns
