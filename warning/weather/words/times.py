"""A time as people say it: with the day if it is not today, and the date if that could mislead."""

from datetime import datetime

from django.utils import dateformat

_DAYS_ES = ("lunes", "martes", "miércoles", "jueves", "viernes", "sábado", "domingo")
_MONTHS_ES = (
    *("enero", "febrero", "marzo", "abril", "mayo", "junio", "julio", "agosto"),
    *("septiembre", "octubre", "noviembre", "diciembre"),
)
_DATE_FROM_DAYS = 5


def moment(when: datetime, now: datetime, language: str) -> str:
    """`now` is in the agency's time zone."""
    local = when.astimezone(now.tzinfo)
    days = (local.date() - now.date()).days
    time = (
        f"{local.hour % 12 or 12}:{local:%M} {'AM' if local.hour < 12 else 'PM'} {local.tzname()}"
    )
    if language != "es":
        day = dateformat.format(local, "D M j," if days >= _DATE_FROM_DAYS else "D")
        return f"{day} {time}" if days else time
    time = f"{'la' if local.hour % 12 == 1 else 'las'} {time}"
    date = f" {local.day} de {_MONTHS_ES[local.month - 1]}" if days >= _DATE_FROM_DAYS else ""
    return f"el {_DAYS_ES[local.weekday()]}{date} a {time}" if days else time
