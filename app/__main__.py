"""`python -m app` is the `restwell` command."""

import sys

from app.system import launch


def main() -> int:
    """Import the program only here, where a failure to load it can still be told."""
    launch.prepare(sys.argv[1:])
    try:
        from app import cli

        return cli.main()
    except Exception as error:
        launch.fail(error)
        return 1


if __name__ == "__main__":  # the workers of `batch` import this module too
    if getattr(sys, "frozen", False):
        import multiprocessing

        multiprocessing.freeze_support()
    sys.exit(main())
