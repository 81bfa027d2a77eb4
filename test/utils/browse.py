"""browse.py PAGE SCRIPT: runs the script at the end of the page, in Chromium, and prints what
it passes to say()."""

import html
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

page, script = (Path(name).read_text() for name in sys.argv[1:])
harness = """<pre id="said"></pre><script>
const say = (...words) => document.getElementById("said").append(words.join(" ") + "\\n");
try { %s } catch (error) { say(error); }</script>""" % script

with tempfile.TemporaryDirectory() as folder:
    Path(folder, "page.html").write_text(page.replace("</body>", harness + "</body>"))
    done = subprocess.run(
        ["chromium", "--headless", "--disable-gpu", "--disable-quic", "--no-first-run",
         "--disable-background-networking", "--disable-component-update", "--disable-sync",
         *["--no-sandbox"] * (os.geteuid() == 0), f"--user-data-dir={folder}/profile",
         "--window-size=1400,400", "--dump-dom", f"file://{folder}/page.html"],
        capture_output=True, text=True, timeout=300, check=True)
print(html.unescape(re.search(r'<pre id="said">(.*?)</pre>', done.stdout, re.DOTALL)[1]), end="")
