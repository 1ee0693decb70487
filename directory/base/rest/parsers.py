import codecs
import io
import re
from collections.abc import Mapping
from typing import IO, Any

from django.conf import settings
from django.core.exceptions import RequestDataTooBig
from rest_framework.exceptions import ParseError
from rest_framework.parsers import JSONParser, MultiPartParser

# A NUL or half a surrogate pair is legal JSON that no database can store.
_PAIR = rb"\\u[dD][89abAB]\w\w\\u[dD][c-fC-F]\w\w"
_ESCAPES = re.compile(rb"\\\\|" + _PAIR + rb"|(\\u0000|\\u[dD][89a-fA-F]\w\w)")


def read_bounded(stream: IO[bytes]) -> bytes:
    limit = settings.DATA_UPLOAD_MAX_MEMORY_SIZE
    body = stream.read(limit + 1)
    if len(body) > limit:
        raise RequestDataTooBig
    return body


class BoundedJSON(JSONParser):
    def parse(
        self,
        stream: IO[Any],
        media_type: str | None = None,
        parser_context: Mapping[str, Any] | None = None,
    ) -> Any:
        body = read_bounded(stream).removeprefix(codecs.BOM_UTF8)
        if any(_ESCAPES.findall(body)):
            raise ParseError("The JSON holds a NUL character or half of a surrogate pair.")
        try:
            return super().parse(io.BytesIO(body), media_type, parser_context)
        except RecursionError:
            raise ParseError("The JSON is nested too deeply.") from None


class Upload(MultiPartParser):
    def parse(self, *args: Any, **kwargs: Any) -> Any:
        found = super().parse(*args, **kwargs)
        if any("\0" in value for _, values in found.data.lists() for value in values):
            raise ParseError("A field holds a NUL character.")
        return found
