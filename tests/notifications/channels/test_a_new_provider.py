"""A provider that the product has never heard of works by registering alone."""

import pytest
from django.test import RequestFactory

from directory.models import Point
from notifications.channels.errors import RULES, Rule
from notifications.channels.provider import PROVIDERS, Limits, PhoneProvider, Route, register
from notifications.channels.reports import Outcome, Report
from notifications.webhooks.providers import urls_of
from tests.support.factories import make_contact

pytestmark = pytest.mark.outbox_only


class Pigeon(PhoneProvider):
    name, title, channels, needs = "pigeon", "Pigeons", ("sms",), "PIGEON_LOFT"
    rules = {"no-loft": Rule("there is no loft at that address", problem="invalid")}

    def __init__(self):
        self.carried = []

    def routes(self, channel, lane):
        return [Route(channel, 0, "+18005550199", 100)]

    def limits(self):
        return Limits(requests=5)

    async def send(self, job):
        self.carried.append(job)
        return job.report(Outcome.ACCEPTED, f"bird-{job.delivery_id}")

    def is_signed(self, request):
        return request.headers.get("X-Band") == "ours"

    def read_receipt(self, request, delivery_id):
        return Report(delivery_id, Outcome.FAILED, error=request.POST["fate"])


@pytest.fixture
def pigeon():
    register(Pigeon)
    yield PROVIDERS["pigeon"]
    del PROVIDERS["pigeon"], RULES["no-loft"]


def test_it_takes_over_from_a_failing_provider_and_its_receipts_count(
    agency, desk, sandbox, pigeon
):
    officer = make_contact(agency, sms="+18595550101")
    sandbox.carrier.fail_next(1, status=401)
    page = desk.page(officer)
    assert page.state == "active"
    [job] = pigeon.carried
    assert (job.address, "Hazmat" in job.body, job.route.slot) == ("+18595550101", True, 0)

    [receipt] = [url for url in urls_of(pigeon) if "hooks/pigeon/status/" in str(url.pattern)]
    for band, status in (("theirs", 403), ("ours", 204)):
        request = RequestFactory().post("/", {"fate": "no-loft"}, headers={"X-Band": band})
        assert receipt.callback(request, lane="page", pk=job.delivery_id).status_code == status

    assert "there is no loft at that address" in page.timeline
    assert Point.objects.get().problem == "invalid"
