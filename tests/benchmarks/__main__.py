"""Run the benchmarks: `python -m tests.benchmarks [NAME...]`. They measure; they are no tests."""

import importlib
import pkgutil
import sys
from pathlib import Path

PREFIX = "bench_"
found = [m.name for m in pkgutil.iter_modules([Path(__file__).parent]) if m.name.startswith(PREFIX)]
for name in [PREFIX + name for name in sys.argv[1:]] or found:
    module = importlib.import_module(f"tests.benchmarks.{name}")
    print(f"\n{module.__doc__}")
    module.run()
