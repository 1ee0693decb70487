import pytest
from hypothesis import given
from hypothesis import strategies as st

from directory.places.addresses.streets import name_key, split_address


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("111 E. 11th Street", "111 EAST ELEVENTH ST APT 2"),
        ("5339 Madison PK.", "5339 MADISON PIKE"),
        ("9 W Twenty-First St", "9 west 21 street, Suite 4, Covington, KY"),
        ("12 St. Mary’s Ln #3", "12 SAINT MARYS LANE"),
        ("40-A Taylor Mill Road", "40a Taylor Ml Rd rear"),
        ("7½ Peña Blvd N.W.", "7 1/2 PENA BOULEVARD NORTHWEST"),
        ("8 Main St 2B", "008 Main Street, 2nd floor"),
        ("3 U.S. Highway #25", "3 US HWY 25"),
        ("5 N Broadway", "5 North Broadway Unit B"),
        ("Apt 2, 230 Elm St", "230 Elm St upstairs"),
        ("5,409 Quarry Rd 2", "5409.0 QUARRY RD"),
        ("214-1/2 Elm St", "214 Elm St 1/2"),
        ("120 No. Main St", "c/o Pat Voss, 120 N Main St Riverton KY 41011"),
        ("508 Twentyfirst St", "508 21 st Street"),
    ],
)
def test_two_writings_of_one_door_are_equal(one, other):
    assert split_address(one) == split_address(other)
    assert split_address(one).key == split_address(other).key != ""


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("111 E 11th St", "111 W 11th St"),
        ("111 E 11th St", "11 E 11th St"),
        ("1 Oak St", "1 Oak Ct"),
        ("1 North St", "1 N St"),
        ("1 County Road 12", "1 County Road 13"),
        ("1 N Avenue B", "1 N Avenue C"),
        ("1 Old Lot Rd", "1 Old Rd"),
        ("1 Lake Front", "1 Lake"),
        ("1 Forest Rd 12", "1 Forest Rd 13"),
        ("1 Fire Ln 3", "1 Fire Ln 4"),
        ("1 Oak St Ext 41011", "1 Oak St 41011"),
        ("1 Oak Court House Rd 41011", "1 Oak Ct"),
        ("Main St", "Main St"),
        ("", ""),
    ],
)
def test_different_doors_and_mere_streets_are_not_the_same_address(one, other):
    key = split_address(one).key
    assert not key or key != split_address(other).key


def test_the_parts_come_separately():
    address = split_address("111 East Eleventh Street, Apt 2, Tampa, FL 33602")
    assert (address.number, address.street, address.unit) == ("111", "E 11TH ST", "APT 2")
    assert address.rest == "TAMPA, FL 33602"
    assert split_address("11th Street").number == ""


def test_addresses_sort_as_a_team_walks_them():
    doors = sorted(map(split_address, ["10 Oak St", "2 Pine St", "9 Oak Street"]), key=_order)
    assert list(map(str, doors)) == ["9 OAK ST", "10 OAK ST", "2 PINE ST"]


def _order(address):
    return address.order


def test_towns_compare_whatever_their_abbreviation():
    assert name_key("Ft. Mitchell") == name_key("FORT MITCHELL") != name_key("Fort Wright")


@given(st.text())
def test_any_text_splits_and_only_a_numbered_street_has_a_key(text):
    address = split_address(text)
    assert bool(address.key) == bool(address.number and address.street)
