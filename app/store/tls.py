"""How a connection to PostgreSQL is encrypted, and why that failed.

Left to itself libpq has `sslmode=prefer`, which goes on without encryption when TLS fails for any
reason. Towards another computer, only `sslmode=disable` in the address itself allows that.
"""

import ipaddress
import os
import re
import socket
import ssl
import struct
import sys
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from sqlalchemy import URL

from analysis.messages import phrase

MODE, ROOT = "sslmode", "sslrootcert"
OFF, SYSTEM = "disable", "system"
FALLING_BACK = ("allow", "prefer")
ENCRYPTED = ("require", "verify-ca", "verify-full")
PROBE_WAIT_S = 3
SSL_REQUEST = struct.pack("!II", 8, 80877103)

NOT_OFFERED = phrase(
    "the server offers no encryption (TLS). Have its administrator turn on ssl. Or, if you trust "
    "the whole network, put sslmode=disable in the address to go without"
)
DEMANDED = phrase(
    "the server does not admit this connection without encryption (TLS). Take sslmode=disable out "
    "of the address. If that does not help, have its administrator admit you in pg_hba.conf"
)
NOT_ADMITTED = phrase(
    "the server does not admit this user to this database from this computer with encryption "
    "(TLS). Have its administrator add a hostssl line to pg_hba.conf"
)
UNKNOWN_ISSUER = phrase(
    "the server's certificate is from an unknown issuer. Get the issuer's root certificate from "
    "the server's administrator, and choose that (sslrootcert in the address)"
)
EXPIRED = phrase(
    "the server's certificate, or one that signed it, has expired. Check this computer's date, "
    "then have the server's administrator renew it"
)
NOT_YET_VALID = phrase(
    "the server's certificate, or one that signed it, is not valid yet. Check this computer's "
    "date, then tell the server's administrator"
)
UNTRUSTED = phrase(
    "the server's certificate failed its check, and may have been revoked. Ask the server's "
    "administrator whether it and your root certificate are still valid"
)
# OpenSSL's X509_V_ERR_ codes.
VERIFY_FAULTS = {9: NOT_YET_VALID, 10: EXPIRED} | dict.fromkeys(
    (2, 7, 18, 19, 20, 21), UNKNOWN_ISSUER
)
UNVERIFIED = re.compile(
    r'server at "(?P<address>[^"]+)"[^\n]*?, port (?P<port>\d+) failed: '
    r"SSL error: certificate verify failed"
)
# What libpq, OpenSSL and the server say. The first that matches counts, and fills its blanks.
FAULTS = {
    re.compile(r'root certificate file "(?P<path>.*)" does not exist'): phrase(
        "the root certificate {path} is missing. Get it from the server's administrator, and "
        "choose it (sslrootcert in the address)"
    ),
    re.compile(r"could not get home directory to locate root certificate"): phrase(
        "no root certificate is chosen. Get it from the server's administrator, and choose it "
        "(sslrootcert in the address)"
    ),
    re.compile(r'could not read root certificate file "(?P<path>.*)": '): phrase(
        "the root certificate {path} cannot be read. Choose a file that you may read, in PEM "
        "format: it has a line with BEGIN CERTIFICATE"
    ),
    re.compile(
        r'certificate for "(?P<named>[^"]*)".* does not match host name "(?P<host>[^"]*)"'
    ): phrase(
        "the server's certificate is for {named}, not for {host}. Use the certificate's name in "
        "the address, or have the server's administrator get one for {host}"
    ),
    re.compile(r"host name must be specified|could not get server's host name"): phrase(
        "the server's name cannot be checked, because the address or the certificate has none. "
        "Put the name in the address, and have the server's administrator put it in the certificate"
    ),
    re.compile(r'private key file "(?P<path>.*)" has group or world access'): phrase(
        "others can read the key of your client certificate, {path}. Make it yours alone "
        "(chmod 600)"
    ),
    re.compile(r'private key file "(?P<path>[^"]*)"'): phrase(
        "the key of your client certificate, {path}, is missing, unreadable or another "
        "certificate's. Name the right file with sslkey in the address"
    ),
    re.compile(r'could not (?:open|read) certificate file "(?P<path>.*)": '): phrase(
        "your client certificate {path} cannot be read. Name a file in PEM format with sslcert in "
        "the address"
    ),
    re.compile(r"requires a valid client certificate|alert certificate required"): phrase(
        "the server demands a client certificate. Get one from its administrator, and name its "
        "files with sslcert and sslkey in the address. If you have, check that they are there"
    ),
    re.compile(
        r"certificate authentication failed"
        r"|alert (?:unknown ca|bad certificate|unsupported certificate|certificate \w+)"
    ): phrase(
        "the server refuses your client certificate: it has expired, or is for another user or "
        "from another issuer. Get a new one from the server's administrator"
    ),
    re.compile(r"alert protocol version|unsupported protocol|no protocols available"): phrase(
        "the server and this computer have no version of TLS in common. Have the server's "
        "administrator allow TLS 1.2 and 1.3, and take any limit on the version out of the address"
    ),
    re.compile(r'invalid sslmode value: "(?P<mode>.*)"'): phrase(
        "there is no sslmode {mode!r}. Use verify-full, verify-ca, require or disable"
    ),
    re.compile(r"invalid response to SSL negotiation|error response during SSL exchange"): phrase(
        "the server did not answer the request for encryption (TLS) as PostgreSQL does. Check the "
        "host and the port, then ask its administrator"
    ),
    # A line that drops is an "SSL SYSCALL error" or an unexpected end, and no fault of TLS.
    re.compile(r"SSL error: (?!unexpected eof)(?P<reason>.*)"): phrase(
        "encryption (TLS) could not be set up ({reason}). Tell the server's administrator"
    ),
    re.compile(r"server does not support SSL"): NOT_OFFERED,
}
PASSWORD_FAULT = re.compile(r"password authentication failed|no password supplied")
REFUSED_PLAIN = re.compile(r"pg_hba\.conf|SSL (?:connection is )?required")


