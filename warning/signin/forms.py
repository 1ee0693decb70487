from typing import Any

from django import forms
from django.contrib.auth import signals
from django.contrib.auth.forms import AuthenticationForm
from django_otp import match_token, user_has_device


def code_field(**options: Any) -> forms.CharField:
    typing = {"autocomplete": "one-time-code", "inputmode": "numeric"}
    return forms.CharField(max_length=12, widget=forms.TextInput(typing), **options)


class SignInForm(AuthenticationForm):
    """The only way to a session, so a user who has a second step always takes it."""

    code = code_field(required=False, label="Code from your authenticator app, if you use one")

    def confirm_login_allowed(self, user: Any) -> None:
        super().confirm_login_allowed(user)
        code = self.cleaned_data.get("code", "").replace(" ", "")
        if user_has_device(user) and not (code and match_token(user, code)):
            credentials = {"username": user.get_username()}
            signals.user_login_failed.send(__name__, credentials=credentials, request=self.request)
            raise forms.ValidationError("Enter the current code from your authenticator app.")


class CodeForm(forms.Form):
    code = code_field(label="The six digits that the app shows")
