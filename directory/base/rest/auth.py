from datetime import timedelta
from typing import Any

from django.contrib.auth.models import User
from django.utils import timezone
from rest_framework.authentication import BaseAuthentication
from rest_framework.exceptions import AuthenticationFailed
from rest_framework.permissions import SAFE_METHODS, BasePermission
from rest_framework.request import Request

from directory.models import Membership, Token


class BearerToken(BaseAuthentication):
    def authenticate(self, request: Request) -> tuple[User, Membership] | None:
        scheme, _, secret = request.headers.get("Authorization", "").partition(" ")
        if scheme.lower() != "bearer":
            return None
        tokens = Token.objects.filter(digest=Token.digest_of(secret.strip()), revoked_at=None)
        token = tokens.select_related("membership__user", "membership__agency").first()
        if token is None or not token.membership.user.is_active:
            raise AuthenticationFailed("This token is unknown or revoked.")
        now = timezone.now()
        if token.last_used_at is None or now - token.last_used_at > timedelta(hours=1):
            tokens.update(last_used_at=now)
        member = token.membership
        if member.can(token.role):
            member.role = token.role
        return member.user, member

    def authenticate_header(self, request: Request) -> str:
        return "Bearer"


class HasRole(BasePermission):
    def has_permission(self, request: Request, view: Any) -> bool:
        if not isinstance(request.auth, Membership):
            return False
        request.auth.require(view.read_role if request.method in SAFE_METHODS else view.write_role)
        return True
