"""`python -m app` is the `restwell` command."""

import sys

from app.cli import main

sys.exit(main())
