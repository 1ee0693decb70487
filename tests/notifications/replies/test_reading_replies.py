import re
import secrets

import pytest
from django.utils import timezone
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from notifications.content.wording import PHRASES
from notifications.flow.codes import reserve_code
from notifications.replies import reading

PAGE = "Hazmat spill, no injuries\nReply ACK 4821, or NO 4821 if you can't take it."


def read(text):
    return reading.read(text, sender="Pat Lee", message="Hazmat spill, I-75 at Kyles Lane")


YES = ("acknowledged", "responding", "monitoring")
CASES = {
    "acknowledged": [
        "ACK", "ack.", " Ack 4821!! ", "ack4821", "ACK #4821", "4821", "acked", "acknowledge",
        "aknowledged", "ok", "OK thanks", "Okay, got it", "k", "kk", "y", "yes", "Yessir", "yep",
        "copy that", "Roger", "10-4", "10 4", "104", "wilco", "affirmative", "received", "will do",
        "I'll take it", "no problem", "👍", "👍🏽", "1", "Sí", "recibido", "ＡＣＫ", "ack 4821 thx",
        "Ack. What's the wind doing?", "ack, will call you later", "this is Lee ack",
        "Got it - Lee", "Page received", "I can take it", "ok will stop by the EOC", "👍 thanks",
        "Kyles Lane ack 4821", "10-4 good buddy", "k thx", "sure thing", "OK -Sent from my iPhone",
        "ACK 4821 will do", "1202 will take it", "um yeah ok",
        "ack 4821, no injuries", "sorry was asleep ack 4821", "4821 1", "1 4821",
        f"Liked “{PAGE}”", f'Loved "{PAGE}"', f"\u200a👍\u200a to “\u200a{PAGE}\u200a”",
        f"Reacted 👍🏻 to “{PAGE}”", f"Le gustó “{PAGE}”",
    ],
    "responding": [
        "responding", "ACK 4821 responding", "en route", "enroute ETA 1030", "omw", "On my way!",
        "10-76", "no worries, heading there now", "ok be there in 10", "we are responding",
        "On my way, what's the address?", "driving there now, eta 5", "omw can't talk", "ETA: 10",
        "en route, will call you later", "Lee responding", "Medic 12 en route", "coming now",
        "got the page, heading in", "yes I will respond", "3", "4821 3", "Ten minutes",
    ],
    "monitoring": ["monitoring", "Aware, will monitor", "ack 4821 monitor", "4"],
    "declined": [
        "no", "NO 4821", "No.", "nope", "N", "can't", "Sorry, can’t make it", "cannot respond",
        "not responding", "negative", "decline 4821", "unavailable", "ok but I can't go",
        "out of town", "10-7", "no can do", "👎", "2", "4821 no",
        "no puedo", "not on call", "do not approve", "undo ack", "un-ack", "Nooo",
        "Tell Bob to respond", "Jim's got it", "Estoy ocupado y lejos", "yeah I'm off today",
        "too far to respond", "wouldnt be able to respond", "ok, try Jim", "noy responding",
        "ok 1203 will take it",
        f"Disliked “{PAGE}”", f"👎 to “{PAGE}”",
    ],
    "automatic": [
        "I'm driving with Focus turned on. I'll see your message when I get where I'm going.",
        '(I’m not receiving notifications. If this is urgent, reply "urgent".)',
        "I'm driving with Do Not Disturb While Driving turned on.",
        "Auto-reply: received, ok", "Sorry, I can't talk right now.", "Out of office until Monday",
        "I'm driving - Sent from My Car", "[Auto-Reply] I'm driving right now", PAGE,
        "Thanks, your message was received. I will get back to you shortly.",
        "Message received. This mailbox is unmonitored", "Your message has been received",
        "Thanks for contacting Acme. A team member will respond during business hours",
        "Msg received. Msg&data rates may apply. Reply STOP to opt out",
    ],
    "unclear": [
        "", "?", "ok?", "not ok", "don't ack", "who is responding?", "Bob is responding", "maybe",
        "yes if Bob is out", "not sure", "not responding, will monitor", "I never got it",
        "back at the track", "call me", "I'm driving",
        "Are you ok", "ok is this a drill", "please confirm address", "Did Bob ack", "need eta",
        "anyone responding", "Bob's responding", "Bob responding", "9", "y tho",
        "make sure Bob knows", "Yes, who's this?", "K9 unit needed", "5k",
        "Responding to Kyles Lane?", "Northbound or southbound?", "ok but", "awake", "ok 10-9",
        "on my way to the gym", "en route, eta 6 hours", "Units are en route",
        "I'm heading to bed", "Coming home late, pick up milk", "ok？",
        "oops ack by accident", "ack 4821 unless Bob has it", "will respond in the morning",
        "wasnt aware", "was this approved",
        "4821 hold off ok", "yes cancel it 4821", "will be aired at 5", "ok 🤣",
        "A aimé « Spill. Responding units stage at the mall »",
        f"Questioned “{PAGE}”", f"Laughed at “{PAGE}”", f"Removed a like from “{PAGE}”",
        f"Removed 👍 from “{PAGE}”",
    ],
    "opt-out": ["STOP", "stop.", "Cancel", "END", "quit", "opt out", "please stop texting me"],
    "opt-in": ["START", "unstop"],
    "help": ["HELP", "info"],
}  # fmt: skip


