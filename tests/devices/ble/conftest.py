from tests.devices.ble.fixtures import bus, no_system_bus, start_bluez

__all__ = ["bus", "no_system_bus", "start_bluez"]
