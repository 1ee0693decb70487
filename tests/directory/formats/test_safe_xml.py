import pytest
from django.core.exceptions import ValidationError

from directory.formats.safe_xml import parse_xml


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_text_reads_whole_across_comments(encoding):
    assert parse_xml("\n<a>Pe<!-- x -->ña</a>".encode(encoding)).text == "Peña"


def test_an_entity_is_refused_and_its_file_is_not_read(tmp_path):
    (tmp_path / "note").write_text("private")
    xml = f'<!DOCTYPE a [<!ENTITY x SYSTEM "{(tmp_path / "note").as_uri()}">]><a>&x;</a>'
    with pytest.raises(ValidationError, match="DOCTYPE"):
        parse_xml(xml.encode())


@pytest.mark.parametrize("data", [b"", b"<a>", b"<a>" * 5000])
def test_broken_xml_is_named(data):
    with pytest.raises(ValidationError, match="not well formed"):
        parse_xml(data)
