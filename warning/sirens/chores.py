from directory.timetable import chore
from warning.sirens import polling, sounding, testing


@chore(every=1, urgent=True)
def sound_sirens() -> None:
    sounding.tend()


@chore(every=20)
def test_and_poll_sirens() -> None:
    testing.run_due()
    polling.poll_due()
