"""How: from a request to send, through the outbox and the providers, to the answer."""

import legacy.imports

legacy.imports.install()
