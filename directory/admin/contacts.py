from collections.abc import Sequence
from typing import Any

from django import forms
from django.contrib import admin, messages
from django.core.exceptions import ValidationError
from django.db.models import Count, Prefetch, QuerySet
from django.http import HttpRequest
from django.urls import reverse
from django.utils import timezone
from django.utils.html import format_html, format_html_join

from directory.base.admin.scoped import AgencyAdmin, AgencyFilter, AgencyInline, has_role
from directory.base.groups import delete_group
from directory.base.pacing import Pace
from directory.formats.addresses import read_phone
from directory.models import Contact, Group, Location, Need, OptOut, Point, Role


def standing(point: Point) -> str:
    """Why a point may not work; empty if we know of no reason."""
    notes = [
        "OPTED OUT" if getattr(point, "opted_out", False) else "",
        "" if point.confirmed else "unconfirmed",
        point.get_problem_display(),
    ]
    return "; ".join(filter(None, notes))


class PointForm(forms.ModelForm[Point]):
    is_confirmed = forms.BooleanField(
        label="Confirmed", required=False, initial=True, help_text="Only confirmed points are used."
    )

    class Meta:
        model = Point
        fields = ["position", "channel", "address", "extension"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.initial["is_confirmed"] = self.instance.confirmed

    def full_clean(self) -> None:
        # A plan's malformed number must not block edits to the rest of its contact.
        self.empty_permitted |= self.instance.pk is not None and not self.has_changed()
        super().full_clean()

    def save(self, commit: bool = True) -> Point:
        point = self.instance
        if "address" in self.changed_data:
            point.problem = ""
        confirmed = self.cleaned_data["is_confirmed"]
        point.confirmed_at = (point.confirmed_at or timezone.now()) if confirmed else None
        return super().save(commit)


class PointInline(AgencyInline):
    model = Point
    form = PointForm
    fields = ["position", "channel", "address", "extension", "is_confirmed", "state"]
    readonly_fields = ["state"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Point]:
        return Point.objects.with_opt_outs()

    def get_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        editing = self.has_change_permission(request)
        return [name for name in self.fields or () if editing or name != "is_confirmed"]

    def state(self, point: Point) -> str:
        return standing(point) or "-"


class LocationInline(AgencyInline):
    model = Location


class ContactForm(forms.ModelForm[Contact]):
    special_needs = forms.MultipleChoiceField(
        label="Needs",
        choices=Need.Kind.choices,
        widget=forms.CheckboxSelectMultiple,
        required=False,
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.instance.pk:
            self.initial["special_needs"] = [need.kind for need in self.instance.needs.all()]


class TroubleFilter(admin.SimpleListFilter):
    title = "points"
    parameter_name = "trouble"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, Any]]:
        general = [("unconfirmed", "Unconfirmed"), ("opted_out", "Opted out"), ("none", "None")]
        return [*general, *Point.Problem.choices]

    def queryset(self, request: HttpRequest, queryset: QuerySet[Contact]) -> QuerySet[Contact]:
        points: QuerySet[Any]
        match self.value():
            case None:
                return queryset
            case "none":
                return queryset.filter(points=None)
            case "unconfirmed":
                points = Point.objects.filter(confirmed_at=None)
            case "opted_out":
                points = Point.objects.opted_out()
            case problem:
                points = Point.objects.filter(problem=problem)
        return queryset.filter(pk__in=points.values("contact"))


@admin.register(Contact)
class ContactAdmin(AgencyAdmin):
    list_display = ["__str__", "kind", "title", "reach_at", "active"]
    list_filter = ["kind", TroubleFilter, ("groups", AgencyFilter), "active"]
    search_fields = ["name", "title", "organization", "external_id", "points__address"]
    autocomplete_fields = ["groups"]
    form = ContactForm
    inlines = [PointInline, LocationInline]
    history_includes = ("points", "locations")
    actions = ["confirm_points"]
    ordering = ["name", "id"]
    show_full_result_count = False

    def get_queryset(self, request: HttpRequest) -> QuerySet[Contact]:
        points = Prefetch("points", Point.objects.with_opt_outs())
        return super().get_queryset(request).prefetch_related(points)

    def get_search_results(self, request: HttpRequest, queryset: Any, search_term: str) -> Any:
        try:
            return queryset.filter(points__address=read_phone(search_term)[0]), True
        except ValidationError:
            return super().get_search_results(request, queryset, search_term)

    def get_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        hidden = [] if has_role(request, Role.DISPATCHER) else ["special_needs"]
        return [name for name in super().get_fields(request, obj) if name not in hidden]

    def save_related(self, request: HttpRequest, form: Any, formsets: Any, change: bool) -> None:
        super().save_related(request, form, formsets, change)
        Need.set(form.instance, form.cleaned_data["special_needs"])

    @admin.display(description="Needs")
    def special_needs(self, contact: Contact) -> str:
        return Need.in_words([need.kind for need in contact.needs.all()]) or "-"

    def reach_at(self, contact: Contact) -> str:
        points = ((point, standing(point)) for point in contact.points.all())
        return format_html_join("", "<div>{} <strong>{}</strong></div>", points)

    @admin.action(description="Confirm the selected contacts' points", permissions=["change"])
    def confirm_points(self, request: HttpRequest, queryset: QuerySet[Contact]) -> None:
        points = Point.objects.filter(contact__in=queryset.values("pk"), confirmed_at=None)
        confirmed = []

        def confirm(ids: Sequence[int]) -> None:
            for point in Point.objects.filter(pk__in=ids, confirmed_at=None):
                point.confirmed_at = timezone.now()
                point.save(update_fields=["confirmed_at"])
                confirmed.append(point.pk)

        whole = points.exclude(problem=Point.Problem.MALFORMED).values_list("pk", flat=True)
        Pace().write(list(whole), confirm)
        messages.success(request, f"Points confirmed: {len(confirmed)}.")
        if left := points.count():
            messages.warning(request, f"Malformed points, to be corrected first: {left}.")


@admin.register(Group)
class GroupAdmin(AgencyAdmin):
    list_display = ["name", "slug", "members"]
    search_fields = ["name", "slug"]
    prepopulated_fields = {"slug": ["name"]}
    readonly_fields = ["members"]
    ordering = ["name"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Group]:
        groups: QuerySet[Group] = super().get_queryset(request).annotate(size=Count("contacts"))
        return groups

    def get_prepopulated_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        return {} if obj else self.prepopulated_fields

    def delete_model(self, request: HttpRequest, obj: Group) -> None:
        delete_group(obj)

    def delete_queryset(self, request: HttpRequest, queryset: QuerySet[Group]) -> None:
        for group in queryset:
            delete_group(group)

    @admin.display(ordering="size")
    def members(self, group: Group) -> str:
        url = reverse("admin:directory_contact_changelist", query={"groups__id__exact": group.pk})
        size = getattr(group, "size", 0)
        return format_html('<a href="{}">{}</a>', url, size) if group.pk else "-"


@admin.register(OptOut)
class OptOutAdmin(AgencyAdmin):
    list_display = ["address", "channel", "scope", "reason", "created_at"]
    list_filter = ["channel"]
    search_fields = ["address"]
