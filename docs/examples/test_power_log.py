"""Checks a decoder of log 25h against a Drowse drive, with no VM. Run it with pytest.

$DROWSE is the command to start, if it is not `drowse` on the PATH.
"""

import os
import socket
import struct
import subprocess

import pytest


def ctl(path, *words):
    """Sends one verb in version 1 of the control protocol, and returns its output."""
    with socket.socket(socket.AF_UNIX) as link, link.makefile("rb") as reply:
        link.connect(str(path))
        strings = [struct.pack(">I", len(word)) + word for word in map(str.encode, words)]
        link.sendall(b"DRC\x01" + struct.pack(">I", len(strings)) + b"".join(strings))
        tag, code = struct.unpack(">4sI", reply.read(8))
        out, err = [reply.read(int.from_bytes(reply.read(4), "big")).decode() for _ in range(2)]
    assert (tag, code) == (b"DRC\x01", 0), err
    return out


def decode(page):
    """The tool under test: put yours here. Gives the count, the average in uW and the bins."""
    count, descriptors = struct.unpack_from("<IH", page, 8)
    (size,) = struct.unpack_from("<H", page, 24)
    value, scale = struct.unpack_from("<HB", page, 40)
    bins = [struct.unpack_from("<I", page, 64 + size * n)[0] for n in range(descriptors)]
    return count, value * {0: 0, 1: 100, 2: 10_000}[scale & 3], bins


@pytest.fixture
def drive(tmp_path):
    """The control socket of a drive that lives as long as the test."""
    command = [os.environ.get("DROWSE", "drowse"), "serve", "--socket", "nvme", "--control", "ctl"]
    with subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.PIPE) as server:
        try:
            assert server.stdout.readline(), "serve prints a line once it listens"
            yield tmp_path / "ctl"
        finally:
            server.terminate()


def test_the_decoder_agrees_with_the_drive(drive):
    ctl(drive, "set", "measurement", "running")
    ctl(drive, "advance", "10min")
    ctl(drive, "fault", "add", "do=extra-draw:1W")
    ctl(drive, "advance", "5min")
    ctl(drive, "set", "measurement", "stopped")

    count, average, bins = decode(bytes.fromhex(ctl(drive, "dump", "log", "0x25")))

    assert count == sum(bins) == int(ctl(drive, "get", "measurement-count")) >= 900
    assert average == int(ctl(drive, "get", "measurement-average"))
    low, high = [n for n, seconds in enumerate(bins) if seconds > 200]
    assert high - low == 4, "a bin is 250 mW wide"
