"""The API, the admin pages and the readiness findings."""

from directory.models import Place
from directory.places import checks, jobs
from directory.places.admin import places
from directory.places.boundaries.importing import import_places
from tests.directory.places.files import (
    blob,
    feature,
    geojson,
    geopackage,
    polygon_in_feet,
    shapefile_parts,
    square,
    text_file,
    zipped,
)

IMPORT = "/admin/directory/place/import/"


def upload(api, path, file, **fields):
    return api.post(path, {"file": file} | fields, format="multipart")


def test_the_api_previews_imports_and_lists_places(agency, other_agency, api, api_as):
    preview = upload(api, "places/import/", geojson(feature("A")), kind="zone", dry_run=True)
    assert preview.json()["counts"]["added"] == 1 and not Place.objects.exists()

    upload(api, "places/import/", geojson(feature("A")), kind="zone")
    assert api.get("places/a/").json()["geometry"]["type"] == "Polygon"
    assert api.get("places/?kind=city").json()["results"] == []
    assert api_as(other_agency).get("places/a/").status_code == 404


def test_the_api_refuses_bad_files_broken_shapes_and_lesser_roles(agency, api, api_as):
    refused = upload(api, "places/import/", text_file("hello"), kind="zone")
    assert refused.status_code == 400 and "not GeoJSON" in refused.text
    empty = {"type": "Polygon", "coordinates": []}
    refused = api.post("places/", {"slug": "a", "name": "A", "kind": "zone", "geometry": empty})
    assert "empty" in refused.json()["geometry"][0]
    for path in ("places/import/", "address-points/import/"):
        assert upload(api_as(agency, "approver"), path, text_file()).status_code == 403


def test_address_points_are_imported_searched_and_removed_by_api(api):
    assert upload(api, "address-points/import/", text_file()).json()["points"] == 3
    query = "address-points/locate/?address=5 Main St&city=Riverton"
    assert api.get(query).json()["latitude"] == 39.08

    [file] = api.get("address-points/").json()["results"]
    api.delete(f"address-points/{file['id']}/")
    assert api.get(query).json() == {"result": "not_found", "latitude": None, "longitude": None}


def test_unplaced_addresses_are_counted_and_listed_everywhere(
    agency, other_agency, home, api, browser_as
):
    home("PO Box 7", name="=cmd()")
    home("1 Hidden Rd", of=other_agency)
    home("2 Placed Rd", latitude=39, longitude=-84)
    jobs.place_new_addresses()
    home("3 New Rd")

    counted = api.get("unplaced-addresses/count/").json()
    assert counted == {"count": 2, "reasons": {"no_street": 1, "waiting": 1}}
    listed = api.get("unplaced-addresses/").json()["results"]
    assert [row["address"] for row in listed] == ["PO Box 7", "3 New Rd"]
    [finding] = checks.unplaced_addresses(agency)
    assert finding.message.startswith("2 addresses have")
    browser = browser_as(agency, "viewer")
    page = browser.get(finding.fix, {"reason": "no_street"}).text
    assert "PO Box 7" in page and "3 New Rd" not in page and "Hidden" not in page
    for response in (
        api.get("unplaced-addresses/export/", headers={"Accept": "text/csv"}),
        browser.get(f"{finding.fix}export/"),
    ):
        text = response.getvalue().decode()
        assert "'=cmd(),,PO Box 7" in text and "Hidden" not in text


def test_approval_by_city_without_city_limits_is_a_finding(agency):
    assert not list(checks.missing_city_limits(agency))
    agency.approve_multi_city = True
    assert [finding.fix for finding in checks.missing_city_limits(agency)] == [IMPORT]
    import_places(agency, geojson(feature("Riverton")), "city")
    assert not list(checks.missing_city_limits(agency))


def test_an_admin_fixes_a_refusal_sees_the_preview_and_then_imports(agency, county, browser_as):
    parts = shapefile_parts({"<b>A</b>": [square()]})
    del parts["zones.prj"]
    browser = browser_as(agency)
    assert IMPORT in browser.get("/admin/directory/place/").text

    page = browser.post(IMPORT, {"file": zipped(parts), "kind": "zone"})
    assert "lacks zones.prj" in page.text
    form = {"ticket": page.context["form"]["ticket"].value(), "kind": "zone", "crs": "2246"}
    preview = browser.post(IMPORT, form).text
    assert "&lt;b&gt;A" in preview and "<b>A" not in preview and "<path d=" in preview
    assert not Place.objects.filter(kind="zone").exists()

    assert "1 added" in browser.post(IMPORT, form | {"confirm": "1"}, follow=True).text
    zone = Place.objects.get(kind="zone")
    assert "<path d=" in browser.get(f"/admin/directory/place/{zone.pk}/change/").text


def test_an_upload_is_for_its_own_agencys_admins_alone(agency, other_agency, home, browser_as):
    home("111 E 11th St")
    url, browser = "/admin/places/addressfile/import/", browser_as(agency)
    page = browser.post(url, {"file": text_file(), "source": "county"})
    assert "111 E 11TH ST, RIVERTON" in page.text
    form = {"ticket": page.context["form"]["ticket"].value(), "source": "county", "confirm": "1"}

    assert "upload is gone" in browser_as(other_agency).post(url, form).text
    assert browser_as(agency, "approver").post(url, form).status_code == 403
    assert "Locations placed: 1" in browser.post(url, form, follow=True).text


def test_the_layer_that_was_read_is_told_by_the_api_and_the_preview(agency, api, browser_as):
    layers = {"<i>zones": [("A", blob(polygon_in_feet()))], "draft": []}
    answer = upload(api, "places/import/", geopackage(layers), kind="zone").json()
    assert answer["notes"] == ["Only the layer “<i>zones” was read, not: draft."]
    page = browser_as(agency).post(IMPORT, {"file": geopackage(layers), "kind": "zone"})
    assert "Only the layer “&lt;i&gt;zones”" in page.text


def test_a_place_too_detailed_for_a_form_can_still_be_renamed(
    agency, county, browser_as, monkeypatch
):
    monkeypatch.setattr(places, "MAX_EDITED_VERTICES", 4)
    form = {"name": "Renamed", "slug": "river", "kind": "county"}
    browser_as(agency).post(f"/admin/directory/place/{county.pk}/change/", form)
    assert Place.objects.values_list("name", "geometry").get() == ("Renamed", county.geometry)
