"""judge_properties.py BUILD LANGUAGE: what must hold of every program that the judge writes."""

import re
import sys
from pathlib import Path

BUILD = Path(sys.argv[1]).resolve()
sys.path.insert(0, str(BUILD / "lib/decaf"))

from decaf_judge.cases import illegal_case  # noqa: E402
from decaf_judge.edits import PASSES, CLEANUP_PASSES  # noqa: E402
from decaf_judge.generator.dialects import BY_NAME  # noqa: E402
from decaf_judge.generator.portable.features import (  # noqa: E402
    FEATURES, features_in, features_of)
from decaf_judge.generator.portable.program import INPUT, candidates  # noqa: E402
from decaf_judge.generator.portable.rules import violations  # noqa: E402
from decaf_judge.oracle import Oracle, Source  # noqa: E402
from decaf_judge.outline import Outline  # noqa: E402
from decaf_judge.tokens import lay_out, tokenize  # noqa: E402

DIALECT = BY_NAME[sys.argv[2]]
ORACLE = Oracle(BUILD / "bin/decaf-llvm", DIALECT)
PAGES = {"mit": "mit", "sharif": "sharif", "minic": "minic", "spl": "spl"}
# What the grammar on the language's page has beyond this handout, or only files can use.
UNUSED = {"mit2019": "long L const *= /= %=", "mit2024": "long L", "mit2025": "const L",
          "spl": "< <= !=",
          "minic": "Function void fin fout ifstream ofstream close fclose"}


def grammar_words():
    page = Path(__file__).parents[2] / f"docs/languages/{PAGES.get(DIALECT.name, 'mit-today')}.md"
    grammar = "".join(re.findall(r"(?m)^    .*", page.read_text().split("## Grammar")[1]))
    return set(re.findall(r"'([^' ]+)'", grammar)) - set(UNUSED.get(DIALECT.name, "").split())


def prerequisites_come_first():
    earlier = set()
    for feature in FEATURES:
        if not earlier.issuperset(feature.needs):
            yield f"{feature.name} comes before one of its prerequisites"
        earlier.add(feature.name)


def legal_programs():
    features, words = set(), set()
    for seed in range(100):
        missing = (set(features_of(DIALECT)) - features) | (grammar_words() - words)
        if not missing:
            return
        for text in candidates(DIALECT, seed, seed, frozenset()):
            case = ORACLE.ask(Source(text, INPUT))
            if case.errors or "warning" in case.unspecified:
                yield f"seed {seed} is not legal:\n{text}{case.run.err}"
            if tokenize(lay_out(tokenize(text))) != tokenize(text):
                yield f"laying out seed {seed} changes its tokens"
            if case.is_portable:
                features.update(features_in(text, case.failure))
                words.update(tokenize(text))
                break
    yield f"no program has {sorted(missing)}"


def avoiding_programs():
    for seed, feature in enumerate(features_of(DIALECT)):
        text = next(candidates(DIALECT, seed, 4 + seed // 4, frozenset([feature])), None)
        # Every SPL program declares and sets a variable.
        is_needed = DIALECT.name == "spl" and feature in ("variables", "assignment")
        if not is_needed and (text is None or feature in features_in(text)):
            yield f"the generator cannot avoid {feature}"


def illegal_programs():
    for seed, violation in enumerate(violations(DIALECT)):
        case = illegal_case(ORACLE, violation, seed, is_plain=seed % 2 == 0)
        if len(case.errors) != 1 or case.refusing_stage != violation.stage:
            yield f"{violation} is not one error of its stage:\n{case.source.text}{case.run.err}"


def broken_programs():
    """The reducer's steps must cope with any text, such as a program that is cut short."""
    tokens = tokenize(next(candidates(DIALECT, 8, 8, frozenset())))
    for end in range(0, min(len(tokens), 100), 3):
        for step in PASSES + CLEANUP_PASSES:
            for edit in step(Outline(tokens[:end] + ["+"])):
                if not all(0 <= start <= stop <= end + 1 for start, stop, _ in edit):
                    yield f"{step.__name__} reaches outside {tokens[:end]}"


sys.exit("\n".join([*prerequisites_come_first(), *legal_programs(), *avoiding_programs(),
                    *illegal_programs(), *broken_programs()]) or 0)
