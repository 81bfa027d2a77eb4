"""verify.py PATH [FLAGS]: checks programs against the diagnostics that they expect.

A comment such as '// E0201' or '// E0201: part of the message' expects that
diagnostic on its own line; ' // ' separates several. There must be no others.
Help and notes count as part of the message. A line such as '// editions: 2019 2024'
checks the program in each of those editions of MIT Decaf.
"""

import json
import re
import subprocess
import sys
from pathlib import Path

EXPECTATION = re.compile(r"// ([EW]\d{4})(?:: (.*?))?(?= // |$)")


def verify(path, flags):
    lines = path.read_text(errors="replace").split("\n")
    expected = [(number, code, text) for number, line in enumerate(lines, 1)
                for code, text in EXPECTATION.findall(line)]
    done = subprocess.run(["decaf-llvm", "--check", "--diagnostics-format=json", *flags, path],
                          capture_output=True, text=True)
    problems = []
    status = int(any(code.startswith("E") for _, code, _ in expected))
    if done.returncode != status:
        problems.append(f"exit status {done.returncode}, expected {status}")
    for found in map(json.loads, done.stderr.splitlines()):
        texts = [d["message"] for d in (found, *found["notes"], *found["help"])]
        match = next((e for e in expected if e[:2] == (found["line"], found["code"])
                      and any(e[2] in text for text in texts)), None)
        if match:
            expected.remove(match)
        else:
            problems.append(f"{found['line']}: unexpected {found['code']}: {texts}")
    problems += [f"{number}: missing {code} {text}" for number, code, text in expected]
    for problem in problems:
        print(f"{path}:{problem}", file=sys.stderr)
    return not problems


def editions(path):
    named = re.search(r"// editions: (.*)", path.read_text(errors="replace"))
    return [[f"--lang=mit{year}"] for year in named[1].split()] if named else [[]]


def main():
    path = Path(sys.argv[1])
    files = sorted(p for p in path.iterdir() if p.is_file()) if path.is_dir() else [path]
    runs = [(file, sys.argv[2:] + edition) for file in files for edition in editions(file)]
    return 0 if runs and all([verify(*run) for run in runs]) else 1


sys.exit(main())
