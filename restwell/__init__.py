"""Restwell as a library: `read` a recording, and `analyse` it. docs/api.md has examples."""

from restwell.shadowing import refuse_if_hidden

refuse_if_hidden()

from analysis.errors import RestwellError  # noqa: E402
from analysis.recording import Recording  # noqa: E402
from app.version import VERSION  # noqa: E402
from restwell.analysing import analyse, read  # noqa: E402
from restwell.result import Result  # noqa: E402

__all__ = ["Recording", "RestwellError", "Result", "analyse", "read"]
__version__ = VERSION
