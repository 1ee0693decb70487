import errno
import os
import signal
import subprocess
import tracemalloc
import zipfile
from datetime import timedelta
from io import BytesIO, StringIO
from pathlib import Path

import pytest
from django.core.management import CommandError, call_command
from django.utils import timezone

from directory.readiness.report import findings
from tests.support.factories import make_contact
from tests.support.install import Install
from warning.operations.backups import encryption, keys, making

pytestmark = [pytest.mark.outbox_only, pytest.mark.django_db(transaction=True)]
AGE = b"age-encryption.org/v1\n"
NUMBER = "+18595550177"


def run(*arguments):
    out = StringIO()
    call_command(*map(str, arguments), stdout=out, stderr=StringIO())
    return out.getvalue().strip()


def make_key(path):
    return run("create_backup_key", path).removeprefix("BACKUP_PUBLIC_KEYS=")


@pytest.fixture
def key(tmp_path, settings):
    settings.BACKUP_PUBLIC_KEYS = [make_key(tmp_path / "key")]
    return tmp_path / "key"


@pytest.fixture
def media(tmp_path, settings):
    settings.MEDIA_ROOT = tmp_path / "media"
    settings.MEDIA_ROOT.mkdir()
    return settings.MEDIA_ROOT


@pytest.mark.processes
def test_an_encrypted_backup_comes_back_whole(agency, key, media, settings, tmp_path):
    make_contact(agency, "Ann Lee", sms=NUMBER)
    (media / "siren.wav").write_bytes(sound := os.urandom(300_000))
    backup = Path(run("backup", tmp_path / "out"))
    assert backup.name.endswith(".zip.age") and backup.read_bytes().startswith(AGE)
    assert backup.stat().st_mode & 0o077 == 0

    public = make_key(tmp_path / "next")
    with Install(os.environ.get("TEST_DATABASE_URL"), bare=True, BACKUP_PUBLIC_KEYS=public) as new:
        renamed = backup.rename(tmp_path / "misnamed.zip")
        assert new.run("restore", renamed, "--key", key).startswith("Restored")
        again = new.run("backup", tmp_path / "again.zip")

    with encryption.decrypted(Path(again), tmp_path / "next") as plain:
        archive = zipfile.ZipFile(plain)
        assert NUMBER.encode() in archive.read("tables/directory_point.jsonl")
        assert archive.read("files/siren.wav") == sound
        assert archive.read("secret_key") == settings.SECRET_KEY_PATH.read_bytes()
    assert encryption.is_encrypted(Path(again))


def test_a_new_key_is_private_and_never_overwritten(key, tmp_path):
    before = key.read_text()
    with pytest.raises(CommandError, match="already exists"):
        make_key(key)
    assert key.read_text() == before and key.stat().st_mode & 0o077 == 0

    out, err = StringIO(), StringIO()
    call_command("create_backup_key", "-", stdout=out, stderr=err)
    (tmp_path / "printed").write_text(out.getvalue())
    [printed] = keys.private_keys_in(tmp_path / "printed")
    assert f"BACKUP_PUBLIC_KEYS={printed.to_public()}\n" in err.getvalue()


def test_options_take_the_place_of_the_setting(key, tmp_path):
    ann, bob, listed = tmp_path / "ann", tmp_path / "bob", tmp_path / "bob.pub"
    listed.write_text(make_key(bob))

    both = run("backup", tmp_path / "a.age", "--encrypt-to", make_key(ann), "--encrypt-to", listed)

    for one in (ann, bob):
        assert "is whole" in run("restore", both, "--check", "--key", one)
    with pytest.raises(CommandError, match="encrypted to another key"):
        run("restore", both, "--check", "--key", key)
    plain = Path(run("backup", tmp_path / "out", "--plain"))
    assert plain.suffix == ".zip" and zipfile.is_zipfile(plain)
    assert "is whole" in run("restore", plain.rename(tmp_path / "b.age"), "--check", "--key", key)
    for options, cause in [
        (["--plain"], "would not be encrypted"),
        (["--encrypt-to", ""], "holds no public key"),
        (["--encrypt-to", "missing.pub"], "names no file"),
        (["--encrypt-to", ann], "holds a private key"),
    ]:
        with pytest.raises(CommandError, match=cause):
            run("backup", tmp_path / "c.age", *options)


