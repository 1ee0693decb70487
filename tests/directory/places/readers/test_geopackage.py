"""A GeoPackage is a database that somebody else wrote."""

import io
import tempfile

import pytest
from django.core.exceptions import ValidationError

from directory.places.readers import read_layer
from tests.directory.places.files import blob, geopackage, polygon_in_feet

ROWS = [("A", blob(polygon_in_feet()))]
ENDLESS = "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i FROM n) SELECT i FROM n ORDER BY i"


def changed(sql):
    return geopackage({"zones": ROWS * 200}, then=sql)


def fields(file):
    return [feature.fields for feature in read_layer(file).features]


@pytest.mark.parametrize(
    ("sql", "cause"),
    [
        ("DROP TABLE gpkg_contents", "not a GeoPackage"),
        ("DELETE FROM gpkg_geometry_columns", "holds no shapes"),
        ("ALTER TABLE zones DROP COLUMN shape", "lacks its column of shapes"),
        (f"DROP TABLE zones; CREATE VIEW zones AS {ENDLESS}", "only a view"),
        (f"DROP TABLE gpkg_spatial_ref_sys; CREATE VIEW gpkg_spatial_ref_sys AS {ENDLESS}", "view"),
        ("DROP TABLE zones; CREATE VIRTUAL TABLE zones USING rtree(id, a, shape)", "only a view"),
        (f"ALTER TABLE zones ADD COLUMN padding DEFAULT '{'x' * 50_000}'", "damaged"),
    ],
    ids=lambda value: value[:40],
)
def test_a_file_that_is_more_or_less_than_plain_tables_is_refused(sql, cause):
    with pytest.raises(ValidationError, match=cause):
        fields(changed(sql))


def test_a_computed_column_is_never_computed():
    file = changed("ALTER TABLE zones ADD COLUMN huge AS (zeroblob(200000000 + length(name)))")
    assert fields(file)[0] == {"NAME": "A"}


def test_a_file_cut_short_is_refused_whole():
    with pytest.raises(ValidationError, match="cut short"):
        fields(io.BytesIO(changed("").read()[:-5000]))


def test_pictures_and_text_that_is_not_utf8_cost_nothing():
    file = changed(
        "ALTER TABLE zones ADD photo; UPDATE zones SET photo = x'00', name = CAST(x'F1' AS TEXT)"
    )
    assert fields(file)[0] == {"NAME": "ñ", "photo": ""}


def test_a_file_saved_with_a_write_ahead_log_is_read_and_leaves_nothing(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    data = changed("").read()
    assert len(fields(io.BytesIO(data[:18] + b"\2\2" + data[20:]))) == 200
    assert not list(tmp_path.iterdir())
