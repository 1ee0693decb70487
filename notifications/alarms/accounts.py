"""Watching the providers' accounts: by how their sends fare, and by a check that sends nothing."""

import logging
from collections import defaultdict
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from datetime import datetime, timedelta

from django.db import transaction
from django.db.models import F
from django.utils import timezone

from directory.base.locks import hold_briefly
from notifications.alarms.kinds import ROUTE_FAILING
from notifications.alarms.raising import Cause, everywhere
from notifications.alarms.watchdog import review, watch
from notifications.channels.errors import explain, is_believable, rule_for
from notifications.channels.provider import Provider, Route
from notifications.channels.routes import all_routes, provider_of
from notifications.models import Mark, Pace
from notifications.models.machinery import LONG_AGO
from notifications.outbox.health import forget_failures
from notifications.outbox.pace import AVOID, FAILING_AFTER, is_condemned

logger = logging.getLogger(__name__)

Account = tuple[Provider, int]

_NOUNS = {"sms": "texts", "voice": "calls", "email": "emails"}
# An outage shorter than this costs a page seconds, and needs nobody.
_BLIP = timedelta(seconds=10)
_RECHECK = timedelta(seconds=2)
# Longer than a failing route is avoided, so that while there are sends, they have the last word.
_UNTRIED = AVOID * 1.5


def _accounts() -> dict[Account, list[Route]]:
    found = defaultdict(list)
    for route in all_routes():
        found[provider_of(route.channel, route.index), route.slot].append(route)
    return found


@watch(ROUTE_FAILING)
def failing_accounts() -> Iterator[Cause]:
    paces = Pace.objects.in_bulk()
    for (provider, slot), routes in _accounts().items():
        faults = {r: code for r in routes if r.key in paces and (code := _fault(paces[r.key]))}
        if faults:
            what = " and ".join(dict.fromkeys(_NOUNS[route.channel] for route in faults))
            account = f"the {'backup' if slot else 'main'} account"
            if all(route.member for route in faults):
                account = ", ".join(route.sender for route in faults)
            why = explain(next(iter(faults.values())))
            text = f"{what.capitalize()} from {account} are failing: {why}."
            yield from everywhere(ROUTE_FAILING, text, f"{provider.name}:{slot}")


def _fault(pace: Pace) -> str:
    if is_condemned(pace, timezone.now()):
        rule = rule_for(pace.error)
        passing = is_believable(pace.error) or (rule.provider and not (rule.fatal or rule.capped))
        if not passing or timezone.now() - pace.failing_since >= _BLIP:
            return pace.error
    enough = 2 if rule_for(pace.check_error).fatal else 3
    if _suspect_from(pace):
        enough = 1
    return pace.check_error if pace.check_failures >= enough else ""


def _suspect_from(pace: Pace) -> datetime | None:
    """With a backup, one failure sends everything that way, and no more come to prove it."""
    moment = pace.failing_since + _BLIP
    failed = pace.failures and rule_for(pace.error).provider
    return moment if failed and moment <= timezone.now() else None


def check_accounts() -> None:
    """So that an idle install finds a dead account before a page does."""
    now, accounts = timezone.now(), _accounts()
    due = [one for one in accounts if _is_due(one, accounts[one])]
    # Side by side, so that one which hangs does not put off the others.
    with ThreadPoolExecutor(max(1, len(due))) as threads:
        errors = list(threads.map(_ask, due))
    for account, error in zip(due, errors, strict=True):
        wait = _RECHECK if error else timedelta(seconds=account[0].check_every)
        Mark.put(_mark(account), now + wait)
        _note(accounts[account], error)
    if due:
        review(ROUTE_FAILING)


def _mark(account: Account) -> str:
    return f"account:{account[0].name}:{account[1]}"


def _is_due(account: Account, routes: list[Route]) -> bool:
    now, every = timezone.now(), timedelta(seconds=account[0].check_every)
    due_at = Mark.read(_mark(account)) or now
    if not now < due_at <= now + every:
        return True
    failed = Pace.objects.filter(key__in=[route.key for route in routes], failures__gt=0)
    moments = filter(None, map(_suspect_from, failed.filter(check_failures=0)))
    return any(due_at - every < moment for moment in moments)


def _ask(account: Account) -> str:
    provider, slot = account
    try:
        return provider.check_account(slot)
    except Exception:
        logger.exception("%s could not be checked", provider.name)
        return "internal"


@transaction.atomic
def _note(routes: list[Route], error: str) -> None:
    now, by_key = timezone.now(), {route.key: route for route in routes}
    paces = Pace.objects.filter(key__in=by_key)
    if not (error or paces.exclude(failures=0, check_failures=0).exists()):
        return
    hold_briefly()
    Pace.objects.bulk_create([Pace(key=key) for key in sorted(by_key)], ignore_conflicts=True)
    locked = list(paces.order_by("key").select_for_update())
    if error:
        paces.update(
            check_error=error, check_failures=F("check_failures") + 1, avoided_until=now + AVOID
        )
        return
    paces.filter(check_failures__gt=0).update(
        check_error="", check_failures=0, avoided_until=LONG_AGO
    )
    for pace in locked:
        untried = pace.failures >= FAILING_AFTER and now - pace.failed_at > _UNTRIED
        if rule_for(pace.error).checked and (pace.check_failures or untried):
            forget_failures(by_key[pace.key])
