"""What would fail tonight. Any app adds rules by putting @check functions in its `checks.py`."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Literal

from django.utils.module_loading import autodiscover_modules

from directory.models import Agency


@dataclass(frozen=True)
class Finding:
    code: str
    level: Literal["error", "warning"]
    message: str
    fix: str  # The path of the page on which to mend it.


Check = Callable[[Agency], Iterable[Finding]]
_checks: list[Check] = []


def check(rule: Check) -> Check:
    _checks.append(rule)
    return rule


def all_checks() -> list[Check]:
    autodiscover_modules("checks")
    return _checks
