"""A checksum of a backup's rows, by which one flipped bit shows.

It is kept in the SQLite header's `user_version`, where 0 means that there is none. Any change
through `Database.writing` removes it. The beats are left out, since they carry checksums of their
own. The formula is part of the format.
"""

import zlib

from sqlalchemy import Connection, inspect


def read(connection: Connection) -> int:
    return int(connection.exec_driver_sql("PRAGMA user_version").scalar_one())  # untranslated


def write(connection: Connection, value: int) -> None:
    connection.exec_driver_sql(f"PRAGMA user_version = {value:d}")  # untranslated


def renew(connection: Connection) -> None:
    write(connection, _checksum(connection))


def is_broken(connection: Connection) -> bool:
    return bool(sealed := read(connection)) and sealed != _checksum(connection)


def _checksum(connection: Connection) -> int:
    total, quote = 0, connection.dialect.identifier_preparer.quote_identifier
    for name in inspect(connection).get_table_names():
        columns = "measurement_id" if name == "recordings" else "*"
        query = f"SELECT {columns} FROM {quote(name)}"  # untranslated
        for row in connection.exec_driver_sql(query):
            crc = 0
            for cell in row:
                crc = zlib.crc32(cell if isinstance(cell, bytes) else f"{cell}\0".encode(), crc)
            total += crc
    return total % (2**31 - 1) + 1
