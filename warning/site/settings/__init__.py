"""Settings come from the environment or `.env`; docs/operators/settings.md lists them."""

from warning.site.settings.carriers import *
from warning.site.settings.logs import *
from warning.site.settings.operations import *
from warning.site.settings.security import *
from warning.site.settings.sources import *
from warning.site.settings.storage import *
from warning.site.settings.web import *
