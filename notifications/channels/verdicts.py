from typing import NamedTuple

OK, WARN, FAIL = "ok", "warn", "FAIL"


class Verdict(NamedTuple):
    level: str
    words: str


def verdict(good: object, if_good: str, if_bad: str, level: str = FAIL) -> Verdict:
    return Verdict(OK, if_good) if good else Verdict(level, if_bad)
