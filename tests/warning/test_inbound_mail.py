"""CAD pages, and posts to the email network, as mail."""

import pytest
from anymail.inbound import AnymailInboundMessage
from hypothesis import given
from hypothesis import strategies as st

from directory.base.members import enroll
from notifications.mail.inbound import take
from notifications.mail.letters import html_to_text
from tests.support.factories import make_contact
from warning.cad.models import Incident, Source
from warning.cad.parsing import FIELDS, parse
from warning.relay.models import PostingAddress, Subscription

TABLE = "<table><tr><td>Event Code:</td><td>1HZ01</td></tr>"
TABLE += "<tr><th>Location</th><td>4 ELM ST</td></tr></table>"


def mail(to, text, sender="cad@example.org", **fields):
    take(
        AnymailInboundMessage.construct(
            from_email=sender, to=f"{to}@in.example.org", text=text, **fields
        )
    )


@pytest.mark.parametrize(
    ("text", "pattern"),
    [
        ("1HZ01;4 ELM ST;LUDLOW;Drums; two", "{nature};{address};{city};{text}"),
        ("88:CAD:1HZ01;4 ELM ST", "{number}:CAD:{nature};{address};{};{text}"),
        ("CALL: 1HZ01\r\nADDR: 4 ELM ST\r\nPRI: 1\r\nINFO: Caller's address: 9 Oak", ""),
        ("INCIDENT: 26F1\nNature: 1HZ01\nType: f\nAddress: 4 ELM ST\nZone: F2", ""),
        ("TYP: 1HZ01 LOC: DEPOT AD: 4 ELM ST XST: 1ST AVE CMT1: DRUMS UNTS: E1", ""),
        ("Status: Dispatched\nInc #: 7\nInc Type: 1HZ01\nLocation: 4 ELM ST\nCross Strs: A", ""),
        (html_to_text(TABLE), ""),
    ],
)
def test_cad_formats_are_read(text, pattern):
    fields = parse(text, pattern)
    assert (fields["nature"], fields["address"]) == ("1HZ01", "4 ELM ST")


@given(
    st.text() | st.text("CALL:ADDR ;\n1"),
    st.sampled_from(["", "{nature};{address}", "x{nature}{address}"]),
)
def test_any_text_parses_or_comes_back_empty(text, pattern):
    assert set(parse(text, pattern)) <= set(FIELDS)


def test_cad_mail_dispatches_and_what_cannot_be_parsed_is_paged_raw(kenton, phones):
    source = Source.objects.create(agency=kenton.agency, name="CAD", mode="live")
    mail(f"cad-{'0' * 32}", "CALL: 1HZ01\nADDR: 4 ELM ST")
    assert not Incident.objects.exists()

    mail(
        f"cad-{source.key}",
        "CALL: 1HZ01\nADDR: 4 ELM ST",
        headers={"Auto-Submitted": "auto-generated"},
    )
    mail(f"cad-{source.key}", "brg frr mile 471 " * 200)

    phones[kenton.duty_officer].expect_text("DISPATCH: Hazardous Materials Incident at 4 ELM ST")
    phones[kenton.duty_officer].expect_text("as it came: brg frr mile 471")


def test_an_admin_tries_a_pasted_message(kenton, browser_as):
    source = Source.objects.create(agency=kenton.agency, name="CAD", mode="live")
    page = browser_as(kenton.agency).post(f"/admin/cad/source/{source.pk}/try/", {"body": TABLE})
    assert "<td>4 ELM ST</td>" in page.text and "Page the on-call official" in page.text
    assert not Incident.objects.exists()


@pytest.fixture
def reader(agency):
    contact = make_contact(agency, kind="resident", email="reader@example.org")
    Subscription.objects.create(agency=agency, contact=contact)
    return contact


@pytest.fixture
def secret(agency):
    member = enroll(agency, "pat", "dispatcher")
    member.contact = make_contact(agency, email="pat@example.org")
    member.save()
    return f"post-{PostingAddress.objects.create(agency=agency, membership=member).key}"


def test_a_post_needs_the_secret_address_and_its_owner_and_cannot_loop(api, phones, reader, secret):
    mail(f"post-{'0' * 32}", "Forged", "pat@example.org")
    mail(secret, "Stolen", "eve@example.org")
    mail(secret, "Away", "pat@example.org", headers={"Auto-Submitted": "auto-replied"})
    phones[reader].expect_nothing()

    mail(secret, "Boil water.", "pat@example.org", subject="Water")
    api.post("subscriptions/post/", {"mode": "live", "subject": "Roads", "text": "Ice."})

    phones[reader].expect_email("Water", "Boil water.")
    phones[reader].expect_email("Roads", "Ice.")
    phones["pat@example.org"].expect_email("Subscribers who are being emailed: 1")


def test_the_secret_address_never_goes_out_in_a_post(phones, reader, secret):
    mail(secret, f"Boil water.\nTo: {secret.upper()}@x", "Pat <PAT@example.org>", subject=secret)

    letter = phones[reader].expect_email("Boil water.")

    assert secret not in f"{letter['Subject']} {letter.get_content()}".lower()


def test_a_post_that_is_dropped_as_automatic_is_on_the_log(api, reader, secret):
    mail(secret, "Boil water.", "pat@example.org", headers={"Precedence": "bulk"})

    assert "was not sent" in api.get("log/?reference=relay").json()["results"][0]["text"]


def test_a_subscriber_or_poster_with_no_email_is_refused(agency, api, browser_as):
    answer = api.post("subscriptions/", {"contact": make_contact(agency, sms="+18595550101").pk})
    poster = {"membership": enroll(agency, "sam", "dispatcher").pk}
    page = browser_as(agency).post("/admin/relay/postingaddress/add/", poster)

    assert "no email address" in str(answer.data["contact"])
    assert "needs a contact with an email address" in page.text
