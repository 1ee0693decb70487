from directory.base.scheduled_jobs import scheduled_job
from notifications.outbox.clock_steps import timers
from warning.sirens import polling, scheduled_tests, sounding, stand_ins
from warning.sirens.models import Activation


@scheduled_job(every=1, urgent=True)
def sound_sirens() -> None:
    sounding.sound_due()


@scheduled_job(every=2, urgent=True)
def update_stand_ins() -> None:
    stand_ins.update_all()


@scheduled_job(every=5)
def chase_reported_alarms() -> None:
    polling.chase_reports()


@scheduled_job(every=20)
def test_and_poll_sirens() -> None:
    scheduled_tests.run_due()
    polling.poll_due()


timers(Activation, "due_at")
