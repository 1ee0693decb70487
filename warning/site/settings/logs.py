from warning.site.settings.environment import env

_formatter = "Json" if env.str("LOG_FORMAT", "").lower() == "json" else "Plain"

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"ours": {"()": f"warning.site.logs.{_formatter}"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "ours"}},
    "root": {"handlers": ["stderr"], "level": env.str("LOG_LEVEL", "WARNING").upper()},
    "loggers": {
        # Twilio's client prints whole requests at INFO.
        "twilio": {"level": "WARNING"},
        "django": {"handlers": [], "level": "INFO"},
        "django.request": {"level": "ERROR"},
    },
}
