"""The import page: choose a file, see what it would do, then go ahead."""

from typing import IO, Any

from django import forms
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.template.response import TemplateResponse
from django.urls import path

from directory.base.admin.scoped import AgencyAdmin, member_of
from directory.base.errors import Conflict
from directory.models import Agency
from directory.places import uploads
from directory.places.readers.features import MAX_FILE_BYTES, check_size


class ImportForm(forms.Form):
    file = forms.FileField(required=False)
    ticket = forms.UUIDField(required=False, widget=forms.HiddenInput)
    crs = forms.CharField(
        label="Coordinate system",
        required=False,
        help_text="An EPSG code, such as EPSG:2246. Only if the file does not say, or is wrong.",
    )
    layer = forms.CharField(required=False, help_text="Only if the file holds several.")

    def clean(self) -> None:
        if file := self.cleaned_data.get("file"):
            check_size(file, MAX_FILE_BYTES)
        elif not self.cleaned_data.get("ticket") and "file" not in self.errors:
            self.add_error("file", "Choose a file.")


class ImportingAdmin(AgencyAdmin):
    change_list_template = "places/import_list.html"
    import_form: type[ImportForm]
    import_template: str
    import_title: str

    def run_import(self, agency: Agency, file: IO[bytes], **options: Any) -> Any:
        raise NotImplementedError

    def preview_context(self, agency: Agency, report: Any) -> dict[str, Any]:
        return {}

    def get_urls(self) -> list[Any]:
        name = f"{self.opts.app_label}_{self.opts.model_name}_import"
        view = self.admin_site.admin_view(self.import_view)
        return [path("import/", view, name=name), *super().get_urls()]

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        label = self.import_title if member_of(request).can(self.write_role) else ""
        return super().changelist_view(request, {"import_title": label})

    def import_view(self, request: HttpRequest) -> HttpResponse:
        agency = member_of(request, self.write_role).agency
        form = self.import_form(request.POST.copy() or None, request.FILES or None)
        context = {"title": self.import_title, "opts": self.opts, "form": form}
        if form.is_valid():
            try:
                report = self._run(agency, form, confirmed="confirm" in request.POST)
            except ValidationError as error:
                form.add_error(None, error.messages)
            except Conflict as error:
                form.add_error(None, str(error))
            else:
                if not report.dry_run:
                    messages.success(request, f"Imported. {report}")
                    return redirect(
                        f"admin:{self.opts.app_label}_{self.opts.model_name}_changelist"
                    )
                context |= {"report": report} | self.preview_context(agency, report)
        context |= self.admin_site.each_context(request)
        return TemplateResponse(request, self.import_template, context)

    def _run(self, agency: Agency, form: ImportForm, confirmed: bool) -> Any:
        options = dict(form.cleaned_data)
        upload, ticket = options.pop("file"), options.pop("ticket")
        if upload:
            ticket = uploads.keep(agency, upload)
            form.data["ticket"] = str(ticket)  # type: ignore[index]
        dry_run = bool(upload) or not confirmed
        with uploads.reopen(agency, ticket) as file:
            report = self.run_import(agency, file, dry_run=dry_run, **options)
        if not dry_run:
            uploads.discard(agency, ticket)
        return report
