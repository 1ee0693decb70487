from typing import Any

from django import forms
from django.contrib import admin
from django.http import HttpRequest
from django.utils.html import format_html

from directory.base.admin.scoped import AgencyAdmin, AgencyInline, ReadOnly, member_of
from directory.models import Contact, Role
from notifications.bridge.activation.credentials import validate_code_word, validate_pin
from notifications.bridge.models import Bridge, BridgeEvent, Leg, Network, Pin, Refusal


def _secret_box(label: str, validator: Any, **options: Any) -> forms.CharField:
    widget = forms.PasswordInput(attrs={"autocomplete": "new-password"})
    return forms.CharField(label=label, validators=[validator], widget=widget, **options)


class NetworkForm(forms.ModelForm[Network]):
    secret = _secret_box(
        "New code word",
        validate_code_word,
        required=False,
        help_text="It is stored hashed. Leave this empty to keep the current one.",
    )


class PinForm(forms.ModelForm[Pin]):
    secret = _secret_box("New PIN", validate_pin, help_text="6 to 12 digits, stored hashed.")


class GuardedAdmin(AgencyAdmin):
    readonly_fields = ("secret_set_at", "secret_is_demo")

    def save_model(self, request: HttpRequest, obj: Any, form: Any, change: bool) -> None:
        if secret := form.cleaned_data["secret"]:
            obj.keep(secret)
        super().save_model(request, obj, form, change)

    def get_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        fields = super().get_fields(request, obj)
        return [f for f in fields if f != "secret" or self.has_change_permission(request, obj)]


@admin.register(Network)
class NetworkAdmin(GuardedAdmin):
    form = NetworkForm
    list_display = ("name", "slug", "officials", "secret_set_at")


@admin.register(Pin)
class PinAdmin(GuardedAdmin):
    form = PinForm
    read_role = Role.ADMIN
    list_display = ("contact", "secret_set_at", "secret_is_demo")

    def formfield_for_dbfield(self, db_field: Any, request: Any, **kwargs: Any) -> Any:
        box = super().formfield_for_dbfield(db_field, request, **kwargs)
        if db_field.name == "contact":
            groups = Network.objects.filter(agency=member_of(request).agency).values("officials")
            box.queryset = Contact.objects.filter(groups__in=groups).distinct()
        return box


class LegInline(ReadOnly, AgencyInline):
    model = Leg
    fields = ("name", "state", "reason", "joined_at", "ready_at", "heard", "airing")
    readonly_fields = ("airing",)


class EventInline(ReadOnly, AgencyInline):
    model = BridgeEvent
    fields = ("at", "kind", "text", "actor")


@admin.register(Bridge)
class BridgeAdmin(ReadOnly, AgencyAdmin):
    list_display = ("id", "name", "mode", "state", "origin", "created_at")
    list_filter = ("mode", "state")
    fields = (
        *("name", "mode", "state", "origin", "activated_by", "text", "script", "speaker"),
        *("audio", "created_at", "started_at", "ended_at"),
    )
    inlines = (LegInline, EventInline)

    @admin.display(description="Recording")
    def audio(self, bridge: Bridge) -> str:
        if bridge.recording is None:
            return "None"
        return format_html('<a href="{}">Listen</a>', bridge.recording.url)


@admin.register(Refusal)
class RefusalAdmin(ReadOnly, AgencyAdmin):
    read_role = Role.DISPATCHER
    list_display = ("at", "reason", "official", "caller")
