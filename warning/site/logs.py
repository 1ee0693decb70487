"""Log lines, as text or JSON. Libraries put numbers and secrets in theirs, so all are scrubbed."""

import json
import logging
import re
from datetime import UTC, datetime

_PRIVATE = re.compile(
    r"""(?:\+|%2B)\d{8,15}                          # a phone number
    | (?<![\w.:-])\(?\d{3}\)?[ .-]?\d{3}[ .-]?\d{4}\b
    | [\w.+-]{1,64}@[\w-]{1,63}(?:\.[\w-]{1,63})+   # an email address
    | (?<=://)[^/\s:@]{0,99}:[^/\s]{1,200}(?=@)     # a login in a URL
    | \bwp_[\w-]{20,}                               # our tokens
    | \b(?=[\w-]*\d)(?![\w-]*__)[\w-]{30,}          # other keys, and signed links
    """,
    re.VERBOSE,
)


def scrub(text: str) -> str:
    return _PRIVATE.sub("[private]", text)


class Plain(logging.Formatter):
    def __init__(self) -> None:
        super().__init__("%(asctime)s %(levelname)s %(name)s %(message)s")

    def format(self, record: logging.LogRecord) -> str:
        return scrub(super().format(record))


class Json(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        line = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname,
            "logger": record.name,
            "process": record.process,
            "message": scrub(record.getMessage()),
        }
        if record.exc_info:
            line["exception"] = scrub(self.formatException(record.exc_info))
        return json.dumps(line)
