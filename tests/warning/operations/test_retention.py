from datetime import timedelta

import pytest
from django.apps import apps
from django.utils import timezone

from directory.models import OptOut
from notifications.models import Notification
from tests.support.factories import make_contact
from tests.support.outbox import to
from warning.operations.retention import forget_old_records

pytestmark = pytest.mark.outbox_only
PRIVATE = ("+18595550166", "Ada Resident", "9 Elm", "my cat is inside", "caller is Bo", "Kyles")


def places_that_hold(words):
    return {
        model._meta.label
        for model in apps.get_models()
        if any(word in str(list(model._base_manager.values_list())) for word in words)
    }


@pytest.fixture
def history(kenton, phones, api_as, clock):
    resident = make_contact(
        kenton.agency,
        "Ada Resident",
        kind="resident",
        sms=PRIVATE[0],
        at=(39, -84.5),
        street="9 Elm",
    )
    body = {"mode": "live", "text": "Evacuate", "channels": ["sms"], "to": to(resident)}
    callout = api_as(kenton.agency).post("notifications/", body).json()
    phones[resident].expect_text("Evacuate").reply("my cat is inside")
    kenton.dispatch("1HZ01", at="Kyles Lane", text="Spill; caller is Bo")
    phones[kenton.duty_officer].expect_text().reply("ack")
    OptOut.objects.create(agency=kenton.agency, channel="sms", address="+18595550167")
    resident.delete()
    clock.advance(hours=2)
    return callout


def test_old_records_lose_their_people_and_a_call_out_keeps_its_counts(history, clock, settings):
    settings.RETENTION_DAYS, before = 90, places_that_hold(PRIVATE)
    assert len(before) >= 7

    clock.set(timezone.now() + timedelta(days=89))
    forget_old_records()
    assert places_that_hold(PRIVATE) == before

    clock.set(timezone.now() + timedelta(days=2))
    forget_old_records()
    forget_old_records()

    assert places_that_hold(PRIVATE) == set()
    (callout,) = Notification.objects.all()
    assert (callout.pk, callout.text, callout.counts["reached"]) == (history["id"], "Evacuate", 1)
    assert callout.events.filter(text__contains="erased after 90 days").count() == 1
    assert OptOut.objects.filter(address="+18595550167").exists()


def test_everything_is_kept_unless_the_operator_says(history, clock):
    before = places_that_hold(PRIVATE)

    clock.set(timezone.now() + timedelta(days=5000))
    forget_old_records()

    assert places_that_hold(PRIVATE) == before
