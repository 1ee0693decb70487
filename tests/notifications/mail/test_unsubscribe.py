import pytest
from django.test import Client

from directory.models import OptOut
from tests.support.factories import make_contact
from tests.support.outbox import to


@pytest.mark.parametrize(
    ("language", "button", "done"),
    [("en", "Unsubscribe", "no more email"), ("es-MX", "Cancelar", "No enviaremos")],
)
def test_one_click_stops_email_and_a_scanner_does_not(agency, desk, phones, language, button, done):
    pat = make_contact(agency, kind="resident", email="pat@example.org", language=language)
    desk.send(to=to(pat), channels=["email"])
    link = phones[pat].expect_email()["List-Unsubscribe"].strip("<> ")
    browser = Client(enforce_csrf_checks=True)

    assert button in browser.get(link).text
    assert browser.post(link[:-3] + "/").status_code == 404
    assert not OptOut.objects.exists()
    for _ in range(2):
        assert done in browser.post(link, {"List-Unsubscribe": "One-Click"}).text

    desk.send(to=to(pat), channels=["email"])
    phones[pat].expect_nothing()
