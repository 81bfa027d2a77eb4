"""The results of 'test' in the forms that graders and CI read."""

import json
from xml.etree import ElementTree

from .suite import Result


def junit(results: list[Result]) -> str:
    verdicts = [r.verdict for r in results]
    suite = ElementTree.Element(
        "testsuite", name="decaf-judge", tests=str(len(results)), errors="0",
        failures=str(verdicts.count("FAIL")), skipped=str(verdicts.count("skip")))
    for r in results:
        case = ElementTree.SubElement(suite, "testcase", name=r.name, classname="decaf-judge",
                                      time=f"{r.seconds:.3f}")
        if tag := {"FAIL": "failure", "skip": "skipped"}.get(r.verdict):
            ElementTree.SubElement(case, tag, message=r.reason).text = r.details
    ElementTree.indent(suite)
    return ('<?xml version="1.0" encoding="UTF-8"?>\n'
            + ElementTree.tostring(suite, encoding="unicode") + "\n")


def gradescope(results: list[Result]) -> str:
    """A point for each program; one that was skipped is worth none."""
    tests = [{"name": r.name, "score": int(r.verdict == "pass"),
              "max_score": int(r.verdict != "skip"),
              "status": "failed" if r.verdict == "FAIL" else "passed",
              "output": f"{'skipped: ' * (r.verdict == 'skip')}{r.reason}\n{r.details}".strip()}
             for r in results]
    return json.dumps({"tests": tests}, indent=2) + "\n"
