"""What would fail tonight. Any app adds a rule to the readiness report with @check."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Literal

from directory.base.registry import Registry
from directory.models import Agency


@dataclass(frozen=True)
class Finding:
    code: str
    level: Literal["error", "warning"]
    message: str
    fix: str  # The path of the page on which to fix it.


Check = Callable[[Agency], Iterable[Finding]]
CHECKS = Registry[Check, Check]("readiness check")


def check(rule: Check) -> Check:
    CHECKS.add(rule, rule)
    return rule


def all_checks() -> list[Check]:
    return list(CHECKS.values())
