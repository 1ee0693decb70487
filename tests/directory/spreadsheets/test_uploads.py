"""Imports through the API and admin."""

import re

import pytest
import time_machine
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from django.utils import timezone

from directory.models import Contact
from directory.spreadsheets import jobs, uploads
from directory.spreadsheets.files import tables
from directory.spreadsheets.models import Import, Part
from tests.support.factories import make_contact
from tests.support.workbooks import ods, xls, zipped

LIST = "Name,Cell\n<b>Ann</b>,8595550101\n,8.59556E+09\n"
ADD = "/admin/spreadsheets/import/add/"


def as_file(text):
    return SimpleUploadedFile("list.csv", text.encode())


def upload(api, text=LIST, **options):
    return api.post("imports/", {"file": as_file(text), **options}, format="multipart")


def test_the_api_previews_and_then_applies_once(api):
    preview = upload(api, kind="staff")

    assert (preview.status_code, preview.data["state"]) == (201, "previewed")
    refusal = preview.data["summary"]["lines"][0]
    assert (refusal["row"], refusal["column"], refusal["action"]) == (3, "Cell", "refused")
    assert not Contact.objects.exists()

    url = f"imports/{preview.data['id']}/"
    assert api.post(url + "apply/").data["state"] == "applied"
    assert api.post(url + "apply/").status_code == 409
    assert Contact.objects.get().kind == "staff"
    assert b"8.59556E+09" in api.get(url + "report/").getvalue()
    assert not Part.objects.filter(role="file").exists()
    export = api.get("exports/contacts/", headers={"Accept": "text/csv"})
    assert upload(api, export.getvalue().decode()).data["summary"]["counts"]["unchanged"] == 1


def test_columns_are_mapped_with_the_upload_or_afterwards(api):
    failed = upload(api, "Who,Ring\nAnn,8595550101", columns='{"Ring": "sms"}')
    assert failed.status_code == 400
    assert "No column holds names" in failed.data["detail"]

    again = api.patch(f"imports/{failed.data['id']}/", {"columns": {"Who": "name", "Ring": "sms"}})

    assert again.data["summary"]["lines"][0]["detail"] == "sms +18595550101"


def test_only_what_was_previewed_is_applied(api, agency):
    preview = upload(api).data
    url = f"imports/{preview['id']}/"
    make_contact(agency, "<b>Ann</b>", sms="+18595550101")

    assert api.post(url + "apply/").status_code == 409
    assert Contact.objects.get().points.count() == 1
    assert api.get(url).data["summary"]["counts"]["changed"] == 1
    assert api.post(url + "apply/", {"digest": preview["digest"]}).status_code == 409
    assert api.post(url + "apply/").status_code == 200
    assert Contact.objects.get().points.count() == 2


def test_imports_and_exports_are_for_the_agencys_admins(
    api, api_as, browser_as, agency, other_agency
):
    pk = upload(api).data["id"]
    approver, stranger = api_as(agency, "approver"), api_as(other_agency)

    assert upload(approver).status_code == 403
    assert approver.get("exports/contacts/").status_code == 403
    assert stranger.post(f"imports/{pk}/apply/").status_code == 404
    assert stranger.get(f"imports/{pk}/report/").status_code == 404
    for page in (f"{pk}/change/", f"{pk}/report/", "add/", "export/contacts/"):
        url = f"/admin/spreadsheets/import/{page}"
        assert browser_as(agency, "approver").get(url).status_code == 403
        assert browser_as(other_agency).get(url).status_code == (404 if str(pk) in page else 200)


@pytest.fixture
def all_large(monkeypatch):
    monkeypatch.setattr(uploads, "AT_ONCE_BYTES", 0)


