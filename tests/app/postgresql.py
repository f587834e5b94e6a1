"""A PostgreSQL server of the tests' own, on loopback."""

import itertools
import os
import shutil
import socket
import subprocess
import tempfile
from pathlib import Path

from tests.needs import program

PASSWORD = "not-a-real-secret"


class PostgreSQL:
    def __enter__(self):
        versions = sorted(Path("/usr/lib/postgresql").glob("*/bin"), reverse=True)
        self._programs = Path(program("initdb", *versions)).resolve().parent
        self._folder, self._names = Path(tempfile.mkdtemp()), itertools.count()
        # PostgreSQL refuses to run as root.
        self._user = "nobody" if hasattr(os, "geteuid") and os.geteuid() == 0 else None
        (self._folder / "password").write_text(PASSWORD)
        if self._user:
            shutil.chown(self._folder, self._user)
        with socket.create_server(("127.0.0.1", 0)) as probe:
            self.port = probe.getsockname()[1]
        self._run(
            "initdb",
            "-N",
            "-U",
            "coach",
            "--pwfile=password",
            "-A",
            "scram-sha-256",
            "-E",
            "UTF8",
            "--no-locale",
        )
        self.start()
        return self

    def __exit__(self, *_):
        self.stop()
        shutil.rmtree(self._folder)

    def start(self):
        options = f"-h 127.0.0.1 -p {self.port} -c unix_socket_directories= -F"
        self._run("pg_ctl", "start", "-w", "-l", "log", "-o", options)

    def stop(self):
        self._run("pg_ctl", "stop", "-w", "-m", "fast")

    def configure(self, certificate=None, *, clients=None, rules=(), settings=()):
        """Restart with a trustme certificate or no TLS, an issuer of clients, and pg_hba lines."""
        files = {"pg_hba.conf": "\n".join([*rules, "host all all 127.0.0.1/32 scram-sha-256"])}
        settings = list(settings)
        if certificate:
            files["server.pem"] = certificate.private_key_and_cert_chain_pem.bytes().decode()
            settings += ["ssl=on", "ssl_cert_file='server.pem'", "ssl_key_file='server.pem'"]
        if clients:
            files["clients.pem"] = clients.cert_pem.bytes().decode()
            settings.append("ssl_ca_file='clients.pem'")
        files["postgresql.auto.conf"] = "\n".join(settings)
        self.stop()
        for name, text in files.items():
            (path := self._folder / "data" / name).write_text(text + "\n")
            path.chmod(0o600)
            if self._user:
                shutil.chown(path, self._user)
        self.start()

    def new_database(self):
        """Return the URL of an empty database."""
        import psycopg

        server, name = (
            f"postgresql://coach:{PASSWORD}@127.0.0.1:{self.port}",
            f"p{next(self._names)}",
        )
        with psycopg.connect(f"{server}/postgres", autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE {name}")
        return f"{server}/{name}"

    def _run(self, name, *arguments):
        command = [self._programs / name, "-D", "data", *arguments]
        subprocess.run(
            command, cwd=self._folder, user=self._user, check=True, stdout=subprocess.DEVNULL
        )
