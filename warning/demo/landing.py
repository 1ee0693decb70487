"""The demo's user belongs to every agency, and starts in the one whose story they saw."""

import os
from typing import Any

from django.contrib.auth.signals import user_logged_in
from django.dispatch import receiver
from django.http import HttpRequest

from directory.base.members import SESSION_KEY

LANDING = "WARNINGPOINT_DEMO_AGENCY"


@receiver(user_logged_in)
def land(request: HttpRequest, **_: Any) -> None:
    if slug := os.environ.get(LANDING):
        request.session[SESSION_KEY] = slug