@pytest.mark.parametrize("options", [["--check"], []])
def test_a_backup_that_cannot_be_opened_says_why(key, media, tmp_path, options):
    (media / "siren.wav").write_bytes(os.urandom(200_000))
    good, bad = Path(run("backup", tmp_path / "out")), tmp_path / "bad"
    with pytest.raises(CommandError, match=r"is encrypted.*--key"):
        run("restore", good, *options)
    with pytest.raises(CommandError, match="missing-key"):
        run("restore", good, "--key", tmp_path / "missing-key", *options)
    whole = good.read_bytes()
    body = whole.index(b"\n", whole.index(b"\n--- ") + 1) + 1 + 16
    for content in [
        whole[:10],
        whole[:60],
        whole[: body + 65536 + 16],  # Exactly one chunk.
        whole[:-1],
        whole[:100_000] + bytes([whole[100_000] ^ 1]) + whole[100_001:],
    ]:
        bad.write_bytes(content)
        with pytest.raises(CommandError, match="cut short"):
            run("restore", bad, "--key", key, *options)


def test_daily_backups_of_both_kinds_are_pruned_together(agency, clock, settings, tmp_path):
    def next_day():
        clock.set(timezone.now() + timedelta(hours=25))
        making.back_up_daily()
        return sorted(folder.iterdir())

    folder = tmp_path / "daily"
    settings.BACKUP_DIR, settings.BACKUP_KEEP = str(folder), 2
    next_day()
    settings.BACKUP_PUBLIC_KEYS = [make_key(tmp_path / "key")]

    assert [path.suffix for path in next_day()] == [".zip", ".age"]
    _, newer = next_day()
    kept = next_day()
    assert len(kept) == 2 and kept[0] == newer
    assert "is whole" in run("restore", kept[1], "--check", "--key", tmp_path / "key")


def test_readiness_warns_while_backups_are_plain(agency, clock, settings, tmp_path):
    def warns():
        return "unencrypted-backup" in [one.code for one in findings(agency)]

    public = make_key(tmp_path / "key")
    assert not warns()
    run("backup", tmp_path / "a.zip")
    assert warns()
    clock.set(timezone.now() + timedelta(minutes=1))
    run("backup", tmp_path / "b.age", "--encrypt-to", public)
    assert not warns()
    settings.BACKUP_DIR = str(tmp_path)
    assert warns()
    settings.BACKUP_PUBLIC_KEYS = [public]
    assert not warns()


@pytest.mark.processes
def test_a_crash_leaves_nothing_readable(tmp_path):
    folder = tmp_path / "out"
    crash = f"""
import os
from django.core.management import call_command
from warning.operations.backups import making

def crash(out):
    out.writestr("long", os.urandom(1_000_000))
    os.kill(os.getpid(), 9)

making._write_files = crash
call_command("backup", {str(folder)!r})
"""
    with Install(BACKUP_PUBLIC_KEYS=make_key(tmp_path / "key")) as install:
        done = subprocess.run(install.command("shell", "--command", crash), env=install.env)

    assert done.returncode == -signal.SIGKILL
    [left] = folder.iterdir()
    content = left.read_bytes()
    assert left.suffix == ".partial" and len(content) > 500_000
    assert content.startswith(AGE) and b"tables/" not in content


def test_a_failure_while_encrypting_leaves_no_file(key, monkeypatch, tmp_path):
    def fail(out):
        raise OSError(errno.EIO, "Input/output error")

    monkeypatch.setattr(making, "_write_files", fail)
    with pytest.raises(CommandError, match="Input/output error"):
        run("backup", tmp_path / "out")
    assert not list((tmp_path / "out").iterdir()) and making.backup_age() is None


@pytest.mark.parametrize("size", [20, 1_000_000], ids=["in the last write", "midway"])
def test_a_full_disk_is_not_taken_for_success(size):
    class Full(BytesIO):
        def write(self, data):
            raise OSError(errno.ENOSPC, "No space left on device")

    public, _ = keys.new_pair()
    with pytest.raises(OSError, match="No space"), encryption.encrypting(Full(), [public]) as plain:
        plain.write(bytes(size))


@pytest.mark.slow
def test_a_large_backup_is_never_held_in_memory(key, media, tmp_path):
    (media / "long.wav").write_bytes(os.urandom(40_000_000))
    tracemalloc.start()
    try:
        run("restore", run("backup", tmp_path / "out"), "--check", "--key", key)
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert peak < 20_000_000
