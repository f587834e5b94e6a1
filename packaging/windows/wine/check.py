"""Try a Windows installer under Wine. Run it with the Python that has Restwell's libraries."""

import argparse
import shlex
import shutil
import sys
import tempfile
import time
import traceback
from collections.abc import Callable
from importlib.util import find_spec
from pathlib import Path

LIBRARIES = ("numpy", "pypdf", "PIL", "pytest", "pip")
if lacking := [name for name in LIBRARIES if not find_spec(name)]:
    sys.exit(
        f"This Python lacks {', '.join(lacking)}. Use .venv/bin/python, after `python run.py test`."
    )

from python_steps import DATA, libraries, tests  # noqa: E402
from result_steps import analyse, encrypted, formats  # noqa: E402
from setup_steps import entries, install, uninstall, upgrade  # noqa: E402
from trial import Trial  # noqa: E402
from window_step import window  # noqa: E402
from wine_prefix import Failure, lacking_packages, running_prefix  # noqa: E402

Step = Callable[[Trial], str]
IN_ORDER = (
    install,
    entries,
    libraries,
    analyse,
    formats,
    encrypted,
    window,
    tests,
    upgrade,
    uninstall,
)
STEPS: dict[str, Step] = {step.__name__: step for step in IN_ORDER}
MARK = "restwell-wine"


def parse() -> argparse.Namespace:
    listed = [f"  {name:10} {step.__doc__}" for name, step in STEPS.items()]
    parser = argparse.ArgumentParser(
        description=__doc__,
        epilog="\n".join(["steps:", *listed]),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    add = parser.add_argument
    add("installer", type=existing)
    add("steps", nargs="*", metavar="STEP", help="by default all; `install` runs if it must")
    add("--skip", action="append", default=[], choices=STEPS, metavar="STEP")
    add("--recording", type=existing, metavar="FILE", help="a real one, with a start and a night")
    add("--older", type=existing, metavar="INSTALLER", help="the release to upgrade from")
    add("--work", type=Path, metavar="DIR", help="keep the prefix here, and use it again")
    add("--pytest", type=shlex.split, default=[], metavar="ARGUMENTS", help="to choose tests")
    options = parser.parse_intermixed_args()
    if unknown := [name for name in options.steps if name not in STEPS]:
        parser.error(f"there is no step {unknown[0]}; there are {', '.join(STEPS)}")
    options.steps = [name for name in STEPS if name in (options.steps or STEPS)]
    options.steps = [name for name in options.steps if name not in options.skip]
    options.recording = options.recording or DATA / "three-day/Ex_F1.sdf"
    if {"analyse", "window"} & {*options.steps} and not options.recording.exists():
        parser.error(f"{options.recording} is absent; name a recording with --recording")
    if (work := options.work) and work.exists() and not (work / MARK).exists():
        parser.error(f"{work} was not made by this check; name a new folder")
    return options


def existing(name: str) -> Path:
    if not (path := Path(name)).is_file():
        raise argparse.ArgumentTypeError(f"{name} is not a file")
    return path.resolve()


def passes(name: str, trial: Trial) -> bool:
    began, passed = time.monotonic(), False
    try:
        told, passed = STEPS[name](trial), True
    except Failure as failure:
        told = str(failure)
    except Exception:
        told = f"an unexpected error\n{traceback.format_exc()}"
    told = told.strip().replace("\n", "\n      ")
    verdict = "pass" if passed else "FAIL"
    print(f"{verdict}  {name:10}{time.monotonic() - began:5.0f} s  {told}", flush=True)
    return passed


def main() -> int:
    options = parse()
    if packages := lacking_packages():
        sys.exit(f"Programs are missing. On Debian: sudo apt-get install {' '.join(packages)}")
    work = (options.work or Path(tempfile.mkdtemp(prefix=f"{MARK}-"))).resolve()
    work.mkdir(parents=True, exist_ok=True)
    (work / MARK).touch()
    try:
        with running_prefix(work) as wine:
            trial = Trial(wine, options.installer, options.older, options.recording, options.pytest)
            steps = [name for name in options.steps if name != "install"]
            if (steps != options.steps or not trial.is_installed) and not passes("install", trial):
                return 1
            failed = [name for name in steps if not passes(name, trial)]
    except Failure as failure:
        sys.exit(f"Wine could not be set up: {failure}")
    finally:
        if not options.work:
            for name in ("prefix", "python", "wheels", "home"):
                shutil.rmtree(work / name, ignore_errors=True)
    print(f"The pictures, reports and logs are in {work / 'results'}")
    return bool(failed)


if __name__ == "__main__":
    sys.exit(main())
