"""A call-out sent to its writer alone, who can then hear and read it as others will."""

from dataclasses import replace

from django.core.exceptions import ValidationError
from django.db import transaction

from notifications.compose.drafts import Draft
from notifications.compose.sending import send
from notifications.content.purposes import Purpose, register
from notifications.content.wording import phrase
from notifications.models import Kind, Notification, Priority


@register
class Proof(Purpose):
    name = "proof"
    watched = other_channels = False
    call_tries = 1


@transaction.atomic
def send_proof(draft: Draft, language: str = "en") -> Notification:
    if not (draft.by and draft.by.contact_id):
        raise ValidationError("Ask an admin to link your user to your contact, and so your phone.")
    label, spoken = phrase("proof", language), draft.translations.get(language, draft.text)
    proof = send(
        replace(
            Draft(draft.agency, draft.mode, f"{label} {spoken}", draft.channels, by=draft.by),
            to={"contacts": [draft.by.contact_id]},
            translations={} if language == "en" else {language: f"{label} {spoken}"},
            recording=draft.recording,
            subject=label,
            expires_in=600,
            kind=Kind.NOTICE,
            priority=Priority.DIRECT,
            purpose=Proof.name,
        )
    )
    if not proof.counts["pending"]:
        raise ValidationError("Your contact has no phone or email on these channels.")
    proof.deliveries.update(language=language)
    return proof
