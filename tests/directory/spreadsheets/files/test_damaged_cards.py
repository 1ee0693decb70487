import pytest

from directory.models import Contact
from tests.support.workbooks import zipped

QUOTED = b";CHARSET=UTF-8;ENCODING=QUOTED-PRINTABLE:"


def card(name, end, line=b"X-A:b"):
    return b"BEGIN:VCARD\nVERSION:2.1\nFN:%s\n%s\nTEL:859-555-01%s\nEND:VCARD\n" % (name, line, end)


ANN, BO, CY = card(b"Ann", b"01"), card(b"Bo", b"02"), card(b"Cy", b"03")


@pytest.mark.parametrize(
    ("middle", "said"),
    [
        (card(b"Bo", b"02", b"ORG" + QUOTED + b"Caf=C3"), "“Caf\ufffd”"),
        (card(b"Bo", b"02", b"ORG:Caf\xc3"), "“Caf\ufffd”"),
        (card(b"Bo", b"02", b"ORG" + QUOTED + b"Caf=C"), "ORG"),
        (card(b"Bo", b"02", b"ORG" + QUOTED + b"Caf="), "ORG"),
        (card(b"Bo", b"02", b"ORG:\0\0"), "ORG"),
        (card(b"Zo\xc3", b"02", b"N:;Bo"), "FN"),
        (card(b"Bo", b"02", b"TEL;CELL 859-555-0109"), "859-555-0109"),
        (card(b"Bo", b"02", b"GEO:here;there"), "“here”"),
        (card(b"Bo", b"02", b"AGENT:\n" + card(b"Aide", b"09")), "“Aide”"),
        (BO.replace(b"END:VCARD\n", b""), "no END"),
        (BO.replace(b"BEGIN:VCARD\n", b""), "no BEGIN"),
        (BO.replace(b"END:VCARD\n", b"EMAIL:bo@example.or"), "bo@example.or"),
    ],
)
def test_damage_costs_only_itself(office, middle, said):
    outcome = office.imports(ANN + middle + CY)

    assert outcome.counts == {"added": 3}
    assert said in outcome.warnings
    assert office.points("Bo") == ["sms +18595550102", "voice +18595550102"]
    assert office.contact("Bo").organization == ""


@pytest.mark.parametrize(
    "line",
    [
        b"ORG:Caf\xe9",
        b"ORG" + QUOTED + b"Caf= \n=C3=A9",
        b"ORG;CHARSET=MACINTOSH:Caf\x8e",
        b"ORG:Caf\xc3\n \xa9",
    ],
)
def test_each_property_is_read_in_its_own_encoding(office, line):
    assert not office.imports(card("Zoë".encode(), b"01", line)).warnings
    assert office.contact("Zoë").organization == "Café"


def test_two_cards_that_ran_together_stay_two_people(office):
    office.imports(ANN.removesuffix(b"END:VCARD\n") + BO[BO.index(b"FN") :])

    assert office.points("Ann") == ["sms +18595550101", "voice +18595550101"]
    assert office.points("Bo") == ["sms +18595550102", "voice +18595550102"]


def test_a_card_that_is_cut_short_erases_nothing(office):
    whole = card(b"Ann", b"02", b"TEL:859-555-0101")
    office.imports(whole)

    assert office.imports(whole[: whole.rindex(b"TEL")]).counts == {"unchanged": 1}


def test_a_zip_may_hold_a_file_for_each_person(office):
    office.imports(zipped({"Ann.vcf": ANN.strip(), "Bo.VCF": BO, "__MACOSX/._Bo.VCF": "\0"}))

    assert Contact.objects.count() == 2
