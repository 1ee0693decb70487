"""Who is asking, and for which agency."""

from django.contrib.auth.models import User
from django.db import transaction
from django.http import HttpRequest

from directory.models import Agency, Membership, Role, Token

SESSION_KEY = "agency"


@transaction.atomic
def enroll(agency: Agency, username: str, role: str) -> Membership:
    """Give a user at least this role, creating them without a password if they are new."""
    user = User.objects.filter(username=username).first()
    if user is None:
        user = User(username=username)
        user.set_unusable_password()
        user.full_clean()
        user.save()
    member, _ = Membership.objects.get_or_create(agency=agency, user=user, defaults={"role": role})
    if not member.can(role):
        member.role = role
        member.save()
    return member


@transaction.atomic
def dismiss(member: Membership) -> None:
    """A password must not outlive the last membership, and open the next agency to use the name."""
    user = member.user
    member.delete()
    if not user.is_superuser and not user.membership_set.exists():
        user.set_unusable_password()
        user.save()


def signs_in_elsewhere(agency: Agency, username: str) -> Agency | None:
    """Another agency whose admin may know the password of this newcomer to `agency`."""
    held = Membership.objects.filter(user__username=username, user__is_superuser=False)
    other = None if held.filter(agency=agency).exists() else held.first()
    return other.agency if other and other.user.has_usable_password() else None


def issue_token(agency: Agency, username: str, role: str, label: str = "") -> str:
    member = enroll(agency, username, role)
    return Token(agency=agency, membership=member, role=role, label=label[:100]).mint()


def memberships(request: HttpRequest) -> list[Membership]:
    """Those of the signed-in user. A superuser is an admin of every agency."""
    if "_memberships" not in vars(request):
        user = request.user
        vars(request)["_memberships"] = _memberships(user) if isinstance(user, User) else []
    found: list[Membership] = vars(request)["_memberships"]
    return found


def _memberships(user: User) -> list[Membership]:
    if not user.is_active:
        return []
    own = Membership.objects.filter(user=user).select_related("agency", "user")
    if not user.is_superuser:
        return list(own.order_by("agency__name"))
    contacts = {member.agency_id: member.contact_id for member in own}
    return [
        Membership(agency=agency, user=user, role=Role.ADMIN, contact_id=contacts.get(agency.pk))
        for agency in Agency.objects.all()
    ]


def current_member(request: HttpRequest) -> Membership | None:
    """A browser works in one agency at a time."""
    members = memberships(request)
    chosen = request.session.get(SESSION_KEY)
    return next((m for m in members if m.agency.slug == chosen), members[0] if members else None)
