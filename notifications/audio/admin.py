from typing import Any

from django import forms
from django.contrib import admin
from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.html import format_html

from directory.base.admin.scoped import AgencyAdmin
from directory.models import Role
from notifications.audio import recordings
from notifications.audio.sound import examine
from notifications.models import Recording


class UploadForm(forms.ModelForm[Recording]):
    upload = forms.FileField(label="File", help_text="WAV or MP3, at most 25 MB and 5 minutes.")

    class Meta:
        model = Recording
        fields = ["name"]

    def clean_upload(self) -> Any:
        try:
            self.sound = examine(self.cleaned_data["upload"])
        except ValidationError as error:
            raise ValidationError(error.messages) from None
        return self.cleaned_data["upload"]


@admin.register(Recording)
class RecordingAdmin(AgencyAdmin):
    form = UploadForm
    write_role = Role.DISPATCHER
    list_display = ["__str__", "id", "seconds", "created_at", "listen"]
    search_fields = ["name"]
    actions = None

    def get_queryset(self, request: HttpRequest) -> QuerySet[Any]:
        return super().get_queryset(request) & recordings.messages()

    def get_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        return ["name", "id", "seconds", "created_at", "listen"] if obj else ["name", "upload"]

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        return self.get_fields(request, obj) if obj else []

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return super().has_delete_permission(request) and not (obj and recordings.is_in_use(obj))

    def save_model(self, request: HttpRequest, obj: Recording, form: Any, change: bool) -> None:
        upload = form.cleaned_data["upload"]
        obj.name = obj.name or upload.name[:200]
        recordings.attach(obj, upload, form.sound)
        obj.save()

    def delete_model(self, request: HttpRequest, obj: Recording) -> None:
        recordings.discard(obj)

    def listen(self, recording: Recording) -> str:
        return format_html(
            '<audio controls preload="none" src="/audio/{}/"></audio>', recording.key
        )
