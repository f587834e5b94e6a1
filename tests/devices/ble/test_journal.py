import errno
import os
import sys

import pytest

from devices.ble.appending import GrowingFile
from devices.ble.journal import About, Journal, RecordKind, encode, read_about, read_records
from devices.ble.problems import JournalError
from tests.devices.ble.samples import heart, hearts, record, write_journal

RECORDS = hearts((n, heart(1000 + n)) for n in range(5))
SIZE = len(encode(RECORDS[0]))


@pytest.fixture
def path(tmp_path):
    return write_journal(tmp_path / "a.journal", RECORDS)


def test_format_1_stays_readable(tmp_path):
    stored = "a55a 05 0400 000000000000f03f 0000000000000040 163c0004 31ea7a71"
    (path := tmp_path / "a").write_bytes(b"Restwell journal\x01\x00" + bytes.fromhex(stored))
    assert list(read_records(path)) == [(RecordKind.HEART, 1.0, 2.0, b"\x16\x3c\x00\x04")]


@pytest.mark.parametrize("zeros", [0, 4096])
def test_a_torn_last_record_costs_only_itself_even_after_going_on(path, zeros):
    whole, more = path.read_bytes(), [record(RecordKind.RESUMED, 9), *RECORDS]
    for cut in range(1, SIZE):
        path.write_bytes(torn := whole[:-cut] + bytes(zeros))
        assert list(read_records(path))[2:] == RECORDS[:-1]
        path.write_bytes(torn + b"".join(map(encode, more)))
        assert list(read_records(path))[2:] == RECORDS[:-1] + more


def test_damage_in_the_middle_is_reported_and_the_rest_is_read(path):
    whole = path.read_bytes()
    for offset in range(SIZE):
        damaged = bytearray(whole)
        damaged[offset - 3 * SIZE] ^= 0x40
        path.write_bytes(damaged)
        read = list(read_records(path))[2:]
        assert read.pop(2).kind == RecordKind.DAMAGE
        assert read == RECORDS[:2] + RECORDS[3:]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "not the journal"),
        (b"timestamp,rr_ms\n2026", "not the journal"),
        (b"Restwell journal\x02\x00", "newer Restwell"),
        (b"Restwell journal\x01\x00\xa5", "start of .* is damaged"),
    ],
)
def test_what_is_no_journal_is_refused(path, content, message):
    path.write_bytes(content)
    with pytest.raises(JournalError, match=message):
        read_about(path)


def test_a_journal_is_private_and_has_one_holder(tmp_path):
    about = About("AA", "Strap ä", "Europe/Helsinki")
    journal = Journal.create(path := tmp_path / "a.journal", about)
    assert read_about(path)[0] == about
    assert sys.platform == "win32" or path.stat().st_mode & 0o777 == 0o600
    with pytest.raises(JournalError, match="Another Restwell"):
        Journal(path)
    journal.release()
    Journal(path).remove()
    assert not list(tmp_path.iterdir())


def test_a_full_disk_is_waited_out(tmp_path, monkeypatch):
    file, write, room = GrowingFile(tmp_path / "a", new=True), os.write, [3]

    def cramped(handle, data):
        if not room:
            raise OSError(errno.ENOSPC, "No space left on device")
        return write(handle, data[: room.pop()])

    file.add(b"first,")
    with monkeypatch.context() as patch:
        patch.setattr(os, "write", cramped)
        file.save()
    assert "no space left" in file.failure
    file.add(b"second")
    file.close()
    assert (file.path.read_bytes(), file.failure) == (b"first,second", None)
