"""How long the language server takes to answer a change."""

import statistics
import time

from .lsp import Client
from .timing import BenchmarkError, Setup, heading, row

METHOD = """  int f{n}(int limit) {{
    int x;
    for j = 0, limit {{
      if (a[j] > (x + {n}) * 2) {{
        x += a[j] / (j + 1);
      }}
    }}
    callout("printf", "%d\\n", x);
    return x;
  }}
"""


def editor(s: Setup) -> None:
    """From sending the whole text of a 1,000-line file to having its diagnostics."""
    server = s.compiler.with_name("decaf-lsp")
    if not server.exists():
        raise BenchmarkError(f"there is no {server}")
    first, second = ("".join(METHOD.format(n=n) for n in half)
                     for half in (range(50), range(50, 100)))
    texts = {
        "no error": second,
        "a lost `;`": second.replace("1);", "1)", 1),
        "a lost `)`": second.replace("* 2) {", "* 2 {", 1),
        "a lost `}`": second.replace("      }\n", "", 1),
        "half a statement": second.replace("return x;", "x = a[", 1),
        "50 typos": second.replace("if (a[j] > (", "if (a[j] > (("),
    }
    client, path = Client(server), s.work / "large.dcf"
    client.request("initialize", {"capabilities": {}})
    client.open(path, "")
    client.receive()
    heading("the file has", "errors", "median, ms", "worst, ms")
    for name, text in texts.items():
        whole = f"class Program {{\n  int a[100];\n{first}{text}  void main() {{ }}\n}}\n"
        times = []
        for _ in range(5 * s.rounds):
            start = time.perf_counter()
            client.change(path, text=whole)
            errors = client.receive()["params"]["diagnostics"]
            times.append(1000 * (time.perf_counter() - start))
        row(name, str(len(errors)), f"{statistics.median(times):.1f}", f"{max(times):.1f}")
    client.stop()
