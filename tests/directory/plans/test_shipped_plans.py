import re
from collections import Counter
from datetime import UTC, datetime

import pytest
import shapely

from directory.models import Contact, Location, Place, Point
from directory.oncall.models import Schedule
from directory.oncall.roster import on_call
from directory.plans.export import export_plan
from directory.plans.load import SEEDS, load_plan, shipped_plans
from directory.readiness.report import findings
from directory.sites.models import Facility, Notifier, Station, Transmitter, WarningPoint

pytestmark = pytest.mark.django_db
PLANS = ["fort-smith", "kenton", "lima", "oregon"]


def malformed(agency):
    return [f.message for f in findings(agency) if f.code == "point-malformed"]


def test_kenton_loads_twenty_facilities_and_reports_taylor_farms():
    kenton = load_plan("kenton")

    assert Facility.objects.filter(ehs=True).count() == 20
    assert Point.objects.filter(address="+15135664581").count() == 3
    assert malformed(kenton) == ["Taylor Farms: “859-5678-3125” has too many digits."]
    assert kenton.approve_multi_city
    assert (kenton.approver_group.slug, kenton.same_codes) == ("em-staff", ["021117"])


def test_oregon_loads_nineteen_lines_and_guesses_no_area_code():
    oregon = load_plan("oregon")

    assert Station.objects.filter(network="tsunami").count() == 19
    assert WarningPoint.objects.count() == 2
    television = Station.objects.get(name="KCBY-TV").contact
    assert [point.address for point in television.points.all()] == ["269-1111", "267-7055"]
    assert [message.endswith("has no area code.") for message in malformed(oregon)] == [True] * 20


def test_lima_loads_its_notifiers_participants_and_transmitters():
    lima = load_plan("lima")

    services = Counter(Station.objects.values_list("service", flat=True))
    assert services == {"am": 5, "fm": 24, "tv": 6, "cable": 9}
    assert (Notifier.objects.count(), Transmitter.objects.count()) == (19, 23)
    assert sorted(Place.objects.values_list("code", flat=True)) == lima.same_codes
    assert len(lima.same_codes) == 8
    assert Notifier.objects.get(code="VANWCOSO").counties == ["039161"]
    assert Notifier.objects.get(code="NWS/KILN").contact.points.get().extension == "222"
    primaries = Station.objects.exclude(designation="PN").order_by("designation")
    assert [(one.call_sign, one.monitored_by.count()) for one in primaries] == [
        ("WIMT", 43),
        ("WKXA", 43),
    ]


@pytest.mark.parametrize("name", PLANS)
def test_every_number_in_a_seed_is_one_that_its_source_prints(name, shared):
    source = "".join(path.read_text() for path in (shared / "plans").glob(f"{name}*.txt"))
    seed = "".join(path.read_text() for path in (SEEDS / name).glob("*.yaml"))
    assert [number for number in re.findall(r"voice: (.+)", seed) if number not in source] == []
    assert not re.search(r"\w@\w", seed)


@pytest.mark.parametrize("name", PLANS)
def test_a_plan_can_dial_nobody_and_survives_export_and_loading(name, tmp_path):
    first, second = tmp_path / "copy", tmp_path / "again"
    files = export_plan(load_plan(name), first)
    assert not Point.objects.dialable().exists()

    assert export_plan(load_plan(first), second) == files
    assert set(files) >= {path.name for path in (SEEDS / name).iterdir()} - {"demo.yaml"}
    for file in files:
        assert (first / file).read_text() == (second / file).read_text()


def test_the_plans_side_by_side_share_no_fictional_number():
    assert shipped_plans() == PLANS
    agencies = [load_plan(name, demo_people=True, residents=60) for name in PLANS]

    points = Point.objects.dialable()
    owners = set(points.values_list("address", "contact__agency"))
    assert len(owners) == len({address for address, _ in owners})
    for address, _ in owners:
        assert re.fullmatch(r"\+1\d{3}55501\d\d|.+@example\.org", address)
    assert not Contact.objects.exclude(pk__in=points.values("contact")).exists()
    for agency in agencies:
        county = shapely.union_all([place.shape for place in agency.place_set.all()])
        homes = Location.objects.filter(agency=agency, contact__kind="resident")
        assert [county.contains(shapely.Point(h.longitude, h.latitude)) for h in homes] == [
            True
        ] * 60


def test_kentons_demo_has_varied_residents_and_two_people_always_on_call():
    load_plan("kenton", demo_people=True)

    residents = Contact.objects.filter(kind="resident", invented=True)
    assert residents.count() == 300
    assert residents.filter(language="es").exists()
    assert residents.exclude(points__channel="sms").exists()
    phones = Point.objects.filter(contact__in=residents, channel="voice")
    assert phones.values("address").order_by().distinct().count() < 300
    bell = Point.objects.dialable().filter(contact__name="Cincinnati Bell", channel="voice")
    assert list(Counter(point.address for point in bell).values()) == [3]
    for year in (2012, 2026, 2040):
        when, rota = datetime(year, 3, 2, tzinfo=UTC), Schedule.objects.get(slug="kchsem")
        (primary,), (backup,) = on_call(rota, when), on_call(rota, when, "backup")
        assert primary != backup


def test_a_second_demo_load_invents_nothing_and_an_export_holds_none_of_it(tmp_path):
    export_plan(load_plan("kenton"), tmp_path / "plain")
    load_plan("kenton", demo_people=True, residents=20)
    counts = Contact.objects.count(), Point.objects.count()

    export_plan(load_plan("kenton", demo_people=True, residents=20), tmp_path / "demo")

    assert (Contact.objects.count(), Point.objects.count()) == counts
    for path in (tmp_path / "demo").iterdir():
        assert path.read_text() == (tmp_path / "plain" / path.name).read_text()
