from typing import Any

from notifications.mail.inbound import Mailbox, register
from notifications.mail.letters import Letter
from warning.cad.models import MAILBOX, Incident, Source
from warning.cad.parsing import MAX_TEXT, parse
from warning.cad.reporting import report


def fields_of(source: Source, subject: str, body: str) -> dict[str, Any]:
    """What cannot be parsed is passed on whole, to be paged raw."""
    found = parse(body, source.pattern, source.labels) or parse(
        f"{subject}\n{body}", source.pattern, source.labels
    )
    if not found:
        return {"mode": source.mode, "text": f"{subject}\n{body}".strip()[:MAX_TEXT] or "(empty)"}
    found["text"] = " ".join(filter(None, [found.pop("place", ""), found.get("text")]))
    # Some systems give the nature in words only in the subject.
    if subject.strip() and found["nature"].casefold() not in subject.casefold():
        found["text"] = f"{found['text']} ({subject.strip()})".strip()
    columns: dict[str, Any] = {field.name: field for field in Incident._meta.fields}
    return {name: value[: columns[name].max_length] for name, value in found.items()} | {
        "mode": source.mode
    }


@register
class Cad(Mailbox):
    name = MAILBOX
    takes_automatic = True

    def find(self, key: str) -> Source | None:
        return Source.objects.filter(key=key).select_related("agency").first()

    def receive(self, owner: Source, letter: Letter) -> None:
        report(owner.agency, fields_of(owner, letter.subject, letter.text), owner)
