"""Telling workers that there is work. A lost nudge costs a second: the clock sends another."""

import logging
import time
from functools import cache

from celery import Celery
from django.conf import settings
from django.db import transaction
from kombu.exceptions import KombuError
from redis.exceptions import RedisError

from notifications.models import Lane

logger = logging.getLogger(__name__)

_REST_SECONDS = 3


class Broker:
    def __init__(self) -> None:
        self.app = Celery("nudges", broker=settings.BROKER_URL, set_as_current=False, fixups=[])
        # Without these, publishing to a frozen Redis hangs for good.
        self.app.conf.update(
            task_publish_retry=False,
            broker_connection_timeout=0.5,
            broker_transport_options={
                "socket_timeout": 0.5,
                "socket_connect_timeout": 0.5,
                "max_retries": 0,
            },
        )
        self.down_until = 0.0

    def publish(self, task: str, queue: str, *args: str) -> bool:
        if time.monotonic() < self.down_until:
            return False
        try:
            self.app.send_task(f"notifications.tasks.{task}", args, queue=queue, ignore_result=True)
        except (KombuError, RedisError, OSError) as error:
            logger.warning("The broker cannot be reached: %s", type(error).__name__)
            self.down_until = time.monotonic() + _REST_SECONDS
            return False
        return True


@cache
def broker() -> Broker:
    return Broker()


def nudge(lane: str) -> None:
    """Ask for the lane to be drained, once the present transaction has committed."""
    transaction.on_commit(lambda: broker().publish("drain", lane, lane), robust=True)


def nudge_backlog() -> None:
    """Ask for a large audience to be written, without waiting for the clock."""
    transaction.on_commit(lambda: broker().publish("tick", Lane.BULK, Lane.BULK), robust=True)
