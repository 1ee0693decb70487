"""Who and where: agencies, contacts, groups, places and on-call."""

import legacy.imports

legacy.imports.install()
