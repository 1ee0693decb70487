from django.contrib import admin

from directory.base.admin.scoped import AgencyAdmin, AgencyFilter
from directory.models import Role
from warning.relay.models import PostingAddress, Subscription


@admin.register(Subscription)
class SubscriptionAdmin(AgencyAdmin):
    list_display = ["contact", "events"]
    list_filter = [("places", AgencyFilter)]
    search_fields = ["contact__name", "contact__points__address"]
    autocomplete_fields = ["contact"]


@admin.register(PostingAddress)
class PostingAddressAdmin(AgencyAdmin):
    read_role = Role.ADMIN
    list_display = ["membership", "send_to"]

    def send_to(self, posting: PostingAddress) -> str:
        return posting.address or "The operator must first set EMAIL_INBOUND."
