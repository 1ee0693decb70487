from typing import Any

from django.db.models import QuerySet
from django.utils import timezone
from rest_framework import mixins, serializers

from directory.base.rest.serializers import AgencySerializer, BySlug
from directory.base.rest.views import AgencyReadViewSet
from directory.models import Agency, Group, Role, Token


class AgencySettingsSerializer(AgencySerializer):
    fallback_group = BySlug(queryset=Group.objects, allow_null=True, required=False)
    approver_group = BySlug(queryset=Group.objects, allow_null=True, required=False)

    class Meta:
        model = Agency
        fields = "__all__"
        read_only_fields = ["slug"]


class AgencyView(mixins.UpdateModelMixin, AgencyReadViewSet):
    """The token's own agency."""

    queryset = Agency.objects.all()
    serializer_class = AgencySettingsSerializer
    lookup_field = "slug"

    def get_queryset(self) -> QuerySet[Any]:
        own = 0 if getattr(self, "swagger_fake_view", False) else self.agency.pk
        return Agency.objects.filter(pk=own)


class TokenSerializer(AgencySerializer):
    user = serializers.CharField(source="membership", read_only=True)

    class Meta:
        model = Token
        exclude = ["agency", "membership", "digest"]


class TokenViewSet(mixins.DestroyModelMixin, AgencyReadViewSet):
    """API tokens. Deleting one revokes it and keeps its record."""

    queryset = Token.objects.select_related("membership__user")
    serializer_class = TokenSerializer
    read_role = Role.ADMIN

    def perform_destroy(self, instance: Token) -> None:
        instance.revoked_at = instance.revoked_at or timezone.now()
        instance.save()