@pytest.mark.parametrize("meaning", CASES)
def test_replies_are_read_as_tired_people_mean_them(meaning):
    misread = {text: read(text).meaning for text in CASES[meaning] if read(text).meaning != meaning}
    assert misread == {}


@pytest.mark.parametrize("text", ["ack 4821", "4821 ok", "no4821", f"Liked “{PAGE}”"])
def test_the_code_is_found(text):
    assert read(text).numbers == ("4821",)


@pytest.mark.parametrize("text", ["responding eta 1030", "10-4", "ok 15 min", "104"])
def test_other_numbers_are_not_taken_for_a_code(text):
    assert not read(text).names_a_page


seeded = settings(derandomize=True, deadline=None, max_examples=150, phases=[Phase.generate])
typed_yeses = st.sampled_from(
    [text for meaning in YES for text in CASES[meaning] if PAGE not in text]
)


@seeded
@given(
    st.sampled_from(["not", "can't", "won't", "never", "don't", "cannot", "no,"]),
    typed_yeses,
)
def test_a_negation_never_acknowledges(negation, yes):
    assert read(f"{negation} {yes}").meaning not in YES


@seeded
@given(typed_yeses, st.sampled_from([no for no in CASES["declined"] if no != "2"]))
def test_a_yes_followed_by_a_refusal_never_acknowledges(yes, no):
    assert read(f"{yes}. {no}").meaning not in YES


@seeded
@given(
    typed_yeses,
    st.sampled_from([str.upper, str.lower, str.title]),
    st.text(" \n\u200b", max_size=3),
    st.text(" .!\n", max_size=3),
)
def test_case_and_stray_marks_do_not_change_a_yes(yes, case, before, after):
    assert read(before + case(yes) + after).meaning == read(yes).meaning


@seeded
@given(st.sampled_from(["Questioned", "Laughed at", "Removed a like from"]), typed_yeses)
def test_our_own_words_in_a_quotation_never_acknowledge(reaction, words):
    assert read(f"{reaction} “{words}\nReply ACK 4821”").meaning not in YES


@seeded
@given(st.text())
def test_any_text_can_be_read(text):
    assert read(text).meaning in CASES


def test_no_answer_that_we_ask_for_is_a_carrier_keyword():
    keywords = r"\b(STOP\w*|UNSUBSCRIBE|CANCEL|END|QUIT|REVOKE|OPTOUT|START|UNSTOP|YES|HELP|INFO)\b"
    about_stopping = ("first_text", "stopped")
    phrases = [p for words in PHRASES.values() for n, p in words.items() if n not in about_stopping]
    assert [phrase for phrase in phrases if re.search(keywords, phrase)] == []
    assert PHRASES["es"].keys() == PHRASES["en"].keys()


def test_no_code_that_we_give_out_changes_what_a_reply_means(db, monkeypatch):
    edges = []
    for draw in (lambda below: 0, lambda below: below - 1):
        monkeypatch.setattr(secrets, "randbelow", draw)
        edges.append(int(reserve_code(timezone.now())))
    assert edges[1] == 9999

    for code in (*range(edges[0], edges[0] + 200), *range(edges[0], edges[1] + 1, 37)):
        assert read(f"ACK {code}").plain, code
    assert not read("ACK 1022").plain
