import re
import secrets
from collections.abc import Mapping
from typing import Any

from django.conf import settings
from django.core.exceptions import ValidationError
from django.db import models

from directory.models import AgencyRow, Channel, Group, Place
from directory.models.contacts import validate_language

_PLACEHOLDER = re.compile(r"\{([a-z][a-z0-9_]*)\}")


def placeholders(text: str) -> set[str]:
    return set(_PLACEHOLDER.findall(text))


def fill(text: str, values: Mapping[str, str]) -> str:
    """One pass, so that braces inside a value stay as they are."""
    return _PLACEHOLDER.sub(lambda match: values[match[1]], text)


def validate_placeholders(text: str) -> None:
    if set("{}") & set(_PLACEHOLDER.sub("", text)):
        raise ValidationError("Write each placeholder in lower case, like {location}.")


def validate_translations(translations: Any) -> None:
    if not isinstance(translations, dict) or not all(
        isinstance(text, str) and text.strip() for text in translations.values()
    ):
        raise ValidationError('Give a text for each language, like {"es": "Busque refugio."}.')
    for language in translations:
        validate_language(language)


def validate_channels(channels: Any) -> None:
    if not isinstance(channels, list) or any(one not in Channel.values for one in channels):
        raise ValidationError(f"Give a list of any of: {', '.join(Channel.values)}.")


class Template(AgencyRow):
    slug = models.SlugField()
    name = models.CharField(max_length=200)
    subject = models.CharField(max_length=200, blank=True, validators=[validate_placeholders])
    text = models.TextField(
        validators=[validate_placeholders], help_text="Placeholders look like {location}."
    )
    translations = models.JSONField(
        default=dict, blank=True, validators=[validate_translations], help_text='{"es": "…"}'
    )
    places = models.ManyToManyField(
        Place, blank=True, related_name="+", help_text="With the groups, its usual audience."
    )
    groups = models.ManyToManyField(Group, blank=True, related_name="+")
    channels = models.JSONField(
        default=list, blank=True, validators=[validate_channels], help_text="Its usual channels."
    )

    class Meta:
        ordering = ["name"]
        constraints = [models.UniqueConstraint(fields=["agency", "slug"], name="one_template_slug")]

    def __str__(self) -> str:
        return self.name

    def clean(self) -> None:
        if not isinstance(self.translations, dict):
            return
        for language, text in self.translations.items():
            if placeholders(str(text)) != placeholders(self.text) or (
                set("{}") & set(_PLACEHOLDER.sub("", str(text)))
            ):
                names = ", ".join(sorted(placeholders(self.text))) or "none"
                message = f"The {language} version must have the text's placeholders: {names}."
                raise ValidationError({"translations": message})

    @property
    def placeholders(self) -> list[str]:
        return sorted(placeholders(self.text) | placeholders(self.subject))

    @property
    def audience(self) -> dict[str, list[str]]:
        named: dict[str, Any] = {"places": self.places.all(), "groups": self.groups.all()}
        slugs = {key: list(rows.values_list("slug", flat=True)) for key, rows in named.items()}
        return {key: some for key, some in slugs.items() if some}

    def filled(
        self, values: Mapping[str, str], translated: Mapping[str, Mapping[str, str]] | None = None
    ) -> dict[str, Any]:
        """The subject, text and translations of a notification. `translated` is by language."""
        translated = translated or {}
        if missing := [name for name in self.placeholders if not values.get(name, "").strip()]:
            raise ValidationError({"values": f"The template needs: {', '.join(missing)}."})
        if extra := sorted(set(values).union(*translated.values()) - set(self.placeholders)):
            raise ValidationError({"values": f"The template has no place for: {', '.join(extra)}."})
        return {
            "subject": fill(self.subject, values),
            "text": fill(self.text, values),
            "translations": {
                code: fill(text, {**values, **translated.get(code, {})})
                for code, text in self.translations.items()
            },
        }


def new_key() -> str:
    return secrets.token_hex(20)


class Recording(AgencyRow):
    """Audio that calls can play. It never changes, since carriers cache it by its address."""

    key = models.CharField(max_length=40, unique=True, default=new_key, editable=False)
    name = models.CharField(max_length=200, blank=True)
    file = models.FileField(upload_to="audio/")
    content_type = models.CharField(max_length=20, editable=False)
    seconds = models.FloatField(editable=False)
    # Not so the record of a whole call, nor a take that nobody has kept.
    sendable = models.BooleanField(default=True, editable=False)
    created_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return self.name or f"Recording {self.pk}"

    @property
    def url(self) -> str:
        return f"{settings.PUBLIC_URL}/audio/{self.key}/"
