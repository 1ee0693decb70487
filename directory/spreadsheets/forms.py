from typing import Any

from django import forms

from directory.models import Contact
from directory.spreadsheets.columns.headers import IGNORE, targets_of
from directory.spreadsheets.columns.layout import LOCATION_TARGETS
from directory.spreadsheets.columns.options import Options
from directory.spreadsheets.columns.subjects import SUBJECTS
from directory.spreadsheets.files.tables import MAX_BYTES, MAX_ROWS
from directory.spreadsheets.models import Import

_LABELS = {
    "sms": "number for texts only",
    "voice": "number for calls only",
    "mobile": "mobile, for texts and calls",
    "phone": "phone of unknown type, for texts and calls",
    "address": "street address",
    "label": "location's label",
    "unit": "apartment or suite",
}


class OptionsForm(forms.Form):
    kind = forms.ChoiceField(
        choices=[("", "Residents if new, otherwise as they are"), *Contact.Kind.choices],
        required=False,
        help_text="For rows that name no kind. Drills reach staff only.",
    )
    group = forms.CharField(required=False, max_length=100, help_text="Every row joins this group.")
    replace_groups = forms.BooleanField(
        required=False, help_text="Take contacts out of the groups that their row does not list."
    )
    sheet = forms.CharField(
        required=False,
        max_length=100,
        help_text="If a workbook has several sheets, or a zip several files.",
    )
    encoding = forms.CharField(
        required=False, max_length=40, help_text="Only if accents come out wrong: mac-roman, cp850."
    )

    def __init__(self, subject: str, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.subject = subject
        if SUBJECTS[subject].is_site:
            del self.fields["kind"]

    def options(self, columns: dict[str, str]) -> Options:
        given = {n: v for n, v in self.cleaned_data.items() if n in OptionsForm.base_fields}
        return Options(self.subject, columns=columns, **given)


class UploadForm(OptionsForm):
    file = forms.FileField(
        max_length=255,
        help_text="CSV, TSV, XLSX, XLS, ODS or vCard, zipped or not,"
        f" up to {MAX_BYTES // 2**20} MB and {MAX_ROWS:,} rows.",
    )
    field_order = ["file"]


class MappingForm(OptionsForm):
    def __init__(self, job: Import, data: Any = None) -> None:
        self.before = Options(**job.options)
        super().__init__(self.before.subject, data, initial=job.options)
        self.columns = job.summary.get("columns", [])
        subject = SUBJECTS[self.subject]
        choices = {IGNORE: "(not imported)"}
        choices |= {name: _LABELS.get(name, name.replace("_", " ")) for name in targets_of(subject)}
        if not subject.is_site:
            choices |= {f"{name} 2": f"{choices[name]} 2" for name in LOCATION_TARGETS}
        for n, column in enumerate(self.columns):
            target = column["target"] or IGNORE
            self.fields[f"column_{n}"] = forms.ChoiceField(
                label=column["header"],
                choices=list(({target: target.replace("_", " ")} | choices).items()),
                initial=target,
                required=False,
            )

    def chosen(self) -> Options:
        if {"sheet", "encoding"} & set(self.changed_data) or not self.columns:
            return self.options({})  # The headers may be others now.
        columns = dict(self.before.columns)
        for n, column in enumerate(self.columns):
            if f"column_{n}" in self.changed_data and self.cleaned_data[f"column_{n}"]:
                columns[column["header"]] = self.cleaned_data[f"column_{n}"]
        return self.options(columns)
