"""`python -m app` is the `restwell` command."""

import multiprocessing
import sys

from app.cli import main

if __name__ == "__main__":  # the workers of `batch` import this module too
    multiprocessing.freeze_support()
    sys.exit(main())
