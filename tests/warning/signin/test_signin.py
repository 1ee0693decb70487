import base64
import re
from datetime import timedelta

import pytest
import time_machine
from django.core.management import call_command
from django.test import Client
from django.utils import timezone
from django_otp.oath import totp

from directory.base.members import enroll

LOGIN = {"username": "pat", "password": "a long pass phrase"}


@pytest.fixture(autouse=True)
def pat(agency):
    user = enroll(agency, "pat", "dispatcher").user
    user.set_password(LOGIN["password"])
    user.save()
    return user


def sign_in(address="127.0.0.1", headers=None, **fields):
    return (
        Client(REMOTE_ADDR=address, headers=headers)
        .post("/admin/login/", LOGIN | fields)
        .status_code
    )


def test_guessing_locks_out_that_client_alone_and_for_a_while():
    for n in range(5):
        sign_in(password="wrong", headers={"X-Forwarded-For": f"192.0.2.{n}"})

    assert sign_in() == 429
    assert sign_in("127.0.0.2") == 302
    with time_machine.travel(timezone.now() + timedelta(minutes=11)):
        assert sign_in() == 302


def test_behind_a_proxy_only_its_own_word_names_the_client(settings):
    settings.TRUSTED_PROXIES = 1
    for n in range(5):
        sign_in(password="wrong", headers={"X-Forwarded-For": f"192.0.2.{n}, 198.51.100.1"})

    assert sign_in(headers={"X-Forwarded-For": "198.51.100.1"}) == 429
    assert sign_in(headers={"X-Forwarded-For": "198.51.100.2"}) == 302


@pytest.fixture
def key(pat):
    browser = Client()
    browser.force_login(pat)
    key = base64.b32decode(
        re.search(r"<code>(.*)</code>", browser.get("/account/two-step/").text)[1]
    )
    assert sign_in() == 302
    browser.post("/account/two-step/", {"code": f"{totp(key, drift=-1):06}"})
    assert "<code>" not in browser.get("/account/two-step/").text
    return key


def test_with_a_second_step_the_password_is_not_enough_and_a_code_works_once(key):
    code = f"{totp(key):06}"
    assert [sign_in(), sign_in(code=code), sign_in(code=code)] == [200, 302, 200]


def test_wrong_codes_count_as_guesses_and_the_operator_can_unlock(key):
    for _ in range(5):
        sign_in(code="1")
    assert sign_in(code=f"{totp(key):06}") == 429

    call_command("unlock", "pat", "--lost-phone")

    assert sign_in() == 302
