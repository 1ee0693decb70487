"""Django itself, the API and the browser's side of security."""

from importlib.metadata import distribution
from pathlib import Path
from urllib.parse import urlsplit

import django_stubs_ext

from warning.site.settings.environment import env, generated_secret
from warning.site.settings.sources import MAP_TILE_URL

django_stubs_ext.monkeypatch()

SECRET_KEY = env.str("SECRET_KEY", "") or generated_secret()
PUBLIC_URL = (env.str("PUBLIC_URL", "") or "http://127.0.0.1:8000").rstrip("/")
_public = urlsplit(PUBLIC_URL)
ALLOWED_HOSTS = [_public.hostname, "localhost", "127.0.0.1", *env.list("ALLOWED_HOSTS", default=[])]
CSRF_TRUSTED_ORIGINS = [f"{_public.scheme}://{_public.netloc}"]
_https = _public.scheme == "https"
# We do not speak TLS ourselves, so an https address means that a proxy stands in front.
TRUSTED_PROXIES = env.int("TRUSTED_PROXIES", 1 if _https else 0)

INSTALLED_APPS = [
    "warning.site",
    "warning.console",
    "warning.public",
    "warning.operations",
    "warning.demo",
    "warning.procedures",
    "warning.weather",
    "warning.relay",
    "warning.cad",
    "warning.sirens",
    "warning.eas",
    "notifications.bridge",
    "notifications.audio",
    "notifications.mail",
    "notifications.campaigns",
    "notifications.unreached",
    "notifications",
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
    "django_filters",
    "django_htmx",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "rest_framework",
]

MIDDLEWARE = [
    "warning.site.middleware.machines_first",
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "csp.middleware.CSPMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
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

_tiles = urlsplit(MAP_TILE_URL.replace("{s}", "*"))
CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": ["'self'"],
        "img-src": [
            "'self'",
            "data:",
            *([f"{_tiles.scheme}://{_tiles.netloc}"] if _tiles.netloc else []),
        ],
        "base-uri": ["'none'"],
        "form-action": ["'self'"],
        "frame-ancestors": ["'none'"],
        "object-src": ["'none'"],
    }
}

AUTH_PASSWORD_VALIDATORS = [
    {
        "NAME": "django.contrib.auth.password_validation.MinimumLengthValidator",
        "OPTIONS": {"min_length": 12},
    },
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
]

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": ["directory.rest.auth.BearerToken"],
    "DEFAULT_PERMISSION_CLASSES": ["directory.rest.auth.HasRole"],
    "DEFAULT_PAGINATION_CLASS": "directory.rest.paging.Paging",
    "DEFAULT_PARSER_CLASSES": ["directory.rest.parsers.BoundedJSON"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_FILTER_BACKENDS": [
        "django_filters.rest_framework.DjangoFilterBackend",
        "rest_framework.filters.SearchFilter",
    ],
    "DEFAULT_SCHEMA_CLASS": "directory.rest.schema.Schema",
    "EXCEPTION_HANDLER": "directory.rest.errors.explain",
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

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"format": "%(asctime)s %(levelname)s %(name)s %(message)s"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["stderr"], "level": env.str("LOG_LEVEL", "WARNING")},
    # Twilio's client prints phone numbers at INFO.
    "loggers": {"twilio": {"level": "WARNING"}, "django.request": {"level": "ERROR"}},
}
