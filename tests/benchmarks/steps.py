"""What the measures of call-outs do again and again."""

import time

from tests.support.servers import wait_for


def start(river, people, fields=None, **carrier):
    river.carrier.reset(**{"latency": 0.1} | carrier)
    return river.api.post("notifications/", river.callout(people, **fields or {}))


def wait_for_texts(river, count):
    wait_for("the call-out", lambda: time.sleep(0.5) or river.carrier.count() >= count, 900)


def state_of(river, callout):
    return river.api.get(f"notifications/{callout['id']}/")


def finish(river, *callouts):
    """Cancel them and drop their work, so that they take nothing from the next measure."""
    for callout in callouts:
        river.api.session.post(f"{river.api.url}notifications/{callout['id']}/cancel/", json={})
    wait_for("the last receipts", lambda: time.sleep(0.5) or river.carrier.is_idle(), 900)
    river.install.stop()
    for statement in (
        "UPDATE notifications_notification SET untidy = false, growing = false",
        "UPDATE notifications_delivery SET check_at = NULL WHERE check_at IS NOT NULL",
        "DELETE FROM notifications_backlog",
        "DELETE FROM notifications_receipt",
    ):
        river.install.sql(statement)
