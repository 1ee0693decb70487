import re
from datetime import timedelta

from django.utils import timezone

from notifications.content.links import link
from notifications.models import Delivery
from tests.support.eas import decoded
from tests.support.factories import make_contact
from warning.eas.delivery import lines
from warning.eas.models import Line, Message


def audio_link(lima, part=lines.WHOLE):
    return link(part, Delivery.objects.get(address=lima.wimt.number).pk)


def test_tone_audio_is_served_only_while_its_call_is_up(lima, client):
    lima.wimt.line.behave(calls="ring")
    lima.send()
    call, url = lima.wimt.line.expect_call(), audio_link(lima)
    ringing = client.get(url)
    call.answer()
    during, mistyped = client.get(url), client.get(url[:-3] + "/")
    words_only = link(lines.WHOLE, Delivery.objects.exclude(address=lima.wimt.number).first().pk)
    lima.clock.advance(minutes=1)

    assert (during.status_code, "no-store" in during["Cache-Control"]) == (200, True)
    for response in (ringing, mistyped, client.get(words_only), client.get(url)):
        assert response.status_code == 404


def test_a_message_cancelled_during_its_call_still_gets_its_end_code(lima, client):
    lima.wimt.line.behave(calls="ring")
    message = lima.send()
    lima.wimt.line.expect_call().answer()

    message.post("cancel", reason="Wrong county.")

    assert client.get(audio_link(lima, lines.START)).status_code == 404
    assert decoded(client.get(audio_link(lima, lines.END)).content) == ["NNNN"]
    lima.wimt.staff.expect_text("CANCELLED", "Do not air it. Wrong county.")
    lima.wert.staff.expect_text("CANCELLED")


def test_a_cancel_withdraws_all_that_is_still_queued(lima):
    lima.send().post("cancel")
    lima.clock.advance(minutes=30)

    for phone in (lima.wimt.line, lima.wimt.staff, lima.wkxa.line, lima.wert.staff):
        phone.expect_nothing()


def test_a_number_that_turns_out_to_be_a_persons_is_not_played_tones(lima):
    lima.wimt.line.behave(calls="ring")
    lima.send()
    call = lima.wimt.line.expect_call()
    make_contact(lima.agency, "Night engineer", voice=lima.wimt.number)

    assert call.answer().played == []
    assert "eas-line-shared" in [finding["code"] for finding in lima.findings()]


def test_the_equipments_access_code_is_keyed(lima):
    Line.objects.update(digits="1234#")
    lima.send()

    assert lima.wimt.line.expect_call().params["SendDigits"] == "WW1234#"


def test_a_primary_with_no_line_is_asked_in_words_to_originate_it(lima):
    Line.objects.all().delete()
    message = lima.send()

    lima.wimt.staff.expect_email(message.header)
    lima.wimt.staff.expect_text("on your own encoder").reply("aired")

    assert message.state == "aired"


def test_a_refusal_or_a_yes_taken_back_turns_to_the_other_primary_at_once(lima):
    message = lima.send()
    text = lima.wimt.staff.expect_text("Air it now")
    text.reply(f"ACK {text.code}")
    assert message.state == "aired"

    text.reply(f"NO {text.code}")

    assert message.state == "delivering"
    lima.wkxa.line.expect_call()


def test_an_answer_short_of_aired_does_not_stop_the_turn_to_the_other_primary(lima):
    lima.send()
    lima.wimt.staff.expect_text("Air it now").reply("monitoring")
    lima.wimt.staff.expect_text("has not yet aired it")

    lima.clock.advance(minutes=5)

    lima.wkxa.line.expect_call()


def test_delivery_goes_on_after_the_service_was_down_past_the_deadline(lima):
    lima.send()
    lima.clock.set(timezone.now() + timedelta(minutes=20))
    lima.clock.advance(seconds=5)

    assert decoded(lima.wkxa.line.expect_call().played[0])[1] == "NNNN"


def test_an_expired_message_is_played_to_nobody(lima):
    message = lima.send(valid_minutes=15)
    lima.clock.set(timezone.now() + timedelta(minutes=20))

    assert message.state == "undelivered"
    lima.wimt.line.expect_no_call()
    lima.wkxa.line.expect_no_call()


