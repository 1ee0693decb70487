"""A run's figures as a Markdown table, and whether they met their targets."""

from dataclasses import dataclass

# Seconds.
PAGE_TARGET, RESUME_TARGET, REROUTE_TARGET, ALARM_TARGET = 5, 10, 15, 30


@dataclass
class Figure:
    words: str
    met: bool

    def __str__(self):
        return self.words if self.met else f"**{self.words} (missed)**"


def seconds(value, most=float("inf")):
    """None stands for something that never happened."""
    if value is None:
        return Figure("never", False)
    return Figure(f"{max(0, value):.1f} s", value <= most)


def count(value, most=0):
    return Figure(f"{value:,}", value <= most)


def yes(value):
    return Figure("yes" if value else "no", bool(value))


class Report:
    """Rows are printed as they come, since a run takes minutes."""

    def __init__(self):
        self.passed = True

    def table(self, *headings):
        print()
        self.row(*headings)
        print("|---" * len(headings) + "|", flush=True)

    def row(self, *cells):
        self.passed &= all(cell.met for cell in cells if isinstance(cell, Figure))
        print(f"| {' | '.join(map(str, cells))} |", flush=True)
