"""What Restwell.exe and the `restwell` command run."""

import os
import runpy
import sys
from pathlib import Path

# Anaconda and others set these for a Qt of their own, whose plugins would crash ours.
OF_ANOTHER_QT = ("QT_PLUGIN_PATH", "QT_QPA_PLATFORM_PLUGIN_PATH", "PYQTGRAPH_QT_LIB")


def main() -> None:
    # sys.executable is a launcher, so workers and a restart must not give it Python's options.
    vars(sys)["frozen"] = True
    for name in OF_ANOTHER_QT:
        os.environ.pop(name, None)
    if len(sys.argv) == 2 and Path(sys.argv[1]).is_absolute():  # "Open with", or a dropped file
        sys.argv.insert(1, "open")
    runpy.run_module("app", run_name="__main__", alter_sys=True)


if __name__ == "__main__":
    main()
