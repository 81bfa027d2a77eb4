"""check_docs.py explanations|examples ROOT: holds the manual to the compiler."""

import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(sys.argv[2])
EXTENSIONS = {"mit": ".dcf", "sharif": ".L", "minic": ".mc", "spl": ".spl", "lm": ".Lm",
              "tpl": ".tpl", "mit2019": ".dcf", "mit2024": ".dcf", "mit2025": ".dcf"}
FENCE = re.compile(r"^```(\w*)\n(.*?)^```", re.MULTILINE | re.DOTALL)


def shell(command, folder):
    done = subprocess.run(["bash", "-c", command], cwd=folder, text=True, errors="replace",
                          stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT)
    return done.returncode, done.stdout


def compile_example(language, text):
    """An example is a program, or shell commands that make and compile one."""
    with tempfile.TemporaryDirectory() as folder:
        if language == "sh":
            return shell(text, folder)
        name = "example" + EXTENSIONS[language]
        Path(folder, name).write_text(text)
        edition = f"--lang={language}" if language.startswith("mit") else ""
        return shell(f"decaf-llvm --check -Wunused-variable {edition} {name}", folder)


def explanations():
    table = (ROOT / "include/decaf/Basic/Diagnostics.def").read_text()
    codes = re.findall(r'"([EW]\d{4})"', table)
    pages = "".join(page.read_text() for page in (ROOT / "docs/errors").glob("*.md"))
    sections = dict(re.findall(r"^## (\w+):(.*?)(?=^##? |\Z)", pages, re.MULTILINE | re.DOTALL))
    tests = "".join(path.read_text(errors="replace") for path in (ROOT / "test").rglob("*")
                    if path.suffix in (".test", *EXTENSIONS.values()))
    for code in sections.keys() - set(codes):
        yield f"{code} is explained but does not exist"
    for code in codes:
        if codes.count(code) > 1:
            yield f"{code} is used twice"
        if not re.search(rf"// {code}\b|\[{code}\]", tests):
            yield f"{code} has no test"
        examples = FENCE.findall(sections.get(code, ""))
        if len(examples) != 2 or shell(f"decaf-llvm --explain {code}", ROOT)[0] != 0:
            yield f"{code} needs an explanation with a wrong example and its repair"
            continue
        _, output = compile_example(*examples[0])
        if set(re.findall(r"\[([EW]\d{4})\]", output)) - {"W0008"} != {code} - {"W0008"} \
                or code not in output:
            yield f"the wrong example of {code} gives:\n{output}"
        status, output = compile_example(*examples[1])
        if status != 0 or re.search(r"\[W(?!0008)|" + code, output):
            yield f"the repair of {code} gives:\n{output}"


def transcript(text, folder):
    """Runs each '$ command' and compares its output. '...' stands for any text."""
    for command, expected in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", text, re.MULTILINE):
        _, output = shell(command, folder)
        pattern = ".*".join(map(re.escape, re.split(r" *\.\.\.\n?", expected)))
        if not re.fullmatch(pattern, output, re.DOTALL):
            yield f"'{command}' gives:\n{output}"


def page_problems(page):
    text = page.read_text()
    for link in re.findall(r"\]\((?!http)([^)#]+)", FENCE.sub("", text)):
        if not (page.parent / link).exists():
            yield f"the link to {link} is broken"
    with tempfile.TemporaryDirectory() as folder:
        shutil.copytree(ROOT / "docs/examples", Path(folder, "docs/examples"))
        for language, code in FENCE.findall(text):
            # A program whose first line names a file is there for the commands after it.
            if named := re.match(r"// (\w+\.\w+)\n", code):
                Path(folder, named[1]).write_text(code)
            elif language == "console":
                yield from transcript(code, folder)
            elif language in EXTENSIONS and page.parent.name != "errors":
                status, output = compile_example(language, code)
                if status != 0:
                    yield f"an example gives:\n{output}"


def examples():
    for page in [*sorted(ROOT.glob("*.md")), *sorted((ROOT / "docs").rglob("*.md"))]:
        for problem in page_problems(page):
            yield f"{page.name}: {problem}"


problems = list({"explanations": explanations, "examples": examples}[sys.argv[1]]())
sys.exit("\n".join(problems) or 0)
