from collections.abc import Iterator

from django.core.exceptions import ValidationError
from django.urls import reverse

from directory.base.errors import describe
from directory.base.findings import Finding, check
from directory.models import Agency
from warning.procedures.models import Procedure
from warning.procedures.validation import check_step


@check
def broken_steps(agency: Agency) -> Iterator[Finding]:
    """A step can be broken later, by deleting the group or policy that it names."""
    procedures = Procedure.objects.filter(agency=agency, enabled=True).select_related("agency")
    for procedure in procedures.prefetch_related("steps"):
        for step in procedure.steps.all():
            try:
                if step.enabled:
                    check_step(procedure, step)
            except ValidationError as error:
                yield Finding(
                    "broken-step",
                    "error",
                    f"“{step}” in {procedure} would fail. {describe(error)}",
                    reverse("admin:procedures_procedure_change", args=[procedure.pk]),
                )
