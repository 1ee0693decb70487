import base64

import qrcode
from django.contrib import admin, messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django_otp.plugins.otp_totp.models import TOTPDevice
from qrcode.image.svg import SvgPathFillImage

from warning.signin.forms import CodeForm


def two_step(request: HttpRequest) -> HttpResponse:
    """Turn the second step on, or off. Either takes a code, so nobody locks themselves out."""
    device, _ = TOTPDevice.objects.get_or_create(
        user=request.user, name="app", defaults={"confirmed": False}
    )
    form = CodeForm(request.POST or None)
    if form.is_valid():
        if device.verify_token(form.cleaned_data["code"].replace(" ", "")):
            turned_on = device.confirmed = not device.confirmed
            device.save() if turned_on else device.delete()
            messages.success(request, f"Two-step sign-in is {'on' if turned_on else 'off'}.")
            return redirect("admin:index")
        form.add_error("code", "That is not the current code. Wait for the next, and try again.")
    context = {"title": "Two-step sign-in", "form": form, "is_on": device.confirmed}
    if not device.confirmed:
        picture = qrcode.make(device.config_url, image_factory=SvgPathFillImage).to_string()
        context["picture"] = base64.b64encode(picture).decode()
        context["key"] = base64.b32encode(device.bin_key).decode()
    return render(request, "signin/two_step.html", admin.site.each_context(request) | context)
