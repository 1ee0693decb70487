import hashlib
import secrets

from django.conf import settings
from django.core.exceptions import PermissionDenied
from django.db import models

from directory.models.agency import AgencyRow


class Role(models.TextChoices):
    """Each has the powers of those before it."""

    VIEWER = "viewer"
    DISPATCHER = "dispatcher"
    APPROVER = "approver"
    ADMIN = "admin"


def roles_from(role: str) -> list[str]:
    return Role.values[Role.values.index(role) :]


class Membership(AgencyRow):
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE)
    role = models.CharField(max_length=12, choices=Role, default=Role.VIEWER)
    contact = models.ForeignKey(
        "Contact",
        models.SET_NULL,
        null=True,
        blank=True,
        help_text="This user in the directory: whose pages and shifts are theirs.",
    )

    class Meta:
        verbose_name = "user"
        constraints = [models.UniqueConstraint(fields=["agency", "user"], name="one_membership")]

    def __str__(self) -> str:
        return self.user.get_username()

    def can(self, role: str) -> bool:
        return self.role in roles_from(role)

    def require(self, role: str) -> None:
        if not self.can(role):
            raise PermissionDenied(f"This needs the {role} role; you have {self.role}.")


class Token(AgencyRow):
    membership = models.ForeignKey(Membership, models.CASCADE, verbose_name="user")
    role = models.CharField(
        max_length=12, choices=Role, help_text="A token never has more power than its user."
    )
    label = models.CharField(max_length=100, blank=True)
    digest = models.CharField(max_length=64, unique=True, editable=False)
    prefix = models.CharField(max_length=12, editable=False)
    created_at = models.DateTimeField(auto_now_add=True)
    last_used_at = models.DateTimeField(null=True, editable=False)
    revoked_at = models.DateTimeField(null=True, editable=False)

    class Meta:
        verbose_name = "API token"

    def __str__(self) -> str:
        return f"{self.prefix}…"

    @staticmethod
    def digest_of(secret: str) -> str:
        # A fast hash is enough: the secret is 256 random bits, not a password.
        return hashlib.sha256(secret.encode()).hexdigest()

    def mint(self) -> str:
        """Save with a new secret, and return it: this is the only time that it is known."""
        secret = f"wp_{secrets.token_urlsafe(32)}"
        self.digest, self.prefix = self.digest_of(secret), secret[:9]
        self.save()
        return secret


class IdempotencyKey(AgencyRow):
    key = models.CharField(max_length=255)
    fingerprint = models.CharField(max_length=64)
    answer = models.TextField()
    created_at = models.DateTimeField(auto_now_add=True, db_index=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["agency", "key"], name="one_use_of_a_key")]

    def __str__(self) -> str:
        return self.key
