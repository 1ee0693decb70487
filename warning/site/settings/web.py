"""Django itself and the API."""

from importlib.metadata import distribution
from pathlib import Path
from urllib.parse import urlsplit

import django_stubs_ext

from warning.site.settings.carriers import PROVIDER_APPS
from warning.site.settings.environment import env, generated_secret, url, whole_number

django_stubs_ext.monkeypatch()

SECRET_KEY = env.str("SECRET_KEY", "") or generated_secret()
PUBLIC_URL = url("PUBLIC_URL", "http://127.0.0.1:8000").rstrip("/")
_public = urlsplit(PUBLIC_URL)
ALLOWED_HOSTS = [_public.hostname, "localhost", "127.0.0.1", *env.list("ALLOWED_HOSTS", default=[])]
CSRF_TRUSTED_ORIGINS = [f"{_public.scheme}://{_public.netloc}"]

INSTALLED_APPS = [
    "warning.site",
    "warning.operations",
    "warning.signin",
    "warning.console",
    "warning.public",
    "warning.demo",
    "warning.procedures",
    "warning.weather",
    "warning.relay",
    "warning.cad",
    "warning.sirens",
    "warning.eas",
    "warning.zones",
    "notifications.bridge",
    "notifications.audio",
    "notifications.mail",
    "notifications.campaigns",
    "notifications.unreached",
    "notifications",
    *PROVIDER_APPS,
    "directory.readiness",
    "directory.plans",
    "directory.spreadsheets",
    "directory.places",
    "directory.sites",
    "directory.oncall",
    "directory",
    "directory.apps.AdminConfig",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "anymail",
    "auditlog",
    "axes",
    "django_filters",
    "django_htmx",
    "django_otp",
    "django_otp.plugins.otp_totp",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "rest_framework",
]

MIDDLEWARE = [
    "warning.site.middleware.limit_bodies",
    "warning.site.middleware.refuse_nul",
    "warning.site.middleware.machines_first",
    "warning.site.middleware.behind_tls",
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "csp.middleware.CSPMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "axes.middleware.AxesMiddleware",
]

ROOT_URLCONF = "warning.site.urls"
LOGIN_URL = "/admin/login/"
LOGIN_REDIRECT_URL = "/console/"
TIME_ZONE = "UTC"
USE_TZ = True

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "django.template.context_processors.request",
            ]
        },
    }
]

# Served straight from the installed packages, so there is no collectstatic step to forget.
STATIC_URL = "/static/"
WHITENOISE_USE_FINDERS = True
# Leaflet's files alone: the app that ships them would want GDAL.
_leaflet = Path(str(distribution("django-leaflet").locate_file("leaflet/static/leaflet")))
STATICFILES_DIRS = [("leaflet", _leaflet)]

DATA_UPLOAD_MAX_MEMORY_SIZE = 10 * 1024 * 1024

API_REQUESTS_PER_MINUTE = whole_number("API_REQUESTS_PER_MINUTE", 12_000, 1)

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": ["directory.base.rest.auth.BearerToken"],
    "DEFAULT_PERMISSION_CLASSES": ["directory.base.rest.auth.HasRole"],
    "DEFAULT_THROTTLE_CLASSES": ["directory.base.rest.throttle.PerUser"],
    "DEFAULT_PAGINATION_CLASS": "directory.base.rest.paging.Paging",
    "DEFAULT_PARSER_CLASSES": ["directory.base.rest.parsers.BoundedJSON"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_FILTER_BACKENDS": [
        "directory.base.rest.filters.Filters",
        "rest_framework.filters.SearchFilter",
    ],
    "DEFAULT_SCHEMA_CLASS": "directory.base.rest.schema.Schema",
    "EXCEPTION_HANDLER": "directory.base.rest.errors.explain",
    "TEST_REQUEST_DEFAULT_FORMAT": "json",
}

SPECTACULAR_SETTINGS = {
    "TITLE": "Warning Point",
    "VERSION": "1",
    "SCHEMA_PATH_PREFIX": "/api/v1",
    "COMPONENT_SPLIT_REQUEST": True,
    "SERVE_INCLUDE_SCHEMA": False,
    "SWAGGER_UI_DIST": "SIDECAR",
    "SWAGGER_UI_FAVICON_HREF": "SIDECAR",
    "SWAGGER_UI_SETTINGS": {"validatorUrl": None},
    # Enums stay inline: many models have a `kind` or a `state` of their own.
    "POSTPROCESSING_HOOKS": [],
}