def test_a_large_file_is_left_to_a_worker(api, all_large, browser_as, agency):
    pk = upload(api).data["id"]
    page = browser_as(agency).get(f"/admin/spreadsheets/import/{pk}/change/")
    assert "<progress" in page.text
    assert page["Refresh"] == "2"

    jobs.run_imports()
    assert api.post(f"imports/{pk}/apply/").status_code == 202
    assert not Contact.objects.exists()
    jobs.run_imports()

    assert (Import.objects.get().state, Import.objects.get().percent) == ("applied", 100)
    assert Contact.objects.count() == 1


@pytest.mark.parametrize(("deaths", "state"), [(1, "previewed"), (3, "failed")])
def test_a_dead_workers_import_is_taken_over_but_not_for_ever(api, all_large, deaths, state):
    upload(api)
    Import.objects.update(attempts=deaths, due_at=timezone.now() + uploads.LEASE)
    jobs.run_imports()
    assert Import.objects.get().state == "checking"

    with time_machine.travel(timezone.now() + uploads.LEASE * 2):
        jobs.run_imports()

    assert Import.objects.get().state == state


def test_old_files_are_forgotten(api):
    pk = upload(api).data["id"]

    with time_machine.travel(timezone.now() + uploads.KEEP_FILES * 2):
        jobs.forget_old_uploads()

    assert not Part.objects.exists()
    assert "Upload this one again" in api.post(f"imports/{pk}/apply/").data["detail"]


def test_an_oversized_upload_is_refused(api, browser_as, agency, monkeypatch):
    monkeypatch.setattr(tables, "MAX_BYTES", 10)

    for text in (LIST, LIST * 5000):
        assert "over the limit" in upload(api, text).text
        page = browser_as(agency).post(ADD, {"file": as_file(text)}, follow=True)
        assert "over the limit" in page.text
    assert not Import.objects.exists()


def test_an_admin_uploads_maps_previews_and_applies(browser_as, agency):
    admin = browser_as(agency)
    for page in ("directory/contact", "sites/facility", "sites/station"):
        assert ADD in admin.get(f"/admin/{page}/").text

    url = admin.post(ADD, {"file": as_file(LIST.replace("Cell", "Ring"))}).url
    assert "Columns not imported: Ring" in admin.get(url).text
    page = admin.post(url, {"check": "", "column_0": "name", "column_1": "sms"}, follow=True).text
    assert "was rounded by a spreadsheet" in page
    assert "<b>Ann" not in page
    assert not Contact.objects.exists()
    admin.post(url, {"apply": re.search('name="apply" value="(.+?)"', page)[1]})

    assert str(Contact.objects.get().points.get()) == "sms +18595550101"
    assert "1 added, 1 refused" in admin.get("/admin/spreadsheets/import/").text


def test_an_upload_from_another_site_is_refused(browser_as, agency):
    strict = Client(enforce_csrf_checks=True)
    strict.cookies = browser_as(agency).cookies

    assert strict.post(ADD, {"file": as_file(LIST)}).status_code == 403


@pytest.mark.parametrize("save", [xls, ods])
def test_a_zipped_workbook_is_taken_by_the_api_and_admin(api, browser_as, agency, save):
    book = zipped(
        {"Lists/list." + save.__name__: save(List=[["Name", "Cell"], ["Ann", 8595550101]])}
    )

    preview = api.post("imports/", {"file": SimpleUploadedFile("a.zip", book)}, format="multipart")
    page = browser_as(agency).post(ADD, {"file": SimpleUploadedFile("a.zip", book)}, follow=True)

    assert "sms +18595550101" in page.content.decode()
    assert api.post(f"imports/{preview.data['id']}/apply/").data["state"] == "applied"
    assert Contact.objects.get().name == "Ann"


@pytest.mark.parametrize(("size", "state"), [(3 * 2**20, "checking"), (2**25, "failed")])
def test_a_small_zip_of_a_large_file_does_not_hold_up_the_request(api, size, state):
    file = SimpleUploadedFile("a.zip", zipped({"a.csv": b"name\n" + b"a" * size}))

    assert api.post("imports/", {"file": file}, format="multipart").data["state"] == state
