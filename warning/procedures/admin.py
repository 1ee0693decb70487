from typing import Any

from django import forms
from django.contrib import admin
from django.core.exceptions import ValidationError

from directory.base.admin.scoped import AgencyAdmin, AgencyInline, ReadOnly
from warning.procedures.actions.registry import all_actions
from warning.procedures.models import Duty, Procedure, Run, Situation, Step
from warning.procedures.validation import check_procedure, check_step


def _action_choices() -> list[tuple[str, str]]:
    return [(name, name) for name in sorted(all_actions())]


class StepForm(forms.ModelForm[Step]):
    action = forms.ChoiceField(choices=_action_choices)


class StepFormSet(forms.BaseInlineFormSet):  # type: ignore[type-arg]
    def clean(self) -> None:
        super().clean()
        for form in self.forms:
            if form.is_valid() and form.cleaned_data and not form.cleaned_data.get("DELETE"):
                try:
                    check_step(self.instance, form.instance)
                except ValidationError as error:
                    form.add_error(None, error)


class StepInline(AgencyInline):
    model, form, formset = Step, StepForm, StepFormSet
    template = "admin/edit_inline/stacked.html"

    def formfield_for_dbfield(self, db_field: Any, request: Any, **kwargs: Any) -> Any:
        if db_field.name in ("params", "when", "officials"):
            kwargs["widget"] = forms.Textarea(
                {"rows": 4 if db_field.name == "params" else 1, "cols": 90}
            )
        return super().formfield_for_dbfield(db_field, request, **kwargs)


class ProcedureForm(forms.ModelForm[Procedure]):
    def clean(self) -> None:
        super().clean()
        if {"trigger", "when"} <= set(self.cleaned_data):
            given = {name: self.cleaned_data[name] for name in ("trigger", "when")}
            check_procedure(Procedure(agency=self.instance.agency, **given))


@admin.register(Procedure)
class ProcedureAdmin(AgencyAdmin):
    form = ProcedureForm
    list_display = ["name", "trigger", "enabled"]
    list_filter = ["trigger", "enabled"]
    search_fields = ["name", "slug", "steps__name", "steps__section"]
    inlines = [StepInline]
    history_includes = ("steps",)


@admin.register(Situation)
class SituationAdmin(AgencyAdmin):
    list_display = ["name", "code", "response"]
    list_filter = ["response"]
    search_fields = ["name", "code", "guidance"]


class DutyInline(ReadOnly, AgencyInline):
    model = Duty
    fields = ["name", "section", "state", "outcome", "authorised_by", "done_by", "done_at"]


@admin.register(Run)
class RunAdmin(ReadOnly, AgencyAdmin):
    list_display = ["created_at", "mode", "name", "title"]
    list_filter = ["mode"]
    search_fields = ["title", "reference", "name"]
    fields = ["name", "title", "mode", "reference", "started_by", "created_at", "expires_at"]
    inlines = [DutyInline]
