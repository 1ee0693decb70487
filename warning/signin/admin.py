from django.contrib import admin
from django_otp.plugins.otp_totp import admin as totp_admin

from warning.signin.forms import SignInForm

# Members sign in whether or not Django counts them as staff.
admin.site.login_form = SignInForm
admin.site.login_template = "signin/login.html"
# That page would show a superuser everyone's secret.
admin.site.unregister(totp_admin.TOTPDevice)
