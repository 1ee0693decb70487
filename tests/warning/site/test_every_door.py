"""Every API route and admin page, for every role and for a second agency."""

import re

import pytest
from django.apps import apps
from django.contrib import admin
from django.urls import reverse
from rest_framework.test import APIClient

from directory.models import Role
from tests.support.alerts import feature
from tests.support.doors import api_routes
from tests.support.kenton import Plan

pytestmark = [pytest.mark.outbox_only, pytest.mark.slow]
# Words from the plans' rows. None may show to another agency.
THEIRS = re.compile("Kenton|kenton|KCHSEM|Camco|WIMT|ALLECO|KCBY|Take cover now\\.<|Kyles")


@pytest.fixture
def plans(kenton, api_as, clock):
    kenton.dispatch("1HZ01", at="Kyles Lane")
    kenton.alert(feature())
    return [kenton, Plan("lima", api_as, clock), Plan("oregon", api_as, clock)]


def words_of(response):
    return (
        b"".join(response.streaming_content) if response.streaming else response.content
    ).decode(errors="replace")


def test_every_api_route_needs_a_token_and_its_role(agency, api_as):
    routes, clients = list(api_routes()), {role: api_as(agency, role) for role in Role.values[:-1]}
    assert len(routes) > 150
    for path, method, view in routes:
        assert getattr(APIClient(), method)(path).status_code == 401, path
        name = "read_role" if method == "get" else "write_role"
        needed = view.initkwargs.get(name, getattr(view.cls, name))
        # A station's own user may log its relays and tests.
        assert method == "get" or needed != Role.VIEWER or re.search("/relay/|eas-tests", path), (
            path
        )
        for role in Role.values[: Role.values.index(needed)]:
            assert getattr(clients[role], method)(path).status_code == 403, (role, path)


def test_no_api_route_shows_or_changes_another_agency(plans, other_agency, api_as):
    stranger = api_as(other_agency)
    for path, method, view in list(api_routes()):
        response = getattr(stranger, method)(path)
        assert response.status_code < 500, path
        assert not THEIRS.search(words_of(response)), path
        if view.initkwargs["detail"] and "hill" not in path and "tokens/" not in path:
            assert response.status_code in (400, 404), (method, path)


def admin_pages():
    for model in apps.get_models():
        if admin.site.is_registered(model) and model._meta.app_label != "auth":
            name, row = (
                f"admin:{model._meta.app_label}_{model._meta.model_name}",
                model.objects.first(),
            )
            yield reverse(f"{name}_changelist"), "list"
            yield reverse(f"{name}_add"), "add"
            for action in ("change", "history", "delete") if row else ():
                yield reverse(f"{name}_{action}", args=[row.pk]), action


def test_every_admin_page_for_every_role_and_another_agency(
    plans, other_agency, browser_as, client
):
    pages, stranger = list(admin_pages()), browser_as(other_agency)
    browsers = {role: browser_as(plans[0].agency, role) for role in Role.values}
    assert len(pages) > 120
    for path, action in pages:
        assert "/admin/login/" in client.get(path)["Location"], path
        assert browsers["admin"].get(path).status_code < 500, path
        seen = stranger.get(path)
        assert seen.status_code < 500 and not THEIRS.search(seen.text), path
        if action in ("add", "change", "delete"):
            assert browsers["viewer"].post(path).status_code in (302, 403), path
        if action == "add" and not re.search("override|dictation|recording|stationtest", path):
            for role in ("dispatcher", "approver"):
                assert browsers[role].get(path).status_code == 403, (role, path)
