from datetime import datetime

import pytest

from notifications.sandbox.sirens import Controller
from tests.support.kenton import Plan
from tests.support.outbox import new_sandbox
from warning.sirens.models import SirenSystem


@pytest.fixture
def friday(clock):
    """No siren test falls on it."""
    clock.set(datetime.fromisoformat("2030-03-01T09:00:00-05:00"))


@pytest.fixture
def controller(db):
    """Ask for it after the plan."""
    controller = Controller("secret", list(range(1, 37)))
    with new_sandbox(extra_routes=controller.routes()) as host:
        SirenSystem.objects.update(controller_url=host.url + controller.path, secret="secret")
        yield controller


@pytest.fixture
def fort_smith(api_as, clock):
    return Plan("fort-smith", api_as, clock)
