from datetime import UTC, datetime
from typing import Any

from django_filters.rest_framework import DjangoFilterBackend


class Filters(DjangoFilterBackend):  # type: ignore[misc]
    def get_filterset(self, *args: Any) -> Any:
        """Times go to the database in UTC: PostgreSQL refuses an offset of 16 hours or more."""
        filters = super().get_filterset(*args)
        if filters is not None and filters.is_valid():
            for name, value in list(filters.form.cleaned_data.items()):
                if isinstance(value, datetime):
                    try:
                        filters.form.cleaned_data[name] = value.astimezone(UTC)
                    except OverflowError:
                        filters.form.add_error(name, "That time is out of range.")
        return filters
