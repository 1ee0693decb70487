"""`python -m tests.benchmarks [NAME...]` prints the tables of docs/operators/performance.md."""

import os
import platform
import subprocess
import sys
from importlib import import_module

NAMES = [
    "pages",
    "callouts",
    "embedded",
    "claims",
    "imports",
    "alerts",
    "bridge",
    "console",
    "inbox",
    "streets",
    "backups",
]

if len(names := sys.argv[1:] or NAMES) > 1:
    # Each in a process of its own, since a child's peak memory starts from its parent's.
    sys.exit(max(subprocess.call([sys.executable, "-m", __package__, n]) != 0 for n in names))
machine = f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}"
print(f"\n## {names[0]} ({machine})\n\n| Measure | Target | Measured |\n|---|---|---|", flush=True)
for row in import_module(f"tests.benchmarks.{names[0]}").run():
    print("| " + " | ".join(map(str, row)) + " |", flush=True)
