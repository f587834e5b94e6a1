"""`python -m app` is the `restwell` command."""

import sys

from app.cli import main

if __name__ == "__main__":  # the workers of `batch` import this module too
    sys.exit(main())
