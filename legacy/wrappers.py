"""Released names whose job is now done in another way."""

from collections.abc import Collection, Iterator
from typing import Any, Protocol

from django.http import HttpRequest, HttpResponse

from directory.base.scheduled_jobs import all_jobs
from directory.formats import geometry
from directory.models import Agency, Channel
from directory.spreadsheets.columns.subjects import Subject
from directory.spreadsheets.planning import identity, stored
from directory.spreadsheets.rows.values import tidy
from notifications.alarms.trouble import report_trouble
from notifications.channels import provider, reports
from notifications.channels.email import sending
from notifications.channels.errors import RULES
from notifications.channels.routes import phone_provider_of, provider_of, settings_for
from notifications.channels.twilio.accounts import account_of
from notifications.models import Delivery, Notification
from notifications.outbox.failures import learn_from_errors
from notifications.outbox.pace import Budget
from notifications.outbox.recorder import Recorder
from notifications.webhooks import providers
from notifications.workers import scheduler
from warning.console import buttons

NEEDS = {channel: settings_for(channel) for channel in Channel.values}
CARRIERS = {channel: provider_of(channel, 0) for channel in Channel.values}
RETURNED = tuple(code for code, rule in RULES.items() if rule.returned)
MACHINE_PATHS = ("/hooks/twilio/", "/healthz", "/metrics")

from_twilio = providers.signed_by("twilio")
_twilio = phone_provider_of(Channel.SMS, 0)
_text, _receipt, _call, _, _key = (url.callback for url in providers.urls_of(_twilio))


def sms(request: HttpRequest) -> HttpResponse:
    return _text(request)  # type: ignore[no-any-return]


def status(request: HttpRequest, lane: str, pk: int) -> HttpResponse:
    return _receipt(request, lane=lane, pk=pk)  # type: ignore[no-any-return]


def call(request: HttpRequest, pk: int) -> HttpResponse:
    return _call(request, pk=pk)  # type: ignore[no-any-return]


def key(request: HttpRequest, pk: int) -> HttpResponse:
    return _key(request, pk=pk)  # type: ignore[no-any-return]


def diagnose_email() -> Any:
    return provider_of(Channel.EMAIL, 0).diagnose()


def run_chore(name: str) -> None:
    """A job is named for its module, which was `chores`."""
    renamed = name.replace("notifications.chores.", "notifications.replies.jobs.")
    renamed = renamed.replace(".chores.tend_", ".jobs.advance_").replace(".chores.", ".jobs.")
    scheduler.run_job(name if name in all_jobs() else renamed)


class Carrier(Protocol):
    async def send(self, job: provider.SendJob) -> reports.Report: ...

    async def check(self, job: provider.SendJob) -> reports.Report: ...


class Report(reports.Report):
    def __new__(cls, delivery_id: int, news: str, provider_id: str = "", error: str = "") -> Any:
        return super().__new__(cls, delivery_id, news, provider_id, error)


class Ledger(Recorder):
    fold = Recorder.apply


class Emails(sending.Emails):
    async def check(self, job: provider.SendJob) -> reports.Report:
        return job.report(reports.Outcome.NO_NEWS)


def _report(
    job: provider.SendJob, news: str = "", provider_id: str = "", error: str = "", outcome: str = ""
) -> Any:
    return reports.Report(job.delivery_id, news or outcome, provider_id, error)


# Set on the classes themselves, since the product makes most of their instances.
Route, Job = provider.Route, provider.SendJob
Route.account = property(account_of)  # type: ignore[attr-defined]
Budget.hold_for_pages = lambda self: self.mark_waiting(0)  # type: ignore[attr-defined]
reports.Report.news = reports.Report.outcome  # type: ignore[attr-defined]


def circle(latitude: float, longitude: float, metres: float) -> Any:
    return geometry.circle(latitude, longitude, metres)


def do(request: HttpRequest, member: Any = None, deed: str = "", pk: int = 0) -> Any:
    return buttons.do(request, button=deed, pk=pk)


Job.report = _report  # type: ignore[method-assign, assignment]


def act_on_errors(notification: Notification, errors: list[tuple[Delivery, str]]) -> None:
    learn_from_errors(notification, errors)
    report_trouble(notification, errors)


def candidates(
    agency: Agency, subject: Subject, rows: Collection[identity.Identity]
) -> Iterator[tuple[int, identity.Identity]]:
    names, keys = {who.name for who in rows}, {who.key for who in rows} - {""}
    known = subject.model.objects.filter(agency=agency).values_list("id", "name", subject.key)
    ids = sorted(
        pk for pk, name, key in known if identity.name_key(name) in names or tidy(key) in keys
    )
    crowds = identity.crowds_of(agency)
    for batch in stored.batches(ids):
        for pk, record in stored.load(subject, batch).items():
            yield pk, identity.identify(subject, record, crowds)
