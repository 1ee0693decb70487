"""Numbers that ring nobody: 555-0100 to 555-0199 are kept for fiction in every area code."""

from collections.abc import Iterator
from itertools import chain

import phonenumbers
from django.core.exceptions import ValidationError

from directory.models import Point


def fictional_numbers(area_codes: list[int]) -> Iterator[str]:
    """Those that no agency has yet, from these area codes first."""
    others = (code for code in range(999, 200, -1) if code not in area_codes and _is_local(code))
    for code in chain(area_codes, others):
        block = [f"+1{code}55501{line:02}" for line in range(100)]
        taken = set(Point.objects.filter(address__in=block).values_list("address", flat=True))
        yield from (number for number in block if number not in taken)
    raise ValidationError("Every fictional number is in use. Invent fewer residents.")


def _is_local(area_code: int) -> bool:
    number = phonenumbers.parse(f"+1{area_code}5550100")
    return (
        phonenumbers.region_code_for_number(number) == "US"
        and phonenumbers.number_type(number) == phonenumbers.PhoneNumberType.FIXED_LINE_OR_MOBILE
    )
