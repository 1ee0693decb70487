from io import StringIO

import pytest
from django.core.management import CommandError, call_command
from django.db import connection
from django.test.utils import CaptureQueriesContext

from directory import checks
from directory.base.findings import Finding, all_checks
from directory.models import Group, OptOut, Point
from directory.readiness import report
from directory.readiness.report import findings
from tests.support.factories import make_contact


@pytest.fixture
def rules(monkeypatch):
    """The directory's own checks, without those of providers, rotas and the rest."""
    own = [rule for rule in all_checks() if rule.__module__ == checks.__name__]
    monkeypatch.setattr(report, "all_checks", lambda: own)
    return own


@pytest.fixture
def ready(agency, rules):
    agency.fallback_group = make_contact(agency, "Chief", groups=["chiefs"]).groups.get()
    agency.save()
    return agency


def codes(agency):
    return [finding.code for finding in findings(agency)]


def test_a_sound_directory_has_no_findings_whatever_its_neighbors(ready, other_agency):
    make_contact(other_agency, sms="+13125550100").points.update(problem="invalid")
    OptOut.objects.create(agency=other_agency, channel="sms", address=Point.objects.first().address)
    make_contact(ready, "Retired", active=False).points.update(problem="invalid")

    assert findings(ready) == []


@pytest.mark.parametrize("trouble", [*Point.Problem.values, "unconfirmed", "opted-out"])
def test_staff_are_named_residents_are_counted_and_every_link_works(ready, browser_as, trouble):
    make_contact(ready, "Deputy", sms="+13125550100", groups=["deputies"])
    for name in ("Ann", "Bob"):
        make_contact(ready, name, kind="resident", sms="+13125550100")
    points = Point.objects.filter(address="+13125550100")
    if trouble == "opted-out":
        OptOut.objects.create(agency=ready, channel="sms", address="+13125550100")
    else:
        points.update(
            **{"confirmed_at": None} if trouble == "unconfirmed" else {"problem": trouble}
        )

    found = {finding.code: finding for finding in findings(ready)}

    named, counted = f"point-{trouble}", f"residents-{trouble}"
    assert set(found) == {named, counted, "staff-unreachable", "group-unreachable"}
    assert found[named].message.startswith("Deputy: sms +13125550100")
    assert found[counted].message.endswith(": 2.")
    browser = browser_as(ready)
    for code, finding in found.items():
        assert ("Ann" if code == counted else "Deputy") in browser.get(finding.fix).text


def test_an_empty_group_is_a_warning_unless_it_is_the_fallback(ready):
    Group.objects.create(agency=ready, slug="spare", name="Spare")
    ready.fallback_group.contacts.clear()

    assert [(f.level, f.message) for f in findings(ready)] == [
        ("error", "The group chiefs is empty."),
        ("warning", "The group Spare is empty."),
    ]


def test_a_missing_fallback_a_partner_without_points_and_a_demo_are_reported(
    agency, rules, browser_as
):
    make_contact(agency, "Mill", kind="partner").points.all().delete()
    make_contact(agency, invented=True)

    assert codes(agency) == ["invented-people", "no-fallback-group", "partner-unreachable"]
    browser = browser_as(agency)
    assert [browser.get(f.fix).status_code for f in findings(agency)] == [200] * 3


def test_a_long_list_is_cut_short_and_costs_no_more_queries(ready, monkeypatch):
    def report_after_adding(count):
        for _ in range(count):
            make_contact(ready, kind="partner", sms="+13125550100").points.update(problem="invalid")
        with CaptureQueriesContext(connection) as queries:
            return findings(ready), len(queries)

    monkeypatch.setattr(checks, "MAX_NAMED", 2)
    (_, few), (found, many) = report_after_adding(3), report_after_adding(7)

    assert [f.message for f in found[2:]] == ["And 8 more points are listed as invalid."]
    assert many == few


def test_a_check_that_breaks_is_a_finding_and_the_others_still_run(agency, rules):
    def broken(agency):
        yield Finding("before", "warning", "Found first.", "/")
        connection.cursor().execute("SELECT * FROM nowhere")

    rules.insert(0, broken)

    assert codes(agency) == ["check-failed", "before", "no-fallback-group"]


def test_a_viewer_sees_the_same_report_everywhere_as_text(ready, browser_as, api_as, client):
    make_contact(ready, "<b>Deputy</b>").points.all().delete()

    answer = api_as(ready, "viewer").get("readiness/").data
    (finding,) = answer["results"]
    assert (finding["code"], answer["next"]) == ("staff-unreachable", None)
    for page in ("/admin/", "/readiness/"):
        html = browser_as(ready, "viewer").get(page).text
        assert f'href="{finding["fix"]}">&lt;b&gt;Deputy&lt;/b&gt; cannot be paged' in html
        assert client.get(page).status_code == 302


def test_the_command_fails_on_errors_and_when_strict_on_warnings(ready):
    out = StringIO()
    call_command("readiness", "--strict", stdout=out)
    assert "nothing to fix" in out.getvalue()

    Group.objects.create(agency=ready, slug="spare", name="Spare")
    call_command("readiness", stdout=out)
    with pytest.raises(CommandError, match="Not ready: river"):
        call_command("readiness", "--strict", stdout=out)

    Point.objects.all().delete()
    with pytest.raises(CommandError, match="Not ready: river"):
        call_command("readiness", "--agency", "river", stdout=out)
    assert "Chief cannot be paged" in out.getvalue()
