"""Reading and making age and SSH keys. A refusal never quotes one, since it may be private."""

import codecs
import re
from pathlib import Path
from typing import Any

import pyrage
from django.core.exceptions import ValidationError
from pyrage import ssh, x25519

# pyrage's own objects, which have no types.
Recipient = Any
Identity = Any

_LARGEST_FILE = 1 << 20
_BETWEEN_KEYS = re.compile(r"\s+(?=age1\w{20}|[\w@.-]+ AAAA)")
_PRIVATE = re.compile(r"AGE-SECRET-KEY-|PRIVATE KEY-----|PuTTY-User-Key", re.IGNORECASE)
_AGE_PRIVATE = re.compile(r"AGE-SECRET-KEY-\w*", re.IGNORECASE)
_SSH_PRIVATE = re.compile(r"-----BEGIN [A-Z ]*PRIVATE KEY-----.*?-----END [A-Z ]+-----", re.DOTALL)
_AS_IF_ENCRYPTED = ("age-encryption.org/", "-----BEGIN AGE ENCRYPTED FILE")
_UNLOCK = "Open the backup with `age --decrypt`, and restore the ZIP file that it writes."


def new_pair() -> tuple[str, str]:
    """The public key, and the private key's file as age-keygen would write it."""
    private = x25519.Identity.generate()
    public = str(private.to_public())
    return public, f"# Opens Warning Point's backups.\n# public key: {public}\n{private}\n"


def recipient(key: str) -> Recipient:
    return (ssh if key.startswith("ssh-") else x25519).Recipient.from_str(key)


def public_keys(text: str, source: str) -> list[str]:
    """The keys in a setting or an option, which commas or lines divide."""
    # Nothing tells the rest of a comment from a mistyped key, which must not be passed over.
    hint = " Commas divide keys, so leave out any in an SSH key's comment." if "," in text else ""
    return _checked(text.replace(",", "\n"), source, hint)


def public_keys_in(path: Path) -> list[str]:
    return _checked(_read(path), str(path))


def _checked(text: str, source: str, hint: str = "") -> list[str]:
    if _PRIVATE.search(text):
        raise ValidationError(
            f"{source} holds a private key. Give its public key, and keep the private one"
            " off this server."
        )
    # Otherwise a key that followed an SSH key on its line would pass for a comment.
    keys = [" ".join(key.split()) for line in _lines(text) for key in _BETWEEN_KEYS.split(line)]
    if not keys:
        raise ValidationError(f"{source} holds no public key.")
    for number, key in enumerate(keys, 1):
        try:
            recipient(key)
        except pyrage.RecipientError:
            raise ValidationError(
                f"Key {number} of {source} is mistyped, or is not a public key that we can use:"
                f" age1…, ssh-ed25519 …, or ssh-rsa … of 2,048 to 4,096 bits.{hint}"
            ) from None
    return keys


def private_keys_in(path: Path) -> list[Identity]:
    text = "\n".join(_lines(_read(path)))
    if text.startswith(_AS_IF_ENCRYPTED):
        raise ValidationError(
            f"{path} is itself encrypted. If it is a key with a passphrase: {_UNLOCK}"
        )
    try:
        found = [x25519.Identity.from_str(key) for key in _AGE_PRIVATE.findall(text)]
        found += [ssh.Identity.from_buffer(f"{k}\n".encode()) for k in _SSH_PRIVATE.findall(text)]
    except pyrage.IdentityError as error:
        if "decrypted first" in str(error) or "Proc-Type: 4,ENCRYPTED" in text:
            raise ValidationError(f"The key in {path} has a passphrase. {_UNLOCK}") from None
        raise ValidationError(
            f"The key in {path} is mistyped or damaged, or is not an age, Ed25519 or RSA key."
        ) from None
    if found:
        return found
    if text.startswith(("age1", "ssh-")):
        raise ValidationError(f"{path} holds a public key. Opening a backup takes the private one.")
    raise ValidationError(
        f"{path} holds no whole private key: a line that starts with AGE-SECRET-KEY-1,"
        " or an OpenSSH key."
    )


def _lines(text: str) -> list[str]:
    lines = (line.strip() for line in text.splitlines())
    return [line for line in lines if line and not line.startswith("#")]


def _read(path: Path) -> str:
    """Keys are ASCII, so a wrong guess at the encoding can spoil only a comment."""
    with path.open("rb") as file:
        raw = file.read(_LARGEST_FILE)
    if raw.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        text = raw.decode("utf-32", "replace")
    elif raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        text = raw.decode("utf-16", "replace")
    else:
        text = raw.decode("utf-8", "replace")
    # What nobody sees: byte-order marks, the zeros of unmarked UTF-16, and DOS's end of file.
    return re.sub("[\ufeff\u200b\0\x1a]", "", text)
