import pytest

from notifications.mail.letters import Letter, Origin
from warning.cad.mailboxes import Cad
from warning.cad.models import Incident, Source


@pytest.fixture
def source(kenton):
    return Source.objects.create(agency=kenton.agency, name="CAD", mode="live")


@pytest.fixture
def mail(kenton, source):
    """Returns the incident that the mail reported, and the texts of the pages that it caused."""

    def mail(body, subject=""):
        before = kenton.sent(kind="page").count()
        Cad().receive(source, Letter("cad@example.org", subject, body, "", None, Origin.PROGRAM))
        pages = kenton.sent(kind="page").order_by("pk")[before:]
        return Incident.objects.order_by("updated_at", "pk").last(), [page.text for page in pages]

    return mail
