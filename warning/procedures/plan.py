from typing import Any

from directory.plans.records import Children
from directory.plans.rows import Rows
from directory.plans.sections import Plan, section, within
from warning.procedures.models import Procedure, Situation, Step
from warning.procedures.validation import check_procedure, check_step


@section
class Situations(Rows):
    file, model, order = "situations.yaml", Situation, 190


@section
class Procedures(Rows):
    # Last, since steps name what the other files hold.
    file, model, order = "procedures.yaml", Procedure, 900
    extra = {"steps": Children(Step, "procedure", position="position")}

    def load(self, plan: Plan, data: Any) -> None:
        known, changed = set(self.keys(plan)), plan.changed
        super().load(plan, data)
        # What an admin has since broken is for the readiness report, and must not stop a load.
        fresh = (
            self.rows(plan) if plan.changed > changed else self.rows(plan).exclude(slug__in=known)
        )
        for procedure in fresh.select_related("agency").prefetch_related("steps"):
            with within(procedure.slug):
                check_procedure(procedure)
                for step in procedure.steps.all():
                    with within(step.name):
                        check_step(procedure, step)
