from contextlib import ExitStack
from functools import partial
from typing import Any

from auditlog.context import set_actor
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from rest_framework import mixins, viewsets
from rest_framework.permissions import SAFE_METHODS
from rest_framework.request import Request
from rest_framework.serializers import BaseSerializer, Serializer

from directory.base.rest.idempotency import once, once_unlocked
from directory.models import Agency, Membership, Role


class AgencyViewSet(viewsets.GenericViewSet[Any]):
    """Sees the token's agency alone. An @action may override the roles by keyword."""

    read_role: str = Role.VIEWER
    write_role: str = Role.ADMIN
    agency_path = "agency"
    page_order = "id"
    # A POST that changes nothing sets this, so that it neither takes a key nor holds a lock.
    harmless = False
    # One that takes long, and has its own transactions, sets this so that a key adds none.
    lengthy = False

    @property
    def member(self) -> Membership:
        assert isinstance(self.request.auth, Membership)
        return self.request.auth

    @property
    def agency(self) -> Agency:
        return self.member.agency

    def get_queryset(self) -> QuerySet[Any]:
        rows = super().get_queryset()
        if getattr(self, "swagger_fake_view", False):
            return rows.none()
        return rows.filter(**{self.agency_path: self.agency})

    def dispatch(self, request: Any, *args: Any, **kwargs: Any) -> Any:
        with ExitStack() as self._until_answered:
            return super().dispatch(request, *args, **kwargs)

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        self._until_answered.enter_context(timezone.override(self.agency.zone))
        if request.method in SAFE_METHODS:
            return
        self._until_answered.enter_context(set_actor(self.member.user))
        key, post = request.headers.get("Idempotency-Key"), getattr(self, "post", None)
        if key and post and not self.harmless:
            act = partial(post, request, *args, **kwargs)
            only = once_unlocked if self.lengthy else once
            vars(self)["post"] = lambda *_, **__: only(self.agency, key, request, act)
            self.before_key()

    def before_key(self) -> None:
        """The place for long reading, since a request with a key is one transaction."""

    def read(self, serializer: type[Serializer[Any]], data: Any = None) -> Any:
        """The request's body, or the given data, as validated by this serializer."""
        given = self.request.data if data is None else data
        reader = serializer(data=given, context=self.get_serializer_context())
        reader.is_valid(raise_exception=True)
        return reader.validated_data


class AgencyReadViewSet(mixins.ListModelMixin, mixins.RetrieveModelMixin, AgencyViewSet):
    pass


class AgencyModelViewSet(
    mixins.CreateModelMixin, mixins.UpdateModelMixin, mixins.DestroyModelMixin, AgencyReadViewSet
):
    @transaction.atomic
    def perform_create(self, serializer: BaseSerializer[Any]) -> None:
        serializer.save(**({"agency": self.agency} if self.agency_path == "agency" else {}))

    @transaction.atomic
    def perform_update(self, serializer: BaseSerializer[Any]) -> None:
        serializer.save()
