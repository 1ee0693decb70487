"""The clock, the Celery tasks, the sending loop and the running of scheduled jobs."""
