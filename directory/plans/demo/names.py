"""The parts from which invented people and their addresses are put together."""

FIRST = [
    *("Avery", "Blake", "Casey", "Dana", "Ellis", "Frankie", "Glenn", "Harper", "Imani", "Jordan"),
    *("Kendall", "Logan", "Morgan", "Noel", "Parker", "Quinn", "Reese", "Sam", "Terry"),
]
LAST = [
    *("Alder", "Birch", "Cedar", "Dogwood", "Elm", "Fern", "Ginkgo", "Hazel", "Ivy", "Juniper"),
    *("Larch", "Maple", "Nettle", "Olmo", "Pine", "Quince", "Roble", "Sorrel", "Tupelo", "Vetch"),
    *("Willow", "Yarrow", "Zinnia"),
]
STREETS = [
    *("Example Street", "Sample Avenue", "Practice Road", "Exercise Lane", "Specimen Drive"),
    *("Model Court", "Rehearsal Way", "Pattern Place"),
]


def invented_name(number: int) -> str:
    # The two lists have lengths with no common factor, so every pair comes up before one repeats.
    return f"{FIRST[number % len(FIRST)]} {LAST[number % len(LAST)]}"
