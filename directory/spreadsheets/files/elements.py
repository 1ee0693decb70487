"""A large XML or HTML document, an element at a time."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import IO, Any

from django.core.exceptions import ValidationError
from lxml import etree

from directory.spreadsheets.files.archives import DAMAGE

# What may come between two rows or strings, since all of it is held in memory.
MAX_ELEMENT = 4 * 2**20


@contextmanager
def explained() -> Iterator[None]:
    try:
        yield
    except (*DAMAGE, etree.LxmlError, LookupError, TypeError, RuntimeError, OverflowError):
        raise ValidationError(
            "The file is damaged, has a password, or is not a workbook that we can read."
            " Save it again as XLSX or CSV."
        ) from None


def blocks(source: IO[bytes]) -> Iterator[bytes]:
    return iter(lambda: source.read(2**16), b"")


def xml_elements(source: IO[bytes], *tags: str) -> Iterator[Any]:
    names = ["{*}" + tag for tag in tags]
    parser = etree.XMLPullParser(tag=names, resolve_entities=False, no_network=True)
    return elements(parser, blocks(source))


def elements(parser: Any, document: Iterable[bytes | str]) -> Iterator[Any]:
    """Each element is emptied when the next is asked for."""
    waiting = 0
    for block in document:
        parser.feed(block)
        waiting += len(block)
        for _, element in parser.read_events():
            yield element
            waiting = 0
            element.clear()
            while element.getprevious() is not None:
                del element.getparent()[0]
        if waiting > MAX_ELEMENT:
            raise ValidationError("The workbook has a row over 4 MB. Save it as CSV.")
    parser.close()
    yield from (element for _, element in parser.read_events())


def attribute(element: Any, name: str, default: str = "") -> str:
    """Whatever its namespace."""
    found = (value for key, value in element.items() if key.rpartition("}")[2] == name)
    return next(found, default)
