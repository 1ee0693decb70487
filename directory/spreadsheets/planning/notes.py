"""What a preview says of the file as a whole."""

from collections import Counter

from directory.spreadsheets.columns.layout import Layout

AT_ONCE = 2500  # Up to this many rows are saved in one transaction.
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
    if tally["added"] + tally["changed"] + tally["opt_outs"] > AT_ONCE:
        notes.append(
            "An import this large is saved in steps. If it is cut short, an alarm says so,"
            " and importing the same file again finishes it."
        )
    return notes
