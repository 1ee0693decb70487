"""`python -m tests.benchmarks [NAME...]` prints the tables of docs/performance.md."""

import os
import platform
import sys
from importlib import import_module

NAMES = ["pages", "callouts", "embedded", "imports", "alerts", "bridge", "console", "backups"]

print(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}")
for name in sys.argv[1:] or NAMES:
    print(f"\n## {name}\n\n| Measure | Target | Measured |\n|---|---|---|", flush=True)
    for row in import_module(f"tests.benchmarks.{name}").run():
        print("| " + " | ".join(map(str, row)) + " |", flush=True)
