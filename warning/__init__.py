"""When and why: triggers, procedures and the pages that people use."""

import legacy.imports

legacy.imports.install()
