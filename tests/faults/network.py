"""Hosts on a switch, each in a network namespace. Use inside a namespace of our own.

They are given loopback addresses, and 127.0.0.1 means the namespace that holds the switch. So the
database, Redis and the sandbox listen where they always do, and nothing has a way out.
"""

import subprocess
from contextlib import contextmanager
from pathlib import Path

from tests.faults.namespaces import command
from tests.support.servers import wait_for

_ROUTE_LOOPBACK = "sysctl -qw net.ipv4.conf.all.route_localnet=1"


def _give_address(device, address, prefix=""):
    for words in (
        "ip link set lo up",
        "ip address flush dev lo",
        _ROUTE_LOOPBACK,
        f"ip address add {address}/8 dev {device} scope link",
        f"ip link set {device} up",
    ):
        command(f"{prefix} {words}")


def make_switch():
    command("ip link add name switch address 02:00:00:00:00:01 type bridge")
    _give_address("switch", "127.0.0.1")


class Host:
    """Runs `serve` with a home of its own."""

    def __init__(self, install, number):
        self.install, self.address, self.cable = install, f"127.0.1.{number}", f"cable{number}"
        self.home = install.home / f"host{number}"

    def __enter__(self):
        self._holder = subprocess.Popen(["unshare", "--net", "cat"], stdin=subprocess.PIPE)
        theirs, ours = Path(f"/proc/{self._holder.pid}/ns/net"), Path("/proc/thread-self/ns/net")
        wait_for("a namespace", lambda: theirs.readlink() != ours.readlink())
        enter = f"nsenter --net={theirs}"
        command(f"ip link add name {self.cable} type veth peer name eth0 netns {self._holder.pid}")
        command(f"ip link set {self.cable} master switch up")
        _give_address("eth0", self.address, enter)
        self.home.mkdir()
        serve = self.install.command("serve", "--host", self.address, "--port", self.install.port)
        environment = self.install.env | {"WARNINGPOINT_HOME": str(self.home)}
        with (self.install.home / "serve.log").open("a") as log:
            self._process = subprocess.Popen(
                [*enter.split(), *serve], env=environment, stdout=log, stderr=log
            )
        return self

    def __exit__(self, *_):
        self._process.terminate()
        self._process.wait()
        self._holder.communicate()

    @contextmanager
    def cut_off(self):
        """Its link stays up and its packets vanish, so neither side is told."""
        command(f"ip link set {self.cable} nomaster")
        try:
            yield
        finally:
            command(f"ip link set {self.cable} master switch")