@dataclass(frozen=True)
class Encryption:
    """What a connection is made with.

    Attributes:
        mode: An `sslmode`.
        root: The root certificate; empty for libpq's usual file.
        host: The server's name, or several with commas.
        local: Whether nothing leaves this computer.
    """

    mode: str
    root: str
    host: str
    local: bool

    @property
    def exposed(self) -> bool:
        """Whether the network can read what is sent."""
        return self.mode == OFF and not self.local

    def applied_to(self, arguments: Mapping[str, Any]) -> dict[str, Any]:
        # libpq reads the old `requiressl` as an sslmode, which could replace this one.
        others = {key: value for key, value in arguments.items() if key != "requiressl"}
        return others | {MODE: self.mode, ROOT: self.root}


def is_option(key: str) -> bool:
    """Tell whether an option of a URL says how to encrypt, rather than what to connect to."""
    return key.startswith("ssl") or key == "requiressl"


def is_local(host: str) -> bool:
    """Go by the text alone: what a name resolves to can change, and can be forged."""
    if not host or host.startswith(("/", "@")) or host.lower() == "localhost":
        return True
    try:
        address = ipaddress.ip_address(host)
    except ValueError:
        return False
    return (getattr(address, "ipv4_mapped", None) or address).is_loopback


def is_asked_for(url: URL) -> bool:
    """Tell whether an address itself insists on encryption."""
    return url.query.get(MODE) in ENCRYPTED or ROOT in url.query


def is_exposed(url: URL) -> bool:
    """Tell whether an address leads to another computer without encryption."""
    from sqlalchemy.dialects.postgresql.psycopg import dialect

    if url.query.get(MODE) != OFF:
        return False
    return encryption_for(dialect().create_connect_args(url)[1]).exposed  # type: ignore[no-untyped-call]


