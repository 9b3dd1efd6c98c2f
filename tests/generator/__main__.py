"""Compiles and runs generated programs, and reduces each that does not print what it should.

    cd tests && python3 -m generator ../build/bin/pl1 --family loops --first 0 --count 1000

Within a family, a seed decides a program, its dialect and whether it is compiled with --checks.
Each program is run at -O0 and -O2 on every machine that it is for. The status is 1 if any
disagrees.
"""

import argparse
import os
import resource
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from .control import mixed_program
from .datatypes import IBM, MULTICS, Dialect
from .loops.program import loop_program
from .tree import Invalid, Program

SECONDS_TO_COMPILE = 300
SECONDS_TO_RUN = 5


@dataclass(frozen=True)
class Family:
    """Programs of one sort. Batches take each dialect in turn, without --checks and then with."""

    make: Callable[[int, Dialect, bool], Program]
    dialects: tuple[Dialect, ...]
    batch: int
    """So many programs share one compilation."""


# The range of a float depends on the machine, so a program of loops is made for one.
MULTICS_ON_EACH = [replace(MULTICS, machines=(machine,)) for machine in MULTICS.machines]
FAMILIES = {
    "mixed": Family(mixed_program, (IBM, MULTICS, IBM), 50),
    "loops": Family(loop_program, (IBM, MULTICS_ON_EACH[0], IBM, MULTICS_ON_EACH[1]), 10),
}


def execute(command: list[str | Path], seconds: int) -> subprocess.CompletedProcess[bytes]:
    """The limit is on processor time, so it stops an endless loop but not a busy machine."""
    return subprocess.run(
        command,
        capture_output=True,
        env=os.environ | {"PL1_VERIFY": "1"},
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_CPU, (seconds, seconds + 1)),
    )


@dataclass(frozen=True)
class Trial:
    """One way to compile programs."""

    compiler: Path
    dialect: Dialect
    flags: tuple[str, ...]

    def source(self, programs: list[Program]) -> str:
        # Calls through an array keep the programs from being merged into one huge function.
        lines = [
            "batch: proc options(main);",
            f"dcl alarm condition, sysprint file print, programs({len(programs)}) entry variable;",
            "dcl turn fixed bin, target label variable;",
            "open file(sysprint) linesize(30000) pagesize(30000);",
            *(f"programs({n + 1}) = {program.name};" for n, program in enumerate(programs)),
            f'do turn = 1 to {len(programs)}; call programs(turn); put skip edit("#") (a); end;',
            *(line for program in programs for line in program.root.lines()),
            "end;\n",
        ]
        return "\n".join(lines)

    def run(self, programs: list[Program]) -> tuple[list[list[str]], str]:
        """The lines from each program that ran to its end, and the messages."""
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "batch" + self.dialect.suffix)
            path.write_text(self.source(programs))
            executable = path.with_suffix("")
            result = execute(
                [self.compiler, "-w", "--margins=none", *self.flags, path, "-o", executable],
                SECONDS_TO_COMPILE,
            )
            if result.returncode == 0:
                result = execute([executable], SECONDS_TO_RUN)
        outputs: list[list[str]] = [[]]
        for line in result.stdout.decode("latin-1").replace("\f", "\n").split("\n"):
            if line.rstrip() == "#":
                outputs.append([])
            elif line.strip():
                outputs[-1].append(line.rstrip())
        return outputs[:-1], result.stderr.decode("latin-1")

    def failures(self, programs: list[Program]) -> Iterator[Program]:
        outputs, _ = self.run(programs)
        yield from (
            program for program, output in zip(programs, outputs) if output != program.output
        )
        rest = programs[len(outputs) :]
        if len(programs) == 1:
            yield from rest
        elif rest:
            split = 1 if outputs else len(rest) // 2
            for part in filter(None, (rest[:split], rest[split:])):
                yield from self.failures(part)

    def reduce(self, program: Program) -> None:
        """Drops every statement that the failure does not need."""
        for statement in list(program.root.walk())[1:]:
            if statement.is_needed or statement not in program.root.walk():
                continue
            statement.is_dropped = True
            try:
                expected = program.run()
                if self.run([program])[0] == [expected]:
                    statement.is_dropped = False
            except Invalid:
                statement.is_dropped = False
        program.output = program.run()

    def report(self, program: Program) -> str:
        """A test for tests/programs, followed by what happened."""
        outputs, messages = self.run([program])
        lines = [
            f"/* FLAGS: --margins=none {' '.join(self.flags)} */",
            "/* OUTPUT",
            "",
            *program.output,
            "#",
            "*/",
            "/* Instead:",
            *(line for output in outputs for line in output),
            messages + "*/\n",
        ]
        return self.source([program]) + "\n".join(lines)


def check_batch(compiler: Path, family: Family, seeds: range, reports: Path) -> int:
    """Gives the number of programs that disagree. Each leaves a report."""
    turn, position = divmod(seeds.start // family.batch, len(family.dialects))
    dialect, checks = family.dialects[position], turn % 2 == 1
    programs = [family.make(seed, dialect, checks) for seed in seeds]
    failed: set[str] = set()
    for machine in dialect.machines:
        for level in ("-O0", "-O2"):
            trial = Trial(
                compiler, dialect, (level, f"--machine={machine}", *["--checks"] * checks)
            )
            for program in trial.failures(programs):
                if program.name in failed:
                    continue
                failed.add(program.name)
                path = reports / (program.name + dialect.suffix)
                if any(trial.failures([program])):
                    trial.reduce(program)
                    path.write_text(trial.report(program))
                else:  # It fails only in company, or only now and then.
                    path.write_text(trial.source(programs))
                print(f"{path}: disagrees with {' '.join(trial.flags)}", flush=True)
    return len(failed)


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("compiler", type=Path)
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--count", type=int, default=300, help="how many seeds")
    parser.add_argument("--family", choices=FAMILIES, default="mixed", help="the sort of program")
    parser.add_argument("--reports", type=Path, default=Path(), help="the folder for failures")
    arguments = parser.parse_args()
    family = FAMILIES[arguments.family]
    seed, end, failed = arguments.first, arguments.first + arguments.count, 0
    while seed < end:
        seeds = range(seed, min(end, (seed // family.batch + 1) * family.batch))
        failed += check_batch(arguments.compiler.resolve(), family, seeds, arguments.reports)
        seed = seeds.stop
        print(f"{seed - arguments.first - failed} programs agree, {failed} do not", flush=True)
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
