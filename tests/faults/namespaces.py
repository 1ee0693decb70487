"""Linux namespaces of our own, in which to fill a disk or cut a cable. They need root."""

import ctypes
import os
import subprocess
from concurrent.futures import ThreadPoolExecutor

MOUNTS, NETWORK = 0x20000, 0x40000000


def inside(kind, work, *arguments):
    """A namespace belongs to one thread and what it starts, so ours is left as it was."""

    def enter_and_work():
        if ctypes.CDLL(None, use_errno=True).unshare(kind):
            why = os.strerror(ctypes.get_errno())
            raise PermissionError(f"This run needs a namespace, so run it as root on Linux: {why}.")
        if kind == MOUNTS:
            command("mount --make-rprivate /")
        return work(*arguments)

    with ThreadPoolExecutor(1) as thread:
        return thread.submit(enter_and_work).result()


def command(words, *more):
    subprocess.run([*words.split(), *more], check=True)
