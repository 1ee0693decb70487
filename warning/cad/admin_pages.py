"""The pages on which an admin teaches a layout, and maps natures."""

import re
from typing import Any

from django.contrib import admin, messages
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.template.response import TemplateResponse

from directory.base.admin.scoped import has_role, member_of
from directory.base.errors import describe
from directory.base.scoping import validate_in_agency
from directory.models import Agency, Role
from notifications.mail.letters import html_to_text
from warning.cad import reporting, teaching, unmatched
from warning.cad.mailboxes import fields_from
from warning.cad.models import Layout
from warning.cad.parsing import parse_layout
from warning.procedures.models import Situation

MARKS = {
    "nature": "Nature",
    "address": "Address",
    "city": "City",
    "place": "Place name",
    "number": "Incident number",
    "text": "Narrative",
    "": "Skip it",
}


def teach(site: admin.ModelAdmin[Any], request: HttpRequest) -> HttpResponse:
    agency = member_of(request, Role.ADMIN).agency
    page, name, step = (_given(request, one) for one in ("page", "name", "step"))
    page = html_to_text(page) if "</" in page else re.sub(r"\r\n?", "\n", page)
    chosen = [
        one for one, word in teaching.SEPARATORS.items() if word in request.POST.getlist("at")
    ]
    chosen = chosen if step else teaching.likely_separators(page)
    context: dict[str, Any] = {
        "page": page,
        "name": name,
        "choices": MARKS,
        "separators": [(word, one in chosen) for one, word in teaching.SEPARATORS.items()],
    }
    try:
        parts = teaching.split(page, chosen) if page else []
        marks = [mark for mark in request.POST.getlist("mark") if mark in MARKS]
        marked = step in ("check", "save") and len(marks) == len(parts)
        marks = marks if marked or not parts else teaching.guess(parts)
        context["parts"] = list(zip(parts, marks, strict=False))
        if marked:
            pattern, labels = teaching.layout_of(parts, marks)
            layout = Layout(agency=agency, name=name, pattern=pattern, labels=labels)
            context |= _trial(layout, page)
            if step == "save":
                _save(layout)
                messages.success(request, f"Pages laid out like “{layout}” are now read.")
                return redirect("admin:cad_layout_changelist")
    except ValidationError as error:
        context["error"] = describe(error)
    return _show(site, request, "teach", "Teach a CAD layout", context)


def _trial(layout: Layout, page: str) -> dict[str, Any]:
    if not (found := parse_layout(page, layout.pattern, layout.labels)):
        raise ValidationError(
            "So marked, the page has no nature or no address. Check the marks and separators."
        )
    steps = reporting.rehearse(layout.agency, fields_from(found) | {"mode": "live"})
    return {
        "read": [(title, found.get(name, "")) for name, title in MARKS.items() if name],
        "steps": [step for step in steps if step["applies"]],
    }


def _save(layout: Layout) -> None:
    if not layout.name:
        raise ValidationError("Give the layout a name.")
    layout.full_clean(validate_constraints=False)
    validate_in_agency(layout)
    layout.save()


def unmatched_natures(site: admin.ModelAdmin[Any], request: HttpRequest) -> HttpResponse:
    if request.method == "POST":
        try:
            messages.success(request, _settle(member_of(request, Role.ADMIN).agency, request))
        except ValidationError as error:
            messages.error(request, describe(error))
        return redirect(request.path)
    agency = member_of(request).agency
    rows = unmatched.unmatched(agency)
    context = {
        "rows": rows[: unmatched.MOST],
        "more": len(rows[unmatched.MOST :]),
        "days": unmatched.DAYS,
        "situations": Situation.objects.filter(agency=agency),
        "may_map": has_role(request, Role.ADMIN),
    }
    return _show(site, request, "unmatched", "Natures that met no procedure", context)


def _settle(agency: Agency, request: HttpRequest) -> str:
    nature = _given(request, "nature")
    if "routine" in request.POST:
        unmatched.settle(agency, nature, None)
        return f"“{nature}” is routine. Its narrative can still cause a page."
    situation = Situation.objects.filter(agency=agency, slug=_given(request, "situation")).first()
    if situation is None:
        raise ValidationError(f"Choose the situation that “{nature}” means.")
    unmatched.settle(agency, nature, situation)
    return f"From now on, “{nature}” means {situation}."


def _given(request: HttpRequest, name: str) -> str:
    return request.POST.get(name, "").replace("\0", "").strip(" \r\n\ufeff")


def _show(
    site: admin.ModelAdmin[Any],
    request: HttpRequest,
    name: str,
    title: str,
    context: dict[str, Any],
) -> HttpResponse:
    shared = site.admin_site.each_context(request) | {"title": title, "opts": site.opts}
    return TemplateResponse(request, f"cad/{name}.html", shared | context)
