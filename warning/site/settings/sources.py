"""Outside sources of data, and who may use the public forms."""

from warning.site.settings.environment import env, url, whole_number

CALENDAR_ALLOWED_HOSTS = env.list("CALENDAR_ALLOWED_HOSTS", default=[])
# Empty means off: the geocoder is sent residents' addresses.
CENSUS_GEOCODER_URL = url("CENSUS_GEOCODER_URL").rstrip("/")

NWS_API_URL = url("NWS_API_URL", "https://api.weather.gov").rstrip("/")
NWS_USER_AGENT = env.str("NWS_USER_AGENT", "")
NWS_KEEPALIVE_MINUTES = whole_number("NWS_KEEPALIVE_MINUTES", 30)

MAP_TILE_URL = env.str("MAP_TILE_URL", "")
MAP_TILE_CREDIT = env.str("MAP_TILE_CREDIT", "")
SIGNUP_COUNTRIES = env.list("SIGNUP_COUNTRIES", default=["US"])
SIGNUP_CODES_PER_HOUR = whole_number("SIGNUP_CODES_PER_HOUR", 500)
