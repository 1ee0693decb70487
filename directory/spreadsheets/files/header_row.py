"""Finding the header among the titles and blank rows at the top of a table."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from itertools import islice

from django.core.exceptions import ValidationError

from directory.formats.safe_csv import unguard
from directory.spreadsheets.files.limits import MAX_COLUMNS

HEADER_WITHIN = 30

Known = Callable[[str], object]
Records = Iterable[tuple[int, list[str]]]


def find_header(records: Records, known: Known) -> tuple[tuple[int, int], int]:
    """The best row's score and number; the number is 0 if there are no rows."""
    best, at = (0, 0), 0
    # A broken row is reported when the rows are read, with the delimiter that was chosen.
    with suppress(ValidationError):
        for number, cells, _ in islice(filled(records), HEADER_WITHIN):
            names = {cell for cell in cells[:MAX_COLUMNS] if cell}
            score = (sum(bool(known(name)) for name in names if len(name) < 200), len(names))
            # A row of data may hold a word like “Mobile”; only a title is narrower than its table.
            wider = score[1] > best[1] and best[1] < 2
            if score[0] > best[0] or (score[0] == best[0] and wider):
                best, at = score, number
    return best, at


def filled(records: Records) -> Iterator[tuple[int, list[str], int]]:
    """The number, trimmed cells and untrimmed width of each row that is not blank."""
    for number, raw in records:
        cells = list(map(str.strip, raw))
        if "'" in (text := "".join(cells)) or "=" in text:
            cells = [cell if cell[:1] not in "'=" else _plain(cell) for cell in cells]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            yield number, cells, len(raw)


def _plain(cell: str) -> str:
    """Undo the two ways of making a spreadsheet keep a cell as text."""
    return cell[2:-1] if cell.startswith('="') and cell.endswith('"') else unguard(cell)
