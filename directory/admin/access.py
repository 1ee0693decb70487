from typing import Any

from django import forms
from django.contrib import admin, messages
from django.contrib.auth.models import User
from django.contrib.auth.password_validation import validate_password
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.template.response import TemplateResponse
from django.utils import timezone

from directory.base.admin.scoped import AgencyAdmin
from directory.base.members import dismiss
from directory.models import Membership, Role, Token


class MembershipForm(forms.ModelForm[Membership]):
    username = forms.CharField(max_length=150, validators=[User.username_validator])
    password = forms.CharField(
        widget=forms.PasswordInput(attrs={"autocomplete": "new-password"}),
        required=False,
        strip=False,
        validators=[validate_password],
        help_text="Leave empty to keep the current one, or for a user who only holds tokens.",
    )

    class Meta:
        model = Membership
        fields = ["username", "password", "role", "contact"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.instance.pk:
            self.initial["username"] = self.instance.user.username
            self.fields["username"].disabled = True

    def clean_username(self) -> str:
        name: str = self.cleaned_data["username"]
        if not self.instance.pk and User.objects.filter(username__iexact=name).exists():
            raise forms.ValidationError(
                "This name is taken. The operator can add an existing user with create_token."
            )
        return name

    def clean_password(self) -> str:
        password: str = self.cleaned_data["password"]
        if password and self.instance.pk:
            # Otherwise one agency's admin could sign in as someone with powers elsewhere.
            user = self.instance.user
            if user.is_superuser or user.membership_set.count() > 1:
                raise forms.ValidationError("This user works elsewhere too; ask the operator.")
        return password


@admin.register(Membership)
class MembershipAdmin(AgencyAdmin):
    read_role = Role.ADMIN
    form = MembershipForm
    list_display = ["user", "role", "contact"]
    list_filter = ["role"]
    search_fields = ["user__username", "contact__name"]
    autocomplete_fields = ["contact"]
    ordering = ["user__username"]

    def save_model(self, request: HttpRequest, obj: Membership, form: Any, change: bool) -> None:
        if not change:
            obj.user = User.objects.create_user(form.cleaned_data["username"])
        if password := form.cleaned_data["password"]:
            obj.user.set_password(password)
            obj.user.save()
        obj.save()

    def delete_model(self, request: HttpRequest, obj: Membership) -> None:
        dismiss(obj)

    def delete_queryset(self, request: HttpRequest, queryset: QuerySet[Membership]) -> None:
        for member in queryset:
            dismiss(member)


@admin.register(Token)
class TokenAdmin(AgencyAdmin):
    read_role = Role.ADMIN
    list_display = ["__str__", "membership", "role", "label", "last_used_at", "revoked_at"]
    list_filter = ["role", ("revoked_at", admin.EmptyFieldListFilter)]
    search_fields = ["label", "prefix", "membership__user__username"]
    actions = ["revoke"]

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> list[str]:
        return ["membership", "role", "last_used_at", "revoked_at"] if obj else []

    def save_model(self, request: HttpRequest, obj: Token, form: Any, change: bool) -> None:
        if change:
            obj.save()
        else:
            vars(request)["_secret"] = obj.mint()

    def response_add(
        self, request: HttpRequest, obj: Token, post_url_continue: Any = None
    ) -> HttpResponse:
        # Shown on a page of its own: a flash message would put the secret in a cookie.
        context = {"title": "New API token", "secret": vars(request)["_secret"]}
        return TemplateResponse(
            request, "directory/new_token.html", self.admin_site.each_context(request) | context
        )

    @admin.action(description="Revoke selected tokens", permissions=["change"])
    def revoke(self, request: HttpRequest, queryset: QuerySet[Token]) -> None:
        for token in queryset.filter(revoked_at=None):
            token.revoked_at = timezone.now()
            token.save()
        messages.success(request, "Revoked.")
