from typing import Any

from notifications.mail.inbound import Mailbox, register
from notifications.mail.letters import Letter
from warning.cad.models import MAILBOX, Incident, Layout, Source
from warning.cad.parsing import MAX_TEXT, parse, parse_layout
from warning.cad.reporting import report


def fields_of(source: Source, subject: str, body: str) -> dict[str, Any]:
    """What cannot be parsed is passed on whole, to be paged raw."""
    found = _read(source, body) or _read(source, f"{subject}\n{body}")
    if not found:
        return {"mode": source.mode, "text": f"{subject}\n{body}".strip()[:MAX_TEXT] or "(empty)"}
    return fields_from(found, subject.strip()) | {"mode": source.mode}


def fields_from(found: dict[str, str], subject: str = "") -> dict[str, Any]:
    columns: dict[str, Any] = {field.name: field for field in Incident._meta.fields}
    # What a column has no room for may be the words that matter.
    notes = [found[n] for n in found if n != "text" and len(found[n]) > columns[n].max_length]
    notes.append(found.get("text", ""))
    # Some systems give the nature in words only in the subject.
    if subject and found["nature"].casefold() not in subject.casefold():
        notes.append(f"({subject})")
    fields = {name: value[: columns[name].max_length] for name, value in found.items()}
    return fields | {"text": " ".join(notes).strip()}


def _read(source: Source, text: str) -> dict[str, str]:
    """By the source's own pattern, by the agency's layouts, or by labels."""
    if source.pattern and (found := parse_layout(text, source.pattern, {})):
        return found
    layouts = Layout.objects.filter(agency=source.agency_id) if source.agency_id else []
    # A short pattern fits more pages by chance, and a newer layout corrects an older.
    for layout in sorted(layouts, key=lambda one: (-one.pattern.count("{"), -one.pk)):
        if found := parse_layout(text, layout.pattern, layout.labels):
            return found
    return parse(text, source.pattern, source.labels)


@register
class Cad(Mailbox):
    name = MAILBOX
    takes_automatic = True

    def find(self, key: str) -> Source | None:
        return Source.objects.filter(key=key).select_related("agency").first()

    def receive(self, owner: Source, letter: Letter) -> None:
        report(owner.agency, fields_of(owner, letter.subject, letter.text), owner)
