from typing import Any

from django.contrib import admin, messages
from django.core.exceptions import ValidationError
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.template.response import TemplateResponse
from django.urls import path, re_path
from django.views.decorators.csrf import csrf_exempt, csrf_protect

from directory.base.admin.scoped import AgencyAdmin, member_of
from directory.base.errors import Conflict, describe
from directory.models import Role
from directory.spreadsheets import uploads
from directory.spreadsheets.columns.subjects import SUBJECTS
from directory.spreadsheets.downloads import export_download, report_download
from directory.spreadsheets.forms import MappingForm, UploadForm
from directory.spreadsheets.models import Import, Part
from directory.spreadsheets.planning.report import COUNTS, SAMPLE


@admin.register(Import)
class ImportAdmin(AgencyAdmin):
    read_role = Role.ADMIN
    list_display = ["filename", "state", "outcome", "user", "created_at"]
    list_select_related = ["user"]

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def outcome(self, job: Import) -> str:
        counts = job.summary.get("counts", {})
        return ", ".join(f"{counts[name]:,} {name}" for name in COUNTS if counts.get(name)) or "-"

    def get_urls(self) -> list[Any]:
        view = self.admin_site.admin_view
        # The token is checked later, since checking it receives the whole upload.
        add = view(csrf_exempt(self.upload_view))
        export = rf"^export/(?P<subject>{'|'.join(SUBJECTS)})/$"
        return [
            path("add/", add, name="spreadsheets_import_add"),
            path("<int:pk>/report/", view(self.report_view), name="spreadsheets_import_report"),
            re_path(export, view(self.export_view), name="spreadsheets_export"),
            *super().get_urls(),
        ]

    def export_view(self, request: HttpRequest, subject: str) -> Any:
        return export_download(member_of(request, Role.ADMIN).agency, subject)

    def report_view(self, request: HttpRequest, pk: int) -> Any:
        return report_download(self._job(request, str(pk)))

    def upload_view(self, request: HttpRequest) -> HttpResponseBase:
        member_of(request, Role.ADMIN)
        try:
            uploads.check_length(request)
        except ValidationError as error:
            messages.error(request, describe(error))
            return redirect(request.get_full_path())
        return csrf_protect(self._upload)(request)

    def _upload(self, request: HttpRequest) -> HttpResponse:
        subject = request.GET.get("subject", "contacts")
        if subject not in SUBJECTS:
            raise Http404
        posted = request.method == "POST"
        form = UploadForm(subject, *((request.POST, request.FILES) if posted else ()))
        if form.is_valid():
            try:
                job = uploads.upload(
                    member_of(request), form.cleaned_data["file"], form.options({})
                )
            except ValidationError as error:
                form.add_error("file", error)
            else:
                return redirect("admin:spreadsheets_import_change", job.pk)
        return self._page(request, "upload", title=f"Import {subject}", form=form)

    def change_view(self, request: HttpRequest, object_id: str, *args: Any, **kw: Any) -> Any:
        job = self._job(request, object_id)
        form = MappingForm(job, request.POST if "check" in request.POST else None)
        if "apply" in request.POST or form.is_valid():
            try:
                if "apply" in request.POST:
                    uploads.apply(job, member_of(request), request.POST["apply"])
                else:
                    uploads.check_again(job, form.chosen())
            except Conflict as error:
                messages.error(request, str(error))
            return redirect(request.path)
        counts = job.summary.get("counts")
        response = self._page(
            request,
            "import",
            title=f"Import of {form.subject} from {job}",
            job=job,
            form=form,
            counts=counts and [(name, f"{counts[name]:,}") for name in COUNTS],
            sample=SAMPLE,
            has_report=job.has(Part.Role.REPORT),
            target=SUBJECTS[form.subject].model._meta,
        )
        if job.busy:
            response["Refresh"] = "2"
        return response

    def _job(self, request: HttpRequest, pk: str) -> Import:
        agency = member_of(request, Role.ADMIN).agency
        return get_object_or_404(Import, agency=agency, pk=int(pk) if pk.isdecimal() else 0)

    def _page(self, request: HttpRequest, name: str, **context: Any) -> TemplateResponse:
        context = self.admin_site.each_context(request) | {"opts": self.opts} | context
        return TemplateResponse(request, f"spreadsheets/{name}.html", context)
