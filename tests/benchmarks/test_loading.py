import os
import subprocess
import sys
from pathlib import Path


def test_every_benchmark_loads_outside_django():
    names = [path.stem for path in Path(__file__).parent.glob("[!_]*.py")]
    names.remove("counting")  # Settings.
    imports = "; ".join(f"import tests.benchmarks.{name}" for name in names)
    env = {name: os.environ[name] for name in ("PATH", "PYTHONPATH")}

    done = subprocess.run([sys.executable, "-c", imports], env=env, capture_output=True, text=True)

    assert len(names) > 8 and done.returncode == 0, done.stderr
