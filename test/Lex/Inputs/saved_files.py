"""Saves each program in many ways, and fails unless all run alike."""

import subprocess
import sys
from pathlib import Path

ANY_BYTES = bytes(b for b in range(256) if b not in b"\r\n*")


def forms(text):
    plain = text.encode()
    windows = text.replace("\n", "\r\n").replace("COMMENT", "größe 😀")
    yield b"\xef\xbb\xbf" + plain
    yield windows.encode()
    yield plain.replace(b"\n", b"\r")
    yield plain + b"\x1a"
    yield plain.rstrip()
    yield plain.replace(b"COMMENT", ANY_BYTES)
    for order in ("utf-16-le", "utf-16-be"):
        yield ("\ufeff" + windows + "\x1a").encode(order)
        yield text.encode(order)


def run(path, data):
    path.write_bytes(data)
    done = subprocess.run(["decaf-llvm", "-w", "--run", path], capture_output=True)
    return done.returncode, done.stdout, done.stderr


for name in sys.argv[1:]:
    text = Path(name).read_text().lstrip()
    path = Path("mes élèves $(x) ; " + name)
    clean = run(path, text.encode())
    assert clean[0] == 253 and bytes(path) in clean[2], clean
    for data in forms(text):
        assert (found := run(path, data)) == clean, (data, found)
    print(f"{name}: {clean[1].decode().strip()}")
