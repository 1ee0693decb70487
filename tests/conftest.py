import gc
import os
from pathlib import Path

import pytest
from django.test import Client
from rest_framework.test import APIClient

from directory.base.members import enroll, issue_token
from tests.support.factories import AgencyFactory

pytest_plugins = ["tests.support.outbox", "tests.support.kenton", "tests.support.browser"]
gc.set_threshold(50_000, 20, 20)  # As the product does.


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(config, items):
    for item in items:
        if item.path.parent.name == "scenarios":  # Each plays a whole county's plan.
            item.add_marker("slow")
    # A run on PostgreSQL leaves out the tests that use no database.
    if os.environ.get("TEST_DATABASE_URL"):
        items[:] = [item for item in items if _uses_a_database(item)]
        # And, unless paths are given, the stories: their parts each have tests that it does run.
        if config.args_source != config.ArgsSource.ARGS:
            items[:] = [item for item in items if item.path.parent.name != "scenarios"]


def pytest_collection_finish():
    gc.freeze()  # What is imported by now lasts the whole run, and need not be walked again.


def _uses_a_database(item):
    marked = item.get_closest_marker("processes") or item.get_closest_marker("django_db")
    return marked or {"db", "transactional_db", "live_server"} & set(item.fixturenames)


@pytest.fixture(scope="session")
def shared():
    """The folder of other people's samples and references, beside the checkout."""
    path = Path(__file__).parents[2] / "shared"
    if not path.is_dir():
        (pytest.fail if os.environ.get("CI") else pytest.skip)("../shared is absent")
    return path


@pytest.fixture(autouse=True)
def _own_files(settings, tmp_path):
    settings.MEDIA_ROOT = tmp_path / "files"


@pytest.fixture
def agency(db):
    return AgencyFactory(slug="river")


@pytest.fixture
def other_agency(db):
    return AgencyFactory(slug="hill", name="Hill County")


@pytest.fixture
def api_as(db):
    """api_as(agency, role) is an API client whose paths start after /api/v1/."""

    class Api(APIClient):
        def generic(self, method, path, *args, **kwargs):
            whole = path if path.startswith(("/", "http")) else f"/api/v1/{path}"
            return super().generic(method, whole, *args, **kwargs)

    def make(agency, role="admin", username=None):
        token = issue_token(agency, username or f"{agency.slug}-{role}", role)
        return Api(headers={"Authorization": f"Bearer {token}"})

    return make


@pytest.fixture
def api(agency, api_as):
    return api_as(agency)


@pytest.fixture
def browser_as(db):
    """browser_as(agency, role) is a signed-in Django test client."""

    def make(agency, role="admin", username=None):
        client = Client()
        client.force_login(enroll(agency, username or f"{agency.slug}-{role}", role).user)
        return client

    return make
