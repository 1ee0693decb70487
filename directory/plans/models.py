from django.db import models

from directory.models import AgencyRow


class Memory(AgencyRow):
    """What a plan's files said when last loaded, by which we tell their changes from an admin's."""

    rows = models.JSONField(default=dict, help_text="By file and key: the row's id and values.")
    invented = models.JSONField(default=dict, help_text="By model and key: ids of demo rows.")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["agency"], name="one_plan_memory")]

    def __str__(self) -> str:
        return f"Last load of {self.agency}"
