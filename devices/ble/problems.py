"""What can go wrong with a strap, each with its next step."""

from analysis.errors import RestwellError


class StrapError(RestwellError):
    """Bluetooth or a strap cannot be used."""


class JournalError(RestwellError):
    """A recording's file cannot be read or written."""


NO_BLUETOOTH = (
    "No Bluetooth was found on this computer. Plug in a Bluetooth Low Energy adapter, or import "
    "a file from a recorder."
)
NO_SERVICE = (
    "No Bluetooth was found: the system's Bluetooth service is not running. Install BlueZ, and "
    "start it with: sudo systemctl start bluetooth"
)
SWITCHED_OFF = "Bluetooth is switched off. Switch it on in the computer's settings."
NO_PERMISSION = (
    "Restwell has no permission to use Bluetooth. Allow it in the computer's privacy settings; "
    "on Linux, add your user to the group “bluetooth” and log in again."
)
WAKE_IT = (
    "Wet the electrodes, put the strap on and stay in this room. Close any phone app or watch "
    "that is connected to it."
)
NONE_FOUND = f"No strap was found. {WAKE_IT}"
NOT_A_STRAP = "This device has no heart-rate service. Choose a chest strap."
DROPPED = f"The connection to the strap was lost. {WAKE_IT}"
SILENT = f"The strap has gone silent. {WAKE_IT}"
SLEPT = "The computer slept, so that time is a gap. Keep it plugged in, with its lid open."

NO_CONTACT = "The strap has no skin contact. Wet its electrodes and tighten it."
NO_INTERVALS = (
    "The strap sends no beat-to-beat intervals, so HRV cannot be measured. Wet its electrodes; "
    "if that does not help, use an ECG chest strap."
)
FILLER = (
    "The strap repeats one interval, which is a filler and no heartbeat. Wet its electrodes; if "
    "that does not help, use an ECG chest strap."
)
SMOOTHED = (
    "The intervals hardly vary, so the sensor may be smoothing them and HRV would read too low. "
    "Use an ECG chest strap."
)
OPTICAL = "This is an optical sensor, so HRV is less exact. An ECG chest strap is better."
TOO_MANY = (
    "The strap sends more intervals than there is time for, so their times of day run ahead. "
    "Use another strap."
)
MAY_SLEEP = "The computer could not be asked to stay awake. Switch off its automatic sleep."


def not_found(strap: str) -> str:
    return f"The strap {strap} was not found. {WAKE_IT}"


def battery_low(battery_pct: int) -> str:
    return f"The strap's battery is low ({battery_pct} %). Change or charge it before a night."


def clock_changed(by_s: float) -> str:
    return (
        f"The computer's clock was set {abs(by_s) / 60:,.0f} min "
        f"{'forward' if by_s > 0 else 'back'} during the recording. All times follow the clock "
        "as it was at the start; check that it was right then."
    )
