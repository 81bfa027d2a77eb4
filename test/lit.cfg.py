# flake8: noqa: F821 (lit supplies 'config' and 'lit_config')
"""The lit suites. docs/testing.md explains the substitutions."""

import os
import re
import shutil
import sys

import lit.formats
import lit.TestRunner

config.name = "decaf-llvm"
config.test_format = lit.formats.ShTest(execute_external=True)
config.suffixes = [".dcf", ".L", ".mc", ".spl", ".Lm", ".tpl", ".ll", ".test"]
config.excludes = ["Inputs", "benchmarks", "unit", "utils"]
config.test_source_root = os.path.join(config.source_root, "test")
config.test_exec_root = os.path.join(config.build_root, "test")

bin_folder = os.path.abspath(lit_config.params.get("bin", os.path.join(config.build_root, "bin")))
config.environment["PATH"] = os.pathsep.join([bin_folder, config.llvm_tools, os.environ["PATH"]])
config.environment["LC_ALL"] = "C.UTF-8"
config.environment["PYTHONDONTWRITEBYTECODE"] = "1"


def stop_at_any_failure(test, lit_config, base, commands, folder, run=lit.TestRunner.executeScript):
    """lit joins the lines with '&&', which hides a failure before a ';' or inside a loop."""
    lines = [re.sub(r"^%dbg\(.*?\)", "", line) + "\ntest $? = 0" for line in commands]
    return run(test, lit_config, base, ["\n".join(["set -e", *lines])], folder)


lit.TestRunner.executeScript = stop_at_any_failure


def script(name):
    return f'"{sys.executable}" "{config.test_source_root}/utils/{name}.py"'


# These are applied in order, before lit's own %s and %t.
config.substitutions += [
    ("%verify-parts", "%parts && %verify ."),
    ("%parts", "rm -rf %t && split-file %s %t && cd %t"),
    ("%scratch", "rm -rf %t && mkdir -p %t && cd %t"),
    ("%verify", script("verify")),
    ("%fires", script("fires")),
    ("%engines", script("engines")),
    ("%stressed", script("engines") + " --stressed"),
    ("%exactly", "FileCheck --match-full-lines --implicit-check-not='{{.}}' %s"),
    ("%status", f'"{config.test_source_root}/utils/status"'),
    ("%browse", script("browse")),
    ("%check-docs", script("check_docs")),
    ("%python", f'"{sys.executable}"'),
    ("%root", f'"{config.source_root}"'),
    ("%build", f'"{config.build_root}"'),
    ("%cmake", f'"{config.cmake}"'),
    ("%cxx", f'"{config.cxx}"'),
]

if shutil.which("chromium"):
    config.available_features.add("chromium")
if config.has_lsp:
    config.available_features.add("lsp")
if config.sanitized:
    config.available_features.add("sanitized")
    config.environment["ASAN_OPTIONS"] = ":".join([
        # This check takes minutes over the interpreter's runaway recursions.
        "detect_stack_use_after_return=0",
        # LLVM's libraries are not instrumented, so what they take from an arena stays poisoned.
        "allow_user_poisoning=0",
    ])
