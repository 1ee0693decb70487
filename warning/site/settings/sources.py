"""Outside sources of data, and who may use the public forms."""

from warning.site.settings.environment import env

CALENDAR_ALLOWED_HOSTS = env.list("CALENDAR_ALLOWED_HOSTS", default=[])
# Empty means off: the geocoder is sent residents' addresses.
CENSUS_GEOCODER_URL = env.str("CENSUS_GEOCODER_URL", "").rstrip("/")

NWS_API_URL = env.str("NWS_API_URL", "https://api.weather.gov").rstrip("/")
NWS_USER_AGENT = env.str("NWS_USER_AGENT", "")

MAP_TILE_URL = env.str("MAP_TILE_URL", "")
MAP_TILE_CREDIT = env.str("MAP_TILE_CREDIT", "")
SIGNUP_COUNTRIES = env.list("SIGNUP_COUNTRIES", default=["US"])
SIGNUP_CODES_PER_HOUR = env.int("SIGNUP_CODES_PER_HOUR", 500)
