import pytest

from directory.base.groups import groups_named
from notifications.bridge.activation.credentials import set_code_word, set_pin
from notifications.bridge.models import Network
from tests.support.bridges import Activation
from tests.support.factories import make_contact, new_number


def partner(agency, name, group):
    number = new_number()
    email = f"{name.lower()}@example.org"
    return make_contact(
        agency, name, groups=[group], kind="partner", sms=number, voice=number, email=email
    )


@pytest.fixture
def network(agency):
    members, officials, wires = (
        groups_named(agency, [slug])[0] for slug in ("stations", "officials", "wires")
    )
    network = Network.objects.create(
        agency=agency,
        slug="coast",
        name="Coast Network",
        members=members,
        officials=officials,
        wire_services=wires,
        script="At the request of {authority}, here is {official} with the {agency}.",
    )
    set_code_word(network, "Blue Heron")
    return network


@pytest.fixture
def official(agency, network):
    contact = make_contact(
        agency, "Forecaster", groups=["officials"], organization="Weather Office"
    )
    set_pin(contact, "480913")
    return contact


@pytest.fixture
def stations(agency, network):
    return [partner(agency, name, "stations") for name in ("KAAA", "KBBB", "KCCC")]


@pytest.fixture
def wire(agency, network):
    return partner(agency, "Newswire", "wires")


@pytest.fixture
def body(official):
    fields = {"mode": "live", "network": "coast", "code_word": "Blue Heron"}
    return fields | {"official": official.pk, "text": "Leave the beach."}


@pytest.fixture
def activate(desk, clock, phones, body, stations):
    def activate(**changes):
        return Activation.requested(desk.api, clock, phones, body | changes)

    return activate
