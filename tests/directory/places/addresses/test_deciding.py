"""Which door a spelling names. The inputs are invented, and model-labelled."""

from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from directory.places.addresses.deciding import decide
from directory.places.addresses.index import AddressIndex
from directory.places.addresses.queries import read_query
from directory.places.addresses.suggesting import suggest

CASES = Path(__file__).parent / "cases"
METER = 1 / 111_195


def point(address, north, east=0):
    query = read_query(address)
    where = (query.city, "", query.state, query.postal_code)
    return query.key, query.unit, *where, 39 + north * METER, -84.6 + east * METER


def index_of(points):
    """Each address is given with how many meters north it lies."""
    return AddressIndex(point(address, north) for address, north in points.items())


@pytest.mark.parametrize("county", ["ohio", "texas", "new-york"])
def test_each_spelling_is_placed_at_its_own_door_or_nowhere(county):
    """A file lists its points, and then spellings with the point that each names, or a dash."""
    doors, spellings = (CASES / f"{county}.txt").read_text().split("\n\n")
    points = {}
    for n, line in enumerate(doors.splitlines()):
        name, address, unit, city, code = line.split("|")
        place = f"{address}{unit and ' #' + unit}, {city}, {code[6:]} {code[:5]}"
        points[name] = point(place, n // 8 * 440, n % 8 * 180)
    index, names = AddressIndex(points.values()), {p[-2:]: name for name, p in points.items()}

    def found(line):
        _, address, city, code = [*line.split("|"), "", ""][:4]
        return names.get(decide(index, read_query(address, city, "", code)).position, "-")

    assert [(line, found(line)) for line in spellings.splitlines() if found(line) != line[0]] == []


@pytest.mark.parametrize(
    ("written", "points", "why"),
    [
        ("40 Gale St", {"40 Vale St": 0, "88 Dale St": 900}, "misspelling of more than one"),
        ("40 Milten St", {"40 Milton St": 0, "7 Miller St": 300, "9 Mitten St": 900}, "more than"),
        ("40 Hilton St", {"40 Milton St": 0}, "No address point is on a street"),
        ("40 Burch St", {"40 Birch St": 0, "2 Burch Ct": 900}, "another type or direction"),
        ("9 Oak", {"9 Oak St": 0, "9 Oak Ct": 40}, "More than one street"),
        ("9 Oak", {"9 Oak St": 0, "7 Oak Ct": 900, "11 Oak Ct": 940}, "also be on OAK CT"),
        ("9 Elm St", {"9 N Elm St": 0, "101 Elm St": 900}, "no address point numbered 9"),
        ("9 Elm St, Ayr", {"9 N Elm St, Ayr": 0, "9 Elm St, Bly": 9000}, "also be on ELM ST"),
        ("5 Ash St", {"5 Ash Street Pl": 0}, "No address point is on a street"),
        ("120N Main St", {"120 S Main St": 0}, "another type or direction"),
        ("5 Route 9", {"5 Route 9W": 0}, "No address point is on a street"),
        ("5 Hwy 17", {"5 KY 17": 0, "5 US 17": 900}, "More than one street"),
        ("214 Elm St", {"214 1/2 Elm St": 0}, "no address point numbered 214"),
        ("9 Creek Rd Lot 7", {"9 Creek Rd #1": 0, "9 Creek Rd #2": 300}, "units are far apart"),
        ("5 Main St #2", {"5 Main St #2, Ayr": 0, "5 Main St, Bly": 900}, "more than one place"),
        ("5 Main St, Ayr", {"5 Main St, Bly": 0, "9 Main St, Ayr": 900}, "its own MAIN ST"),
        ("5 Main St, Ayr 41011", {"5 Main St, Bly 41011": 0, "9 Main St, Ayr": 900}, "its own"),
        ("5 Main St, Ayr", {"5 Main St, Bly": 0, "5 Main Ave, Ayr": 900}, "its own MAIN AVE"),
        ("5 Main St, Ayr", {"5 Main St, Bly": 0, "1 Oak St, Ayr": 9000}, "in another town"),
        ("5 Main St, Ayr 41011", {"5 Main St, Bly 41017": 0, "1 Oak St, Ayr 41011": 900}, "town"),
        ("5 Main, Ayr", {"5 Main St, Bly": 0, "1 Oak St, Ayr": 300}, "in another town"),
    ],
)
def test_the_only_point_that_fits_is_refused_when_another_home_may_be_meant(written, points, why):
    decision = decide(index_of(points), read_query(written))
    assert decision.door is None and why in decision.why


@pytest.mark.parametrize(
    ("written", "points"),
    [
        ("5 Long Rd, Ayr", {"5 Long Rd, Bly": 0, "11 Long Rd, Ayr": 200}),
        ("9 Elm St", {"9 Elm St": 0, "9 N Elm St": 900}),
        ("9 Elm St, Ayr 41011", {"9 N Elm St, Ayr 41011": 0, "9 Elm St, Bly 41017": 9000}),
        ("3 Route KK", {"3 Highway KK": 0, "3 Highway K": 900}),
        ("9 Creek Rd Lot 7", {"9 Creek Rd": 0, "9 Creek Rd #1": 200, "9 Creek Rd #2": 300}),
        ("9 Creek Rd Trlr 2", {"9 Creek Rd #2, Ayr": 0, "9 Creek Rd #1, Ayr": 900}),
        ("5 State Hwy 360", {"5 Hwy 360": 0, "9 State Hwy 360": 900}),
        ("5 South St E", {"5 E South St": 0}),
        ("230E Elm St", {"230 Elm St": 0}),
    ],
)
def test_the_first_of_these_points_is_the_one_meant(written, points):
    assert decide(index_of(points), read_query(written)).position == (39, -84.6)


@pytest.mark.parametrize(
    ("written", "best"),
    [
        ("15 Birch St", ["15 BIRCH RD, AYR"]),
        ("17 Birch Rd", ["15 BIRCH RD, AYR", "16 BIRCH RD, AYR"]),
        ("88 Gale St", ["88 DALE ST, AYR", "88 VALE ST, BLY"]),
        ("88 Gale St, Bly", ["88 VALE ST, BLY", "88 DALE ST, AYR"]),
        ("930 Mass Ave", ["930 MASSACHUSETTS AVE, AYR"]),
        ("Sunrise Manor 3 Taylor Mill Rd", ["3 TAYLOR MILL RD, AYR"]),
        ("900 Birch Rd", []),
        ("PO Box 15", []),
    ],
)
def test_suggestions_come_best_first(written, best):
    streets = [
        "15 Birch Rd",
        "16 Birch Rd",
        "88 Dale St",
        "930 Massachusetts Ave",
        "3 Taylor Mill Rd",
    ]
    points = {f"{street}, Ayr": 200 * n for n, street in enumerate(streets)}
    found = suggest(index_of(points | {"88 Vale St, Bly": 5000}), read_query(written))
    assert [str(one.door) for one in found] == best


WORDS = "5 17 1/2 12-14 N S NE St Rd Hwy Rte KY US Old Apt # Lot B Rear Main Ayr No Jr , 41011 ٣ ²"
INDEX = index_of({"5 N Main St, Ayr 41011": 0, "5 KY 17": 200, "12-14 Main St": 400, "17 Jr": 600})


@given(st.lists(st.sampled_from(WORDS.split()) | st.text(max_size=3), max_size=8), st.text())
def test_any_text_is_placed_or_explained(words, town):
    query = read_query(" ".join(["5", *words]), town)
    decision = decide(INDEX, query)
    assert bool(decision.door) != bool(decision.why)
    assert len(suggest(INDEX, query)) <= 4


@pytest.mark.parametrize(
    ("written", "stored", "placed"),
    [
        ("5 Park View Dr", "5 Parkview Dr", True),
        ("5 Broad Way", "5 Broadway", True),
        ("5 Broadway St", "5 Broadway", True),
        ("5 Broadway Ct", "5 Broadway", False),
        ("5 Fox Hollow Rd", "5 Fox Holw", True),
        ("5 Fox Rd", "5 Fox Holw", False),
        ("5 River Point Pkwy", "5 Riverpointe Pkwy", True),
        ("5 Old St Rd", "5 Old State Rd", True),
        ("5 N 2d Ave", "5 N 2nd Ave", True),
        ("5 Elm St, Pt. Ellis", "5 Elm St, Port Ellis", True),
    ],
)
def test_other_writings_of_one_name(written, stored, placed):
    assert bool(decide(index_of({stored: 0}), read_query(written)).door) == placed


def test_a_suggestion_spells_its_street_out():
    [found] = suggest(index_of({"5 Park Pl": 0}), read_query("7 Park Pl"))
    assert str(found.door) == "5 PARK PL"
