from contextlib import suppress
from typing import Any

from django import forms
from django.contrib import admin, messages
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.html import format_html, format_html_join

import directory.admin  # noqa: F401  (It registers the page for groups.)
from directory.base.admin.scoped import AgencyAdmin, AgencyFilter, ReadOnly, has_role, member_of
from directory.base.errors import Conflict
from directory.models import Channel, Group, Role
from notifications.campaigns import asking
from notifications.campaigns.models import Campaign, Question


@admin.action(description="Ask the group to confirm its details", permissions=["change"])
def confirm_details(
    page: admin.ModelAdmin[Group], request: HttpRequest, groups: QuerySet[Group]
) -> HttpResponse | None:
    if len(groups) != 1:
        messages.error(request, "Choose one group at a time.")
        return None
    return redirect(reverse("admin:campaigns_campaign_add", query={"group": groups[0].pk}))


# The directory cannot import us, so the action is added from here.
_groups = admin.site.get_model_admin(Group)
_groups.actions = [*(_groups.actions or ()), confirm_details]


class CampaignForm(forms.ModelForm[Campaign]):
    channels = forms.MultipleChoiceField(
        choices=Channel.choices,
        widget=forms.CheckboxSelectMultiple,
        help_text="Saving starts the campaign. Each number and address is asked separately.",
    )

    class Meta:
        model = Campaign
        fields = ["group", "channels", "include_unconfirmed"]

    def clean(self) -> None:
        if not self.errors:
            asking.check(self.cleaned_data["group"], self.cleaned_data["channels"])


@admin.register(Campaign)
class CampaignAdmin(AgencyAdmin):
    form = CampaignForm
    list_display = ["__str__", "created_at", "progress", "answers"]
    actions = ["stop"]
    lengthy = True

    def get_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        return self.get_readonly_fields(request, obj) or CampaignForm.Meta.fields

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        shown = ["group", "asked_by", "include_unconfirmed", "progress", "answers"]
        return [*shown, "started_by", "created_at"] if obj else []

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def has_stop_permission(self, request: HttpRequest) -> bool:
        return has_role(request, Role.ADMIN)

    def save_model(self, request: HttpRequest, obj: Campaign, form: Any, change: bool) -> None:
        obj.pk = asking.start(member_of(request), **form.cleaned_data).pk

    @admin.action(description="Stop the selected campaigns", permissions=["stop"])
    def stop(self, request: HttpRequest, campaigns: QuerySet[Campaign]) -> None:
        for campaign in campaigns:
            with suppress(Conflict):
                asking.cancel(campaign, member_of(request))
        messages.success(request, "They will send nothing more.")

    def asked_by(self, campaign: Campaign) -> str:
        return ", ".join(Channel(channel).label for channel in campaign.channels)

    def started_by(self, campaign: Campaign) -> str:
        return str(campaign.created_by or "-")

    def progress(self, campaign: Campaign) -> str:
        return f"{campaign.get_state_display()}. {asking.held_because(campaign)}"

    def answers(self, campaign: Campaign) -> str:
        page = reverse("admin:campaigns_question_changelist")
        return format_html_join(
            " · ",
            '<a href="{}?campaign__id__exact={}&amp;state__exact={}">{}: {}</a>',
            (
                (page, campaign.pk, state, Question.State(state).label, count)
                for state, count in campaign.counts.items()
            ),
        )


@admin.register(Question)
class QuestionAdmin(ReadOnly, AgencyAdmin):
    agency_path = "campaign__agency"
    list_display = ["who", "channel", "address", "extension", "state", "note", "answered_at"]
    list_display_links = None
    list_filter = ["state", "channel", ("campaign", AgencyFilter)]
    list_select_related = ["contact"]
    search_fields = ["contact__name", "address"]

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        # Answers go with their contact, whose own page asks this before it deletes.
        deleting_contact = request.path.startswith(reverse("admin:directory_contact_changelist"))
        return deleting_contact and has_role(request, Role.ADMIN)

    @admin.display(ordering="contact__name")
    def who(self, question: Question) -> str:
        page = reverse("admin:directory_contact_change", args=[question.contact_id])
        return format_html('<a href="{}">{}</a>', page, question.contact)
