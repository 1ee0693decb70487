from directory.base.scheduled_jobs import scheduled_job
from notifications.bridge.conference import monitor
from notifications.bridge.models import Bridge, Leg
from notifications.outbox.clock_steps import timers


@scheduled_job(every=1, urgent=True)
def advance_bridges() -> None:
    monitor.advance_all()


timers(Bridge, "look_at", "cue_at", "state_since")
timers(Bridge, "starts_by", "ends_by", made="created_at")
timers(Leg, "dial_at")
