"""What one role or agency must not learn of another, or do to it."""

import io

import pytest
import time_machine
from django.contrib import admin
from django.contrib.auth.models import User
from django.core.cache.backends.locmem import LocMemCache
from django.core.management import CommandError, call_command
from django.test import Client
from django.utils import timezone

from directory.base.members import enroll
from directory.base.rest import throttle
from directory.models import Membership
from notifications.models import Policy
from warning.procedures.models import Procedure

SAM = {"username": "sam", "password": "a long pass phrase"}


def test_history_keeps_apart_rows_of_two_kinds_that_share_an_id(agency, other_agency, browser_as):
    Policy.objects.create(pk=7, agency=agency, slug="ours", name="Ours")
    theirs = Procedure.objects.create(pk=7, agency=other_agency, slug="p", trigger="incident")
    theirs.steps.create(name="Their step")

    ours = browser_as(agency).get("/admin/notifications/policy/7/history/")

    assert "Ours" in ours.text and "Their step" not in ours.text
    assert (
        "Their step" in browser_as(other_agency).get("/admin/procedures/procedure/7/history/").text
    )


@pytest.mark.parametrize(
    ("page", "status"),
    [
        ("oncall/calendar/?url__startswith=https", 400),
        ("oncall/shift/?calendar__url__startswith=https", 400),
        ("bridge/network/?digest__startswith=p", 400),
        ("directory/contact/?kind__exact=staff&invented__exact=1&groups__id__exact=1", 200),
    ],
)
def test_a_list_cannot_be_filtered_to_spell_out_a_hidden_column(agency, browser_as, page, status):
    assert browser_as(agency, "viewer").get(f"/admin/{page}").status_code == status


def test_no_admin_form_or_picker_offers_another_agencys_rows(agency, other_agency, browser_as):
    enroll(other_agency, "their-user", "admin")
    browser = browser_as(agency)
    request, seen = browser.get("/admin/").wsgi_request, 0
    for page in admin.site._registry.values():
        if page.model is User or not page.has_add_permission(request):
            continue
        inlines = [one.get_formset(request).form for one in page.get_inline_instances(request)]
        # An import's form is its own, and has no relations.
        for form in [page.get_form(request)] * (page.opts.model_name != "import") + inlines:
            for name, field in form.base_fields.items():
                if hasattr(field, "queryset"):
                    seen += 1
                    assert f'"agency_id" = {agency.pk}' in str(field.queryset.query), (page, name)
    assert seen > 20
    users = {"app_label": "directory", "model_name": "membership", "field_name": "user"}
    assert browser.get("/admin/autocomplete/", users).status_code == 403
    assert browser.get("/admin/auth/user/").status_code == 403


def test_an_admin_cannot_set_a_superusers_password(agency, browser_as):
    User.objects.create_superuser("sam")
    url = f"/admin/directory/membership/{enroll(agency, 'sam', 'viewer').pk}/change/"

    assert "works elsewhere" in browser_as(agency).post(url, SAM | {"role": "viewer"}).text


def test_a_name_that_one_agency_holds_is_not_let_into_another_by_mistake(
    agency, other_agency, browser_as
):
    browser_as(agency).post("/admin/directory/membership/add/", SAM | {"role": "viewer"})
    command = ("create_token", "sam", "--agency", "hill", "--role", "admin")

    with pytest.raises(CommandError, match="already signs in to"):
        call_command(*command)
    assert not other_agency.membership_set.exists()

    call_command(*command, "--same-person", stdout=io.StringIO())
    call_command(*command, stdout=io.StringIO())
    assert other_agency.membership_set.get().role == "admin"


def test_a_removed_users_password_does_not_wait_for_the_next_agency(agency, browser_as):
    browser = browser_as(agency)
    browser.post("/admin/directory/membership/add/", SAM | {"role": "viewer"})
    chosen = {"_selected_action": Membership.objects.get(user__username="sam").pk}

    browser.post("/admin/directory/membership/", chosen | {"action": "delete_selected", "post": 1})

    assert not Membership.objects.filter(user__username="sam").exists()
    assert Client().post("/admin/login/", SAM).status_code == 200


def test_one_agency_cannot_spend_a_shared_users_requests(
    agency, other_agency, api_as, settings, monkeypatch
):
    settings.API_REQUESTS_PER_MINUTE = 1
    monkeypatch.setattr(throttle, "cache", LocMemCache("boundaries", {}))
    ours, theirs = (api_as(one, "viewer", "sam") for one in (agency, other_agency))

    with time_machine.travel(timezone.now(), tick=False):
        statuses = [api.get("groups/").status_code for api in (ours, ours, theirs)]

    assert statuses == [200, 429, 200]
