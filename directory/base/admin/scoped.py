"""What every admin page stands on: one agency's rows, role checks and change history."""

from collections.abc import Callable
from functools import partial
from typing import Any

from auditlog.models import LogEntry
from django import forms
from django.contrib import admin
from django.contrib.admin.options import BaseModelAdmin
from django.contrib.admin.utils import unquote
from django.contrib.contenttypes.models import ContentType
from django.core.exceptions import PermissionDenied, ValidationError
from django.db.models import (
    CharField,
    DateTimeField,
    JSONField,
    Model,
    QuerySet,
    TextField,
    TimeField,
)
from django.http import Http404, HttpRequest, HttpResponse
from django.template.response import TemplateResponse

from directory.base.members import current_member
from directory.base.pacing import Pace
from directory.base.scoping import validate_in_agency
from directory.models import Membership, Role

_TIMES = ["%H:%M:%S", "%H:%M:%S.%f", "%H:%M", "%I:%M %p", "%I:%M%p", "%I %p", "%I%p"]


def member_of(request: HttpRequest, role: str = Role.VIEWER) -> Membership:
    member = current_member(request)
    if member is None:
        raise PermissionDenied("Create an agency first.")
    member.require(role)
    return member


def has_role(request: HttpRequest, role: str) -> bool:
    member = current_member(request)
    return member is not None and member.can(role)


def _has_agency(model: type[Model]) -> bool:
    return any(field.name == "agency" for field in model._meta.fields)


def _json_field(default: Callable[[], Any]) -> type[forms.JSONField]:
    class Field(forms.JSONField):
        def to_python(self, value: Any) -> Any:
            # Django reads an emptied box as NULL, which the column refuses.
            parsed = super().to_python(value)
            return default() if parsed is None else parsed

    return Field


class Scoped(BaseModelAdmin):  # type: ignore[type-arg]
    read_role: str = Role.VIEWER
    write_role: str = Role.ADMIN

    def has_module_permission(self, request: HttpRequest) -> bool:
        return has_role(request, self.read_role)

    def has_view_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return has_role(request, self.read_role)

    def has_add_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return has_role(request, self.write_role)

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return has_role(request, self.write_role)

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return has_role(request, self.write_role)

    def get_exclude(self, request: HttpRequest, obj: Any = None) -> Any:
        return [*(super().get_exclude(request, obj) or ()), "agency"]

    def formfield_for_dbfield(self, db_field: Any, request: Any, **kwargs: Any) -> Any:
        related = db_field.related_model
        if related and _has_agency(related):
            member = current_member(request)
            kwargs["queryset"] = related._default_manager.filter(agency=member and member.agency)
        if isinstance(db_field, JSONField) and not db_field.null:
            kwargs["form_class"] = _json_field(db_field.get_default)
        if isinstance(db_field, TimeField):
            kwargs["input_formats"] = _TIMES
        elif isinstance(db_field, DateTimeField):
            kwargs["input_time_formats"] = _TIMES
        return super().formfield_for_dbfield(db_field, request, **kwargs)

    def agency_form(self, request: HttpRequest, base: Any) -> Any:
        if not _has_agency(self.model):
            return base
        agency = member_of(request).agency

        class Form(base):  # type: ignore[misc]
            def __init__(self, *args: Any, **kwargs: Any) -> None:
                super().__init__(*args, **kwargs)
                self.instance.agency = agency

            def _post_clean(self) -> None:
                super()._post_clean()
                try:
                    if not self.errors:
                        validate_in_agency(self.instance)
                except ValidationError as error:
                    self.add_error(None, forms.ValidationError(error.messages))

        return Form


class AgencyAdmin(Scoped, admin.ModelAdmin[Any]):
    agency_path = "agency"
    # Rows of these related sets appear in the object's history too.
    history_includes: tuple[str, ...] = ()
    # Set where saving takes long, and has transactions of its own.
    lengthy = False

    def get_queryset(self, request: HttpRequest) -> QuerySet[Any]:
        member = current_member(request)
        rows = super().get_queryset(request)
        return rows.filter(**{self.agency_path: member.agency}) if member else rows.none()

    def get_form(
        self, request: HttpRequest, obj: Any = None, change: bool = False, **kw: Any
    ) -> Any:
        return self.agency_form(request, super().get_form(request, obj, change, **kw))

    # Django does all of these in one transaction, which on SQLite would keep pages waiting while
    # it only reads, or lists the million rows that go with a group.
    def changeform_view(
        self,
        request: HttpRequest,
        object_id: str | None = None,
        form_url: str = "",
        extra_context: Any = None,
    ) -> HttpResponse:
        bare = self._changeform_view  # type: ignore[attr-defined]
        view = bare if self.lengthy or request.method == "GET" else super().changeform_view
        response: HttpResponse = view(request, object_id, form_url, extra_context)
        return response

    def delete_view(self, request: HttpRequest, object_id: str, extra_context: Any = None) -> Any:
        return self._delete_view(request, object_id, extra_context)  # type: ignore[attr-defined]

    def log_deletions(self, request: HttpRequest, queryset: Any) -> Any:
        rows = list(queryset)
        Pace(100).write(rows, partial(super().log_deletions, request))

    def delete_queryset(self, request: HttpRequest, queryset: QuerySet[Any]) -> None:
        ids, rows = list(queryset.values_list("pk", flat=True)), self.model._base_manager
        Pace(8).write(ids, lambda some: rows.filter(pk__in=some).delete())

    def lookup_allowed(self, lookup: str, value: Any, request: Any = None) -> bool:
        """Django filters by any column, so a viewer could spell out a secret letter by letter."""
        name = lookup.partition("__")[0]
        field = next((field for field in self.opts.fields if field.name == name), None)
        free_text = isinstance(field, CharField | TextField | JSONField) and not field.choices
        if free_text and name not in self.list_filter:
            return False
        return super().lookup_allowed(lookup, value, request)

    def history_view(
        self, request: HttpRequest, object_id: str, extra_context: Any = None
    ) -> HttpResponse:
        """Every change, whether made here, through the API or by a reply."""
        row = self.get_object(request, unquote(object_id))
        if row is None or not self.has_view_permission(request, row):
            raise Http404
        entries = LogEntry.objects.get_for_object(row)
        for name in self.history_includes:
            # Two kinds of row may give their sets one name, and share an id.
            kind = ContentType.objects.get_for_model(getattr(row, name).model)
            of = f"{name}:{row.pk}"
            entries |= LogEntry.objects.filter(content_type=kind, additional_data__of=of)
        context = self.admin_site.each_context(request) | {
            "title": f"History of {row}",
            "opts": self.opts,
            "object": row,
            "entries": entries.select_related("actor", "content_type").order_by("-id")[:500],
        }
        return TemplateResponse(request, "directory/history.html", context)


class AgencyInline(Scoped, admin.TabularInline[Any, Any]):
    extra = 0

    def get_formset(self, request: HttpRequest, obj: Any = None, **kwargs: Any) -> Any:
        formset = super().get_formset(request, obj, **kwargs)
        formset.form = self.agency_form(request, formset.form)
        return formset


class ReadOnly:
    """For records that only the product writes."""

    def has_add_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False


class AgencyFilter(admin.RelatedFieldListFilter):
    """Use for every relation in `list_filter`: Django's own lists all agencies' rows."""

    def field_choices(self, field: Any, request: HttpRequest, model_admin: Any) -> Any:
        member = current_member(request)
        return field.get_choices(
            include_blank=False, limit_choices_to={"agency": member and member.agency}
        )

    def has_output(self) -> bool:
        # Django drops the filter's condition too when it hides a filter with one choice.
        return True