def test_a_second_try_calls_the_fixed_line(lima):
    for station in (lima.wimt, lima.wkxa):
        station.line.behave(calls="busy")
    message = lima.send()
    lima.clock.advance(seconds=30)
    assert message.state == "undelivered"
    lima.wimt.line.behave(calls="answer")

    assert message.post("retry").data["state"] == "delivering"

    lima.clock.advance(seconds=5)
    assert [bool(call.played) for call in lima.wimt.line.lines[0].calls] == [False, False, True]


def test_stations_confirm_by_key_and_by_link(lima, client):
    message = lima.send()
    lima.wimt.staff.expect_call().answer().press("1")
    url = re.search(r"http\S+/answer/\S+", lima.wert.staff.expect_email("Relay it").get_content())[
        0
    ]
    assert b"We have aired it" in client.get(url).content
    client.post(url, {"answer": "acknowledged"})

    assert (message.statuses["wimt-fm"], message.statuses["wert-am"]) == ("aired", "aired")


def test_stations_that_share_a_phone_confirm_together(lima):
    shared = lima.wert.contact.points.get(channel="sms").address
    lima.wktn.contact.points.filter(channel="sms").update(address=shared)
    message = lima.send()

    lima.wert.staff.expect_text("Relay it").reply("AIRED")

    assert (message.statuses["wert-am"], message.statuses["wktn-fm"]) == ("aired", "aired")


def test_an_optional_code_is_not_chased(lima):
    message = lima.send(event="WSA")
    message.post("relay", station="wimt-fm")
    lima.clock.advance(minutes=20)

    lima.wert.staff.expect_text("if you carry this code")
    lima.wert.staff.expect_no_call()
    assert (message.statuses["wert-am"], lima.waiting()) == ("optional", [])


def test_a_request_that_nobody_answers_is_loud_and_expires_unsent(lima):
    message = lima.send(lima.api_as(lima.agency, "dispatcher"), valid_minutes=15)
    lima.clock.advance(minutes=16)

    lima.committee.expect_text("UNANSWERED")
    assert (message.state, message.post("approve").status_code) == ("expired", 409)
    lima.wimt.line.expect_no_call()


def test_an_update_approved_after_its_original_was_cancelled_is_not_sent(lima):
    first = lima.send()
    first.post("update", lima.api_as(lima.agency, "dispatcher"), text="It is spreading.")
    first.post("cancel")
    text = lima.notifier.expect_text("It is spreading.")

    text.reply(f"ACK {text.code}")

    assert first.state == "cancelled"
    assert Message.objects.get(replaces=first.id).state == "expired"
    lima.wimt.line.expect_no_call()


def test_only_a_plain_word_that_it_aired_is_logged_as_aired(lima):
    message = lima.send()
    text = lima.wimt.staff.expect_text("Air it now")
    promises = [f"ACK {text.code} will do", "ok, will be aired shortly", f"Liked “{text.body}”"]
    for words in ["ok", "👍", f"ok {text.code}", *promises]:
        text.reply(words)
        lima.wimt.staff.expect_text("has not yet aired it", f"Reply AIRED {text.code}")
    assert message.state == "delivering"

    text.reply("aired")

    assert message.state == "aired"


def test_a_station_that_only_says_ok_is_still_chased(lima):
    message = lima.send()
    message.post("relay", station="wimt-fm")
    lima.wktn.staff.expect_text("Relay it").reply("aired")
    lima.clock.set(timezone.now() + timedelta(minutes=10))
    lima.wert.staff.expect_text("Relay it").reply("ok")

    lima.clock.set(timezone.now() + timedelta(minutes=6))
    lima.clock.advance(seconds=2)

    lima.wert.staff.expect_call()
    assert (message.statuses["wert-am"], message.statuses["wktn-fm"]) == ("late", "aired")


def test_a_notifier_who_is_on_the_way_has_neither_approved_nor_refused(lima, client):
    message = lima.send(lima.api_as(lima.agency, "dispatcher"))
    text = lima.notifier.expect_text("asks")

    text.reply(f"{text.code} on my way")
    url = re.search(r"http\S+/answer/\S+", lima.notifier.expect_email("asks").get_content())[0]
    client.post(url, {"answer": "responding"})
    assert message.state == "awaiting_approval"

    text.reply(f"ACK {text.code}")
    assert message.state == "delivering"
