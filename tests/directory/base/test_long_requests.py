"""Requests that take long do so outside any transaction, which on SQLite a page would wait for."""

import pytest
import time_machine
from django.db import connection
from django.utils import timezone

from directory.base.admin.scoped import AgencyAdmin
from directory.base.rest.idempotency import ABANDONED
from directory.models import Contact, Group, IdempotencyKey
from directory.spreadsheets.models import Import
from directory.spreadsheets.planning.plan import Plan
from tests.directory.spreadsheets.test_uploads import LIST, as_file
from tests.support.factories import make_contact


def upload(api, text=LIST):
    headers = {"Idempotency-Key": "one"}
    return api.post("imports/", {"file": as_file(text)}, format="multipart", headers=headers)


def watch(monkeypatch, owner, name, look):
    seen, real = [], getattr(owner, name)
    monkeypatch.setattr(owner, name, lambda *a, **k: seen.append(look()) or real(*a, **k))
    return seen


@pytest.mark.django_db(transaction=True)
def test_a_key_holds_no_lock_through_an_import_and_still_makes_it_once(api, monkeypatch):
    seen = watch(
        monkeypatch, Plan, "work_out", lambda: (connection.in_atomic_block, upload(api).status_code)
    )

    first, again = upload(api), upload(api)

    assert seen == [(False, 409)]
    assert (first.status_code, again.status_code) == (201, 200)
    assert first.data["id"] == again.data["id"] == Import.objects.get().pk


def test_a_key_is_free_again_after_a_refusal_or_a_crash(api):
    assert upload(api, "").status_code == 400
    assert upload(api).status_code == 201

    IdempotencyKey.objects.update(answer="")
    with time_machine.travel(timezone.now() + ABANDONED * 2):
        assert upload(api).status_code == 201


@pytest.mark.django_db(transaction=True)
def test_admin_reads_without_a_lock_and_deletes_a_group_but_not_its_members(
    agency, browser_as, monkeypatch
):
    make_contact(agency, "Ann", groups=["fire"])
    admin, url = browser_as(agency), f"/admin/directory/group/{Group.objects.get().pk}/"
    seen = watch(monkeypatch, AgencyAdmin, "get_object", lambda: connection.in_atomic_block)

    admin.get(url + "change/")
    admin.post(url + "delete/", {"post": "yes"})

    assert seen == [False, False]
    assert (Group.objects.count(), Contact.objects.filter(name="Ann").count()) == (0, 1)
