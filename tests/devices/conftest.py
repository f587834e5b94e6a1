import pytest

from tests.devices.samples import HEADER


@pytest.fixture
def file(tmp_path):
    """Write text or bytes, and return the path."""

    def write(content, name="file.txt"):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        if path.suffix == ".atr":
            path.with_suffix(".hea").write_text(HEADER)
        return path

    return write
