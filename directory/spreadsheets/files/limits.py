"""How far a small file may grow when it is opened."""

from django.core.exceptions import ValidationError

MAX_UNPACKED = 2**30
MAX_COLUMNS = 1000
# Sheets pack about fifteen to one. Only a crafted file comes near this.
MAX_RATIO = 200


def most_unpacked(packed: int, ratio: int = MAX_RATIO) -> int:
    return min(MAX_UNPACKED, max(packed * ratio, 2**24))


def check_unpacked(unpacked: int, packed: int, ratio: int = MAX_RATIO) -> None:
    if unpacked > most_unpacked(packed, ratio):
        raise ValidationError(
            f"The file unpacks to {unpacked // 2**20:,} MB or more. The limit is"
            f" {MAX_UNPACKED // 2**20:,} MB, and {ratio} times its own size."
        )


def too_wide(number: int) -> ValidationError:
    return ValidationError(f"Row {number} has over {MAX_COLUMNS} columns.")
