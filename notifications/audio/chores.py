from directory.timetable import chore
from notifications.audio import copying, dictation


@chore(every=1, urgent=True)
def copy_messages() -> None:
    copying.copy_due(whole_call=False)


@chore(every=5)
def copy_whole_calls() -> None:
    copying.copy_due(whole_call=True)


@chore(every=3600)
def discard_unkept_takes() -> None:
    dictation.discard_unkept_takes()
