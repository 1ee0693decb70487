from directory.base.scheduled_jobs import scheduled_job
from notifications.audio import copying, dictation


@scheduled_job(every=1, urgent=True)
def copy_messages() -> None:
    copying.copy_due(whole_call=False)


@scheduled_job(every=5)
def copy_whole_calls() -> None:
    copying.copy_due(whole_call=True)


@scheduled_job(every=3600)
def discard_unkept_takes() -> None:
    dictation.discard_unkept_takes()
