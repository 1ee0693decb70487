"""Excel 97-2003 sheets.

xlrd holds a whole sheet in memory, and one wrong byte can send it round a loop that fills the
rest. So it runs in a process of its own, with memory and time in proportion to the file.
"""

import json
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import IO

from django.core.exceptions import ValidationError

from directory.spreadsheets.files.limits import most_unpacked
from directory.spreadsheets.files.sheets import SheetRow

MAX_MEMORY = 2**30
# The usual container, or the bare records that some export tools write.
_MARK = re.compile(rb"\xd0\xcf\x11\xe0|\x09[\x00\x02\x04\x08][\x04\x06\x08\x10]\x00")


def is_xls(file: IO[bytes]) -> bool:
    file.seek(0)
    return bool(_MARK.match(file.read(4)))


def xls_rows(file: IO[bytes], packed: int, encoding: str) -> Iterator[SheetRow]:
    size = file.seek(0, 2)
    memory, seconds = min(200 * 2**20 + 12 * size, MAX_MEMORY), 2 + 2 * size // 2**20
    limits = map(str, (memory, seconds, most_unpacked(packed)))
    command = [sys.executable, "-P", str(Path(__file__).with_name("xls_process.py")), *limits]
    with tempfile.TemporaryFile() as copy, tempfile.TemporaryFile() as lines:
        file.seek(0)
        copy.writelines(iter(lambda: file.read(2**20), b""))
        copy.seek(0)
        ended = subprocess.run(
            [*command, encoding], stdin=copy, stdout=lines, stderr=subprocess.PIPE, check=False
        )
        if ended.returncode:
            raise ValidationError(f"{_cause(ended)} Save it again as XLSX or CSV.")
        lines.seek(0)
        yield from (SheetRow(*json.loads(line)) for line in lines)


def _cause(ended: subprocess.CompletedProcess[bytes]) -> str:
    said = ended.stderr.strip().rpartition(b"\n")[2]
    if b"ModuleNotFoundError" in said:
        return "The server lacks xlrd, which reads .xls files."
    if b"encrypted" in said or b"find workbook" in said:
        return "The file has a password, or is not a workbook."
    if ended.returncode < 0 or b"MemoryError" in said or b"too large" in said:
        return "The workbook is damaged, or unpacks to more than the limit."
    return "The workbook is damaged or cut short."
