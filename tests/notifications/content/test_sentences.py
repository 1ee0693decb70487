import pytest

from notifications.content.sentences import ended, parts, sentences, within


@pytest.mark.parametrize(
    "each",
    [
        ["Go now! ", "Is it safe? ", "No"],
        ["Leave St. Marys by 5 p.m. Monday on U.S. 25. ", "Waves of 1.5 ft. are due."],
        ['He said "Go." ', "Do not\nwait.\n", "* Move uphill"],
        ["ACTIONS\n\n", "Move inland."],
    ],
)
def test_a_sentence_ends_only_where_it_surely_does(each):
    assert sentences("".join(each)) == each


def test_shortening_keeps_whole_sentences_or_none():
    text = "Stay inside. Do not leave unless you are told to."
    assert within(text, 99, "More.") == text
    assert within(text, 30, "More.") == "Stay inside. More."
    assert within(text, 10, "More.") == "More."
    assert [ended(one) for one in ("Go", "Go!", '"Go."', "")] == ["Go.", "Go!", '"Go."', ""]


def test_parts_lose_nothing_even_of_an_endless_sentence():
    text = "Go now. Stay away. " + "Run " * 30 + "far. End."
    found = parts(text, 20)
    assert found[0] == "Go now. Stay away." and max(map(len, found)) <= 20
    assert " ".join(found) == text
