import pytest

from directory.oncall.models import Schedule
from tests.support.factories import make_contact


@pytest.fixture
def duty(agency):
    return Schedule.objects.create(agency=agency, slug="duty", name="Duty rota")


@pytest.fixture
def ann(agency):
    return make_contact(agency, "Ann Lee", sms="+18595550101", email="ann@example.org")


@pytest.fixture
def bob(agency):
    return make_contact(agency, "Bob O'Neil")


@pytest.fixture
def cy(agency):
    return make_contact(agency, "Cy Núñez")
