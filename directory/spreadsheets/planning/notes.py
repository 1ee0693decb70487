"""What a preview says of the file as a whole."""

from collections import Counter

from django.db import connection

from directory.spreadsheets.columns.layout import Layout

LONG_WRITE = 50_000
_COUNTED = {
    "faulty_rows": "Rows taken without something that could not be read: {:,}."
    " Each has a warning that quotes it, and what is stored in its place stays.",
    "residents": "New contacts with no kind become residents, whom no drill reaches: {:,}."
    " Choose the kind “staff” if they are staff.",
    "unreachable": "New rows with no phone number or email address: {:,}.",
    "other_groups": "Rows that stay in groups which the file does not list for them: {:,}."
    " Choose to replace groups to take them out.",
    "opt_outs": "Opt-outs to record: {:,}.",
    "still_out": "Numbers and addresses in the file that have opted out, and stay so: {:,}.",
}


def notes_on(layout: Layout, tally: Counter[str], new_groups: list[str]) -> list[str]:
    notes = [text.format(tally[key]) for key, text in _COUNTED.items() if tally[key]]
    if new_groups:
        notes.append(f"New groups: {', '.join(sorted(new_groups))}.")
    if layout.ignored:
        notes.append(f"Columns not imported: {', '.join(layout.ignored)}.")
    if connection.vendor == "sqlite" and tally["added"] + tally["changed"] > LONG_WRITE:
        notes.append(
            "On the embedded database, pages wait while an import this large is saved."
            " Do not apply it during an incident."
        )
    return notes
