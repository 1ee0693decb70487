"""Refuses every host but loopback. On PYTHONPATH, so child processes are held to it too."""

import ipaddress
import sys


def is_local(host):
    host = host.decode() if isinstance(host, bytes) else host
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host in (None, "", "localhost")


def refuse_other_hosts(event, args):
    if event in ("socket.connect", "socket.sendto") and isinstance(args[1], tuple):
        host = args[1][0]
    elif event in ("socket.getaddrinfo", "socket.gethostbyname"):
        host = args[0]
    else:
        return
    if not is_local(host):
        raise PermissionError(f"Tests may reach loopback only, not {host}")


sys.addaudithook(refuse_other_hosts)
