"""A message bus of our own, which stands where the system's would."""

import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path

VARIABLE = "DBUS_SYSTEM_BUS_ADDRESS"
CONFIG = """<busconfig>
  <listen>{address}</listen>
  <auth>EXTERNAL</auth>
  <policy context="default">
    <allow send_destination="*"/> <allow receive_sender="*"/> <allow own="*"/>
  </policy>
  <limit name="max_connections_per_user">256</limit>
</busconfig>"""


@contextmanager
def private_bus():
    """Yield its address. Like the system's bus, it refuses a user's 257th connection."""
    with tempfile.TemporaryDirectory() as folder:  # a socket's path must be short
        address, config = f"unix:path={folder}/bus", Path(folder, "bus.conf")
        config.write_text(CONFIG.format(address=address))
        command = ["dbus-daemon", f"--config-file={config}", "--nofork", "--print-address"]
        with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as daemon:
            try:
                assert daemon.stdout.readline(), "dbus-daemon did not start"
                yield address
            finally:
                daemon.terminate()
