"""XML from outside, read with no entities, no DTD and no network."""

from typing import Any

from django.core.exceptions import ValidationError
from lxml import etree


def parse_xml(data: bytes, encoding: str | None = None) -> Any:
    """The root element. `encoding` overrides what the document says of itself."""
    parser = etree.XMLParser(
        encoding=encoding,
        resolve_entities=False,
        load_dtd=False,
        no_network=True,
        remove_comments=True,
        remove_pis=True,
    )
    try:
        root = etree.fromstring(data.lstrip(b" \t\r\n"), parser)
    except etree.XMLSyntaxError as error:
        raise ValidationError(f"The XML is not well formed: {error.msg}.") from None
    # An unexpanded entity would silently drop part of the text.
    if root.getroottree().docinfo.doctype:
        raise ValidationError("XML with a DOCTYPE or entities is not accepted.")
    return root
