"""The results of 'test' in the forms that graders and CI read."""

import json
from xml.etree import ElementTree

from .suite import Result, Verdict


def junit(results: list[Result]) -> str:
    verdicts = [r.verdict for r in results]
    suite = ElementTree.Element(
        "testsuite", name="decaf-judge", tests=str(len(results)), errors="0",
        failures=str(verdicts.count(Verdict.FAIL)), skipped=str(verdicts.count(Verdict.SKIP)))
    for r in results:
        case = ElementTree.SubElement(suite, "testcase", name=r.name, classname="decaf-judge",
                                      time=f"{r.seconds:.3f}")
        if tag := {Verdict.FAIL: "failure", Verdict.SKIP: "skipped"}.get(r.verdict):
            ElementTree.SubElement(case, tag, message=r.reason).text = r.details
    ElementTree.indent(suite)
    return ('<?xml version="1.0" encoding="UTF-8"?>\n'
            + ElementTree.tostring(suite, encoding="unicode") + "\n")


def gradescope_test(r: Result) -> dict[str, object]:
    """A program is worth a point, unless it was skipped."""
    reason = f"skipped: {r.reason}" if r.verdict is Verdict.SKIP else r.reason
    return {"name": r.name,
            "score": 1 if r.verdict is Verdict.PASS else 0,
            "max_score": 0 if r.verdict is Verdict.SKIP else 1,
            "status": "failed" if r.verdict is Verdict.FAIL else "passed",
            "output": f"{reason}\n{r.details}".strip()}


def gradescope(results: list[Result]) -> str:
    return json.dumps({"tests": [gradescope_test(r) for r in results]}, indent=2) + "\n"
