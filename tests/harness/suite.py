"""Joins the kinds of tests into one suite for lit.

The parameters, given to lit as -DNAME=VALUE, are `build` (the build folder), `levels` (of
optimization, as in 0,2), `round-trip` (programs go through IR text) and `target` (a triple).
"""

import os
import shlex
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import lit.formats
import lit.Test
import lit.TestRunner

from .checks import Setup, check_diagnostics, check_program
from .expectations import TestFailure

TESTS = Path(__file__).resolve().parent.parent
LLVM_TOOLS = "/usr/lib/llvm-19/bin"
CHECKS = {"programs": check_program, "diagnostics": check_diagnostics}


def is_test(path: tuple[str, ...]) -> bool:
    suffixes = (".pli", ".pl1") if path[0] in CHECKS else (".test",)
    return path[-1].endswith(suffixes) and not path[-1].endswith(".incl.pl1")


class Format(lit.formats.FileBasedTest):  # type: ignore[misc]
    """A test's top folder says how it is run."""

    def __init__(self, setup: Setup) -> None:
        self.setup = setup

    def getTestsForPath(self, suite: Any, path: Any, _lit: Any, config: Any) -> Iterator[Any]:
        if is_test(path):
            yield lit.Test.Test(suite, path, config)

    def execute(self, test: Any, lit_config: Any) -> Any:
        check = CHECKS.get(test.path_in_suite[0])
        if check is None:
            fresh_start = ["rm -rf %t %t.*"]
            return lit.TestRunner.executeShTest(test, lit_config, False, [], fresh_start)
        try:
            check(Path(test.getSourcePath()), self.setup)
        except TestFailure as failure:
            return lit.Test.Result(lit.Test.FAIL, str(failure))
        return lit.Test.Result(lit.Test.PASS)


def use_sanitizers(config: Any, linker: Path) -> None:
    """Only the sanitizer build has a linker of its own."""
    if linker.exists():
        config.available_features.add("sanitizers")
        config.environment["PL1_SANITIZED"] = "1"
        config.environment["PATH"] = os.pathsep.join([str(linker), config.environment["PATH"]])


def configure(config: Any, lit_config: Any) -> None:
    parameters: dict[str, str] = lit_config.params
    build = Path(parameters.get("build", TESTS.parent / "build")).resolve()
    compiler = build / "bin" / "pl1"
    if not compiler.exists():
        lit_config.fatal(f"there is no {compiler}; run scripts/build")

    config.environment["PL1_VERIFY"] = "1"
    config.environment["PATH"] = os.pathsep.join([config.environment["PATH"], LLVM_TOOLS])
    config.name = "pl1"
    config.excludes = ["Inputs", "harness", "unit"]
    config.test_source_root = str(TESTS)
    config.test_exec_root = str(build / "tests" / "scratch")
    config.substitutions += [
        ("%pl1", shlex.quote(str(compiler))),
        ("%python", shlex.quote(sys.executable)),
        ("%root", shlex.quote(str(TESTS.parent))),
        ("%build", shlex.quote(str(build))),
        # `%status 2 command` succeeds if the command ends with that status.
        ("%status", shlex.quote(str(TESTS / "harness" / "status"))),
        ("%limit-memory", shlex.quote(str(TESTS / "harness" / "limit-memory"))),
    ]
    if (build / "lib" / "pl1" / "aarch64-linux-gnu").exists():
        config.available_features.add("aarch64")
    use_sanitizers(config, build / "tests" / "fuzz" / "linker")
    config.test_format = Format(
        Setup(
            compiler=compiler,
            environment=config.environment,
            levels=parameters.get("levels", "0,2").split(","),
            round_trip="round-trip" in parameters,
            target=parameters.get("target"),
        )
    )
