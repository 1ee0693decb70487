import io
import sys

import pytest
from django.core.management import CommandError, call_command
from rest_framework.test import APIClient

from directory.models import Contact, Membership, Token
from tests.support.factories import make_contact


def run(*args):
    out = io.StringIO()
    call_command(*args, stdout=out)
    return out.getvalue()


def test_a_token_is_printed_alone_stored_hashed_and_can_be_revoked(db):
    run("create_agency", "lake", "--time-zone", "America/Chicago")
    secret = run("create_token", "pat", "--agency", "lake", "--role", "admin").strip()
    client = APIClient(headers={"Authorization": f"Bearer {secret}"})

    assert secret not in str(Token.objects.values().get())
    assert client.delete(f"/api/v1/tokens/{Token.objects.get().pk}/").status_code == 204
    assert client.get("/api/v1/contacts/").status_code == 401


def test_commands_name_what_is_wrong(db):
    with pytest.raises(CommandError, match="not a time zone"):
        run("create_agency", "lake", "--time-zone", "Eastern")
    with pytest.raises(CommandError, match="no agency “lake”"):
        run("create_token", "pat", "--agency", "lake", "--role", "admin")


def test_a_token_has_its_own_role_and_never_more_than_its_user(agency, api_as):
    viewer, admin = api_as(agency, "viewer", "pat"), api_as(agency, "admin", "pat")
    assert viewer.post("contacts/", {"name": "A"}).status_code == 403
    assert admin.post("contacts/", {"name": "A"}).status_code == 201

    Membership.objects.update(role="dispatcher")

    assert admin.post("contacts/", {"name": "B"}).status_code == 403


def test_nobody_sees_across_agencies(api, other_agency):
    theirs = make_contact(other_agency, groups=["theirs"])

    assert api.get("contacts/").json() == {"results": [], "next": None}
    assert api.get(f"contacts/{theirs.pk}/").status_code == 404
    assert api.patch("agencies/river/", {"fallback_group": "theirs"}).status_code == 400
    assert api.get("agencies/hill/").status_code == 404


def test_a_repeated_key_gives_the_first_answer_and_creates_nothing(api, other_agency, api_as):
    key = {"Idempotency-Key": "abc"}
    assert api.post("contacts/", {"name": ""}, headers=key).status_code == 400

    first = api.post("contacts/", {"name": "A"}, headers=key)
    again = api.post("contacts/", {"name": "A"}, headers=key)

    assert (first.status_code, again.status_code) == (201, 200)
    assert first.json() == again.json()
    assert api.post("contacts/", {"name": "B"}, headers=key).status_code == 409
    assert Contact.objects.count() == 1
    assert api_as(other_agency).post("contacts/", {"name": "A"}, headers=key).status_code == 201


@pytest.mark.parametrize(
    ("body", "status"),
    [
        (b'{"name": "\\u0000"}', 400),
        (b'{"name": "\\ud83d"}', 400),
        (b'{"name": "\\ud83d\\udc4d \\\\u0000"}', 201),
        (b'\xef\xbb\xbf{"name": "Saved in Notepad"}', 201),
        (b"[" * 100_000, 400),
        (b"[]", 400),
        (b" " * (10 * 2**20 + 1), 413),
    ],
    ids=["nul", "half a pair", "whole pair", "bom", "deep", "list", "huge"],
)
def test_odd_bodies_get_a_clear_answer(api, body, status):
    assert api.post("contacts/", body, content_type="application/json").status_code == status


def test_tests_cannot_reach_other_hosts():
    # The audit event alone: no socket is opened.
    with pytest.raises(PermissionError, match="loopback only"):
        sys.audit("socket.getaddrinfo", "example.org", 443, 0, 0, 0)
