"""Procedures as admins write them, and their runs."""

from auditlog.registry import auditlog

from warning.procedures.models.procedures import Procedure, Situation, Step
from warning.procedures.models.runs import Duty, Entry, Run

__all__ = ["Duty", "Entry", "Procedure", "Run", "Situation", "Step"]

for model in (Procedure, Situation, Step):
    auditlog.register(model)
