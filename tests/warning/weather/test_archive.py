"""Past alerts, however they were packed."""

import bz2
import gzip
import io
import json
import lzma
import tarfile
import zipfile

import pytest

from tests.support.alerts import feature
from warning.weather.rehearsal import archive

ALERTS = [feature(id=name) for name in "abc"]
LINES = "".join(f"{json.dumps(one)}\r\n\r\n" for one in ALERTS)
WHOLE = json.dumps({"features": ALERTS}, indent=1)


def zipped(files):
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as opened:
        for name, data in files.items():
            opened.writestr(name, data)
    return packed.getvalue()


def tarred(name, data):
    with tarfile.open(fileobj=(packed := io.BytesIO()), mode="w:gz") as opened:
        member = tarfile.TarInfo(name)
        member.size = len(data)
        opened.addfile(member, io.BytesIO(data))
    return packed.getvalue()


def read(folder, name, data):
    (folder / name).write_bytes(data)
    faults = []
    return "".join(one.id for one in archive.alerts_in(folder, faults)), faults


FILES = {
    "wide.JSONL": LINES.encode("utf-16"),
    "wide.json": WHOLE.encode("utf-16"),
    "list.jsonl": json.dumps(ALERTS, indent=1).encode(),
    "stray.json": WHOLE.encode().replace(b"now.", "ñow.".encode() + b"\x81"),
    "lines.json": LINES.encode("utf-8-sig"),
    "A.JSON.GZ": gzip.compress(WHOLE.encode()),
    "a.jsonl.bz2": bz2.compress(LINES.encode()),
    "a.json.xz": lzma.compress(WHOLE.encode()),
    "a.zip": zipped({"x/a.gz": gzip.compress(LINES.encode()), ".git/objects/ab": b"\0"}),
    "a.tgz": tarred("./in.zip", zipped({"a.json": WHOLE})),
}


@pytest.mark.parametrize("name", FILES)
def test_every_alert_is_found(tmp_path, name):
    assert read(tmp_path, name, FILES[name]) == ("abc", [])


def test_the_limit_is_on_each_line_in_an_archive_too(tmp_path, monkeypatch):
    monkeypatch.setattr(archive, "MAX_BYTES", len(LINES) // 2)

    assert read(tmp_path, "a.zip", zipped({"a.jsonl": LINES})) == ("abc", [])


def test_damage_is_named_and_costs_only_itself(tmp_path):
    files = {"cut.gz": gzip.compress(LINES.encode())[:30], "a.jsonl": f"oops\n{LINES}"}

    found, faults = read(tmp_path, "a.zip", zipped(files))

    assert found == "abc"
    assert [one.partition(":")[0] for one in faults] == ["cut.gz", "a.jsonl, line 1"]
