from itertools import groupby
from typing import Any

from django import template

from directory.models import Agency
from directory.readiness.report import findings, summary

register = template.Library()
SHOWN_OF_A_KIND = 3


@register.inclusion_tag("readiness/report.html")
def readiness_report(agency: Agency, whole: bool = False) -> dict[str, Any]:
    """Unless `whole`, all but the first few findings of each kind are folded away."""
    found = findings(agency)
    kinds = [list(same) for _, same in groupby(found, lambda one: (one.level, one.code))]
    cut = len(found) if whole else SHOWN_OF_A_KIND
    return {"summary": summary(found), "kinds": [(same[:cut], same[cut:]) for same in kinds]}
