import hashlib
import json
from collections.abc import Callable
from typing import Any

from django.core.exceptions import ValidationError
from django.core.files import File
from django.db import transaction
from django.utils.crypto import salted_hmac
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.utils.encoders import JSONEncoder

from directory.base.errors import Conflict
from directory.models import Agency, IdempotencyKey


def once(agency: Agency, key: str, request: Request, act: Callable[[], Response]) -> Response:
    """Act the first time that a key is seen; afterwards give the first answer again."""
    if len(key) > 255 or not key.isprintable():
        raise ValidationError({"Idempotency-Key": "Use at most 255 printable characters."})
    fingerprint = _fingerprint(request)
    with transaction.atomic():
        # A twin request waits here, on the unique index, until this one commits.
        row, new = IdempotencyKey.objects.get_or_create(
            agency=agency, key=key, defaults={"fingerprint": fingerprint}
        )
        if not new:
            if row.fingerprint != fingerprint:
                raise Conflict("This Idempotency-Key was already used for a different request.")
            return Response(json.loads(row.answer))
        response = act()
        if response.status_code < 300:
            row.answer = json.dumps(response.data, cls=JSONEncoder)
            row.save()
        else:
            row.delete()
        return response


def _fingerprint(request: Request) -> str:
    body = json.dumps(request.data, sort_keys=True, default=_digest)
    # Keyed, since a body may hold a code word that a plain hash would give away to guessing.
    text = f"{request.get_full_path()} {body}"
    return salted_hmac("idempotency", text, algorithm="sha256").hexdigest()


def _digest(value: Any) -> str:
    if not isinstance(value, File):
        return repr(value)
    digest = hashlib.sha256()
    for chunk in value.chunks():
        digest.update(chunk)
    value.seek(0)
    return digest.hexdigest()
