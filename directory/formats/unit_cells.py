"""An apartment or lot number, as a column of contacts or of address points holds it."""

import re

LABEL = re.compile(r"(?:[A-Z]{1,2}-?)?\d{1,4}(?:-?[A-Z]{1,2})?\b|[A-Z]\b")  # 2, 2B, B-12, C.


def read_unit(text: str) -> str:
    """A unit without what a spreadsheet did to it: 2.0, 2,0 and 2.00E+00 are 2, and N/A is none."""
    text = text.strip()
    if re.fullmatch(r"\d{1,4}[.,]0+|\d(?:[.,]\d+)?[Ee]\+0?[0-3]", text):
        return f"{float(text.replace(',', '.')):g}"
    return "" if re.fullmatch(r"(?i)#?N/A|NAN?|NONE|NULL|-+", text) else text
