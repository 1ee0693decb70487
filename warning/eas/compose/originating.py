"""The one way in. A notifier's message goes at once; anyone else's goes to the notifier."""

from dataclasses import replace
from typing import Any

from django.core.files.base import ContentFile
from django.db import transaction

from directory.base.errors import Conflict
from directory.models import Membership, Role
from warning.eas.area_plan.rules import acts_for
from warning.eas.audio.waves import as_wav
from warning.eas.compose import approval
from warning.eas.compose.drafts import EasDraft, build
from warning.eas.compose.issuing import issue
from warning.eas.models import Message


def originate(draft: EasDraft) -> Message:
    """With no `by`, as from a procedure, it always waits for the notifier."""
    if draft.by:
        draft.by.require(Role.DISPATCHER)
    message, narration = build(draft)
    if narration.samples is not None:
        wav = ContentFile(as_wav(narration.samples))
        message.voice.save(f"{message.identifier}.wav", wav, save=False)
    with transaction.atomic():
        message.state = Message.State.AWAITING_APPROVAL
        message.save()
        message.record(f"{message.mode.upper()}: {message.script or message.event_name}", draft.by)
        if draft.by and acts_for(draft.by, message.notifier):
            issue(message, draft.by)
        else:
            approval.request(message, draft.by)
    return message


def update(earlier: Message, by: Membership, text: str, **changes: Any) -> Message:
    """A new activation in place of one that stands. Its mode and notifier cannot change."""
    return originate(update_draft(earlier, by, text, **changes))


def update_draft(earlier: Message, by: Membership, text: str, **changes: Any) -> EasDraft:
    if not earlier.stands:
        raise Conflict(f"{earlier} is not in force. Send a new message.")
    draft = EasDraft(
        agency=earlier.agency,
        mode=earlier.mode,
        notifier=earlier.notifier.code,
        event=earlier.rehearses or earlier.event,
        locations=earlier.locations,
        valid_minutes=earlier.valid_minutes,
        text=text,
        via=earlier.via,
        reference=earlier.reference,
        by=by,
        replaces=earlier,
    )
    return replace(draft, **changes)