def encryption_for(arguments: Mapping[str, Any]) -> Encryption:
    """Decide how to encrypt, from the driver's arguments. It is never less than they ask for."""
    settings = _settings(arguments)
    mode, root, host = (
        settings.get(MODE, "prefer"),
        settings.get(ROOT, ""),
        settings.get("host", ""),
    )
    # psycopg resolves PGHOST itself, even where a service names another host.
    places = [host, settings.get("hostaddr", ""), arguments.get("host", os.getenv("PGHOST", ""))]
    local = all(is_local(place) for each in places for place in str(each).split(","))
    if mode == OFF and (local or arguments.get(MODE) == OFF):
        return Encryption(OFF, "", host, local)
    if mode in (OFF, *FALLING_BACK):
        mode = "verify-full" if root else mode if local else "require"
    elif mode == "require" and root:
        mode = "verify-ca"  # the same, except that "require" passes over a missing file
    if root == SYSTEM:
        # Anybody can get a public issuer's signature, so the name must be checked too. The
        # driver's own OpenSSL does not know where this system keeps its roots; Python's does.
        mode = "verify-full" if mode in ENCRYPTED else mode
        root = ssl.get_default_verify_paths().cafile or SYSTEM
    return Encryption(mode, os.path.expanduser(root), host, local)  # noqa: PTH111


def fault_in(said: str, encryption: Encryption) -> str | None:
    """Name the fault of TLS in what the driver said of a failed connection, if there is one."""
    if PASSWORD_FAULT.search(said):
        return None
    if found := UNVERIFIED.search(said):
        return _why_unverified(found["address"], int(found["port"]), encryption)
    for pattern, fault in FAULTS.items():
        if found := pattern.search(said):
            return fault.filled(**found.groupdict())
    # The server's words may be in another language, but the file's name is not.
    if encryption.mode == OFF and REFUSED_PLAIN.search(said):
        return DEMANDED
    return NOT_ADMITTED if encryption.mode in ENCRYPTED and "pg_hba.conf" in said else None


def _settings(arguments: Mapping[str, Any]) -> dict[str, str]:
    """Return the arguments as libpq completes them, from a service file and the environment.

    Only a connection tells that. An impossible `channel_binding` ends it before it opens a socket.
    """
    from psycopg import pq
    from psycopg.conninfo import make_conninfo

    keys = ("conninfo", "service", "host", "hostaddr", "requiressl", MODE, ROOT)
    given = {key: str(arguments[key]) for key in keys if key in arguments}
    unopened = pq.PGconn.connect_start(make_conninfo(**given, channel_binding="-").encode())
    try:
        return {each.keyword.decode(): _decoded(each.val) for each in unopened.info if each.val}
    finally:
        unopened.finish()


def _decoded(value: bytes) -> str:
    """What libpq adds on Windows, such as a path with the user's name, is in the old code page."""
    try:
        return os.fsdecode(value)
    except UnicodeDecodeError:
        return value.decode("mbcs", "replace")


def _why_unverified(address: str, port: int, encryption: Encryption) -> str:
    """libpq keeps the reason to itself, so shake hands once more. No user or password is sent."""
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    context.check_hostname = False
    name = encryption.host if encryption.host and "," not in encryption.host else None
    try:
        if encryption.root != SYSTEM:
            context.load_verify_locations(encryption.root or _usual_root())
        with socket.create_connection((address, port), PROBE_WAIT_S) as line:
            line.sendall(SSL_REQUEST)
            if line.recv(1) == b"S":
                context.wrap_socket(line, server_hostname=name).close()
    except ssl.SSLCertVerificationError as error:
        return VERIFY_FAULTS.get(error.verify_code) or phrase(
            "the server's certificate failed its check ({reason}). Tell the server's administrator",
            reason=error.verify_message,
        )
    except (OSError, ValueError):
        pass
    return UNTRUSTED


def _usual_root() -> Path:
    if sys.platform == "win32":
        return Path(os.getenv("APPDATA", ""), "postgresql", "root.crt")
    return Path.home() / ".postgresql" / "root.crt"
