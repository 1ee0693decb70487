import pytest

from notifications.content.segments import count_segments, plain


@pytest.mark.parametrize(
    ("text", "segments"),
    [
        ("a" * 160, 1), ("a" * 161, 2), ("a" * 306, 2), ("a" * 307, 3),
        ("é" * 160, 1), ("á" * 70, 1), ("á" * 71, 2), ("á" * 135, 3),
        ("[" * 80, 1), ("[" * 81, 2), ("a" * 152 + "[" + "a" * 152, 3),
        ("👍" * 35, 1), ("👍" * 36, 2),
    ],
)  # fmt: skip
def test_segments_are_counted_as_carriers_bill_them(text, segments):
    assert count_segments(text) == segments


def test_a_toll_free_sender_has_shorter_segments():
    assert count_segments("a" * 306, "+18885550100") == 3


def test_look_alikes_are_replaced_and_letters_kept():
    assert plain("“Don’t”\u00a0go – an\u0303o… está") == '"Don\'t" go - año... está'
