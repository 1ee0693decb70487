import runpy
import shutil
import subprocess

import pyrage
import pytest
from django.core.exceptions import ImproperlyConfigured, ValidationError

from tests.support.install import ROOT
from warning.operations.backups import keys

PUBLIC, PRIVATE = keys.new_pair()
OTHER, _ = keys.new_pair()


def setting(monkeypatch, value):
    monkeypatch.setenv("BACKUP_PUBLIC_KEYS", value)
    return runpy.run_path(str(ROOT / "warning/site/settings/operations.py"))["BACKUP_PUBLIC_KEYS"]


def ssh_pair(folder, kind="ed25519", passphrase="", *options):
    if not shutil.which("ssh-keygen"):
        pytest.skip("This needs ssh-keygen.")
    path = folder / kind
    command = ["ssh-keygen", "-q", "-t", kind, "-N", passphrase, "-C", "ann@example.org"]
    subprocess.run([*command, *options, "-f", path], check=True)
    return path.with_suffix(".pub").read_text().strip(), path.read_text()


@pytest.mark.parametrize("between", [",", " , ", " ", "\r\n"])
def test_the_setting_takes_several_keys(monkeypatch, tmp_path, between):
    given = [PUBLIC, ssh_pair(tmp_path)[0], OTHER, ssh_pair(tmp_path, "rsa")[0]]

    assert setting(monkeypatch, between.join(given)) == given
    assert setting(monkeypatch, " ") == []


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        (PUBLIC[:-1], "Key 1 of BACKUP_PUBLIC_KEYS is mistyped"),
        (f"{PUBLIC},ssh-ed25519 AAAA", "Key 2 of BACKUP_PUBLIC_KEYS is mistyped.*Commas divide"),
        (",", "BACKUP_PUBLIC_KEYS holds no public key"),
        (PRIVATE.split()[-1], "BACKUP_PUBLIC_KEYS holds a private key"),
    ],
    ids=["cut", "second", "none", "private"],
)
def test_a_wrong_key_is_refused_by_name_and_not_quoted(monkeypatch, value, cause):
    with pytest.raises(ImproperlyConfigured, match=cause) as refusal:
        setting(monkeypatch, value)
    assert PRIVATE[-20:-1] not in str(refusal.value)


@pytest.mark.parametrize("kind", ["age", "ed25519"])
@pytest.mark.parametrize("encoding", ["cp1252", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("ending", ["\n", "\r", " \r\n\r\n\t"])
def test_key_files_read_the_same_however_they_were_saved(tmp_path, kind, encoding, ending):
    public, private = (PUBLIC, PRIVATE) if kind == "age" else ssh_pair(tmp_path)
    for name, text in (("public", public), ("private", private)):
        saved = f"# Peña, the director\n{text.strip()}".replace("\n", ending)
        (tmp_path / name).write_bytes(saved.encode(encoding))

    assert keys.public_keys_in(tmp_path / "public") == [public]
    sealed = pyrage.encrypt(b"Hello", [keys.recipient(public)])
    assert pyrage.decrypt(sealed, keys.private_keys_in(tmp_path / "private")) == b"Hello"


def test_a_file_that_is_no_usable_private_key_says_why(tmp_path):
    for text, cause in [
        ("", "no whole private key"),
        (PUBLIC, "holds a public key"),
        (PRIVATE[:-3], "mistyped"),
        ("age-encryption.org/v1\n", "itself encrypted"),
        (ssh_pair(tmp_path, "ecdsa")[1], "not an age, Ed25519 or RSA key"),
        (ssh_pair(tmp_path, "ed25519", "open sesame")[1], "has a passphrase"),
        (ssh_pair(tmp_path, "rsa", "open sesame", "-m", "PEM")[1], "has a passphrase"),
    ]:
        (tmp_path / "key").write_text(text)
        with pytest.raises(ValidationError, match=cause):
            keys.private_keys_in(tmp_path / "key")
