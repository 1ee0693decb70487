import subprocess
import sys

import pytest

from directory.base.registry import Registry

# In a new process, since by now the tests have imported most modules themselves.
IMPORT_THE_REST = """
import gc, importlib, pkgutil
from directory.base.registry import Registry
from directory.base.rest.routes import router

def entries():
    tables = [one for one in gc.get_objects() if isinstance(one, Registry)]
    return {f"{t.holds} {key}" for t in tables for key in t} | {r[0] for r in router.registry}

wired = entries()
for package in map(importlib.import_module, ["directory", "notifications", "warning"]):
    for module in pkgutil.walk_packages(package.__path__, f"{package.__name__}."):
        if not module.name.endswith("__main__"):
            importlib.import_module(module.name)
print(len(wired) > 150, sorted(entries() - wired))
"""


@pytest.mark.processes
def test_everything_that_registers_is_imported_by_its_app():
    command = [sys.executable, "-m", "warning.site", "shell", "--no-imports", "-c", IMPORT_THE_REST]
    done = subprocess.run(command, capture_output=True, text=True)

    assert done.stdout.strip() == "True []", done.stderr


def test_a_name_that_is_taken_or_missing_is_reported(caplog):
    colors = Registry("color")
    colors.add("red", 1)
    colors.add("red", 2)

    assert colors["red"] == 2
    assert "A second color named red" in caplog.text
    with pytest.raises(KeyError, match="No color is named blue"):
        colors["blue"]
