from django.core.exceptions import ValidationError
from django.db import models


def validate_in_agency(row: models.Model) -> None:
    """Check the per-agency unique rules, which forms skip since `agency` is never on them."""
    for rule in row._meta.constraints:
        if isinstance(rule, models.UniqueConstraint) and "agency" in rule.fields:
            names = [name for name in rule.fields if name != "agency"]
            try:
                rule.validate(type(row), row)
            except ValidationError:
                message = f"Another {row._meta.verbose_name} has this {' and '.join(names)}."
                raise ValidationError({names[0]: message} if names else message) from None
