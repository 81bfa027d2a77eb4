"""fires.py PASS PROGRAM: checks that a pass changes the lines that end in '// fires',
and no others, and that -opt can turn it off."""

import re
import subprocess
import sys
from pathlib import Path

name, source = sys.argv[1], Path(sys.argv[2])


def lines_changed(passes):
    # Without inlining, no function learns the arguments that main passes.
    done = subprocess.run(["decaf-llvm", "-w", f"--opt={passes},-inline", "--remarks",
                           "--emit=llvm", source], capture_output=True, text=True, check=True)
    return {int(line) for line in re.findall(rf":(\d+):\d+: remark: .*\[{name}\]", done.stderr)}


marked = {number for number, line in enumerate(source.read_text().split("\n"), 1)
          if line.endswith("// fires")}
if not marked or (found := lines_changed("all")) != marked:
    sys.exit(f"{name} should change lines {sorted(marked)}, but changes {sorted(found)}")
if lines_changed(f"all,-{name}"):
    sys.exit(f"{name} cannot be turned off")
