"""The pieces of a generated program. Each has its text and its meaning."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from random import Random
from typing import Any, Generic, Self, TypeVar

from .datatypes import Condition, Dialect, Type, Undefined, Value
from .model import Array, Bounds, Frame, Run

FAULTS = "zerodivide, fixedoverflow, size, subscriptrange, stringrange"
"""They share one on-unit, so it does not matter which of them a statement raises first."""

T = TypeVar("T", bound=Type, covariant=True)


@dataclass(frozen=True)
class Expression(Generic[T]):
    text: str
    type: T
    evaluate: Callable[[Frame], Value]


@dataclass(frozen=True)
class Variable:
    """A scalar or array of scalars. A member has the dimensions of its structure too."""

    name: str
    type: Type
    alignment: str
    bounds: Bounds
    depth: int
    """How deep its block is: storage of a lesser depth lives longer."""
    locate: Callable[[Frame], Array]
    has_fixed_bounds: bool = True
    """Otherwise `bounds` is only a likely guess."""
    is_connected: bool = True


@dataclass(frozen=True)
class Reference:
    """An element of a variable, or a cross-section if `bounds` is not empty."""

    text: str
    variable: Variable
    bounds: Bounds
    locate: Callable[[Frame], Array]


@dataclass(frozen=True)
class Structure:
    name: str
    family: str
    """Structures of one family are declared alike."""
    bounds: Bounds
    members: tuple[Variable, ...]


@dataclass(frozen=True)
class Based:
    variable: Variable
    pointer: str
    fill: Callable[[Frame], Array]
    """Makes a new generation."""


@dataclass(frozen=True)
class Procedure:
    name: str
    parameters: tuple[Variable, ...]
    returns: Type | None
    is_pure: bool
    variable: str | None
    """An entry variable that can hold it."""
    invoke: Callable[[Frame, list[Array]], Value]


class Invalid(Exception):
    """A run came to a statement whose effect is undefined."""

    def __init__(self, statement: "Statement") -> None:
        self.statement = statement


@dataclass(eq=False)
class Statement:
    """Unless it is needed, a statement can be dropped and leave a program that still compiles."""

    pieces: Sequence["str | Declaration | Statement"]
    action: Callable[[Frame], None]
    is_dropped: bool = False
    is_needed: bool = False
    """It declares a name that the statements beside it use. It goes only with the one around it."""

    def execute(self, frame: Frame) -> None:
        if self.is_dropped:
            return
        try:
            try:
                self.action(frame)
            except Condition:
                frame.run.signal(FAULTS)
                raise Undefined from None  # The on-unit returned.
        except Undefined:
            if self.is_needed:
                raise
            raise Invalid(self) from None

    def walk(self) -> Iterator["Statement"]:
        if not self.is_dropped:
            yield self
            for piece in self.pieces:
                if not isinstance(piece, str):
                    yield from piece.walk()

    def lines(self) -> list[str]:
        """The text. Declarations that nothing after them uses are left out."""
        if self.is_dropped:
            return []
        lines: list[str] = []
        for piece in reversed(self.pieces):
            if isinstance(piece, str):
                lines.insert(0, piece)
            elif isinstance(piece, Statement):
                lines[:0] = ["  " + line for line in piece.lines()]
            elif piece.is_used_in(lines):
                lines[:0] = ["  " + line for line in piece.statement.lines()]
        return lines


@dataclass(frozen=True)
class Declaration:
    names: tuple[str, ...]
    statement: Statement
    """Its action is the declaration's part of the prologue."""

    def is_used_in(self, lines: list[str]) -> bool:
        return re.search(rf"\b({'|'.join(self.names)})\b", "\n".join(lines)) is not None

    def walk(self) -> Iterator[Statement]:
        return (statement for statement in self.statement.walk() if statement is not self.statement)


def execute_all(statements: Sequence[Statement], frame: Frame) -> None:
    for statement in statements:
        statement.execute(frame)


class Program:
    """A procedure without parameters, less the statements whose effect is undefined."""

    def __init__(self, name: str, root: Statement, checks: bool) -> None:
        self.name, self.root, self.checks = name, root, checks
        self.output = self.repair()

    def run(self) -> list[str]:
        """What the program prints. Raises Invalid if that is undefined."""
        frame = Frame(Run(self.checks), {})
        self.root.execute(frame)
        return frame.run.lines

    def repair(self) -> list[str]:
        while True:
            try:
                return self.run()
            except Invalid as invalid:
                invalid.statement.is_dropped = True


@dataclass(frozen=True)
class Scope:
    """What the generator may use at one place in a program."""

    random: Random
    dialect: Dialect
    checks: bool
    serials: Iterator[int]
    depth: int = 0
    variables: tuple[Variable, ...] = ()
    structures: tuple[Structure, ...] = ()
    based: tuple[Based, ...] = ()
    allocations: tuple[tuple[Callable[[], Statement], ...], ...] = ()
    """For each variable that must be allocated, makers of statements. The first allocates it."""
    procedures: tuple[Procedure, ...] = ()
    labels: tuple[str, ...] = ()
    counters: tuple[Variable, ...] = ()
    """The control variables of the loops around."""
    loops: tuple[str, ...] = ()
    """The labels of those loops that are in this block."""
    shape: Reference | None = None
    """The target, within the expression of an array assignment."""

    def but(self, **changes: Any) -> Self:
        return replace(self, **changes)

    def new_name(self, stem: str) -> str:
        return f"{stem}{next(self.serials)}"

    def chance(self, probability: float) -> bool:
        return self.random.random() < probability

    def pick(self, choices: Sequence[Any]) -> Any:
        if not choices:
            raise NoChoice
        return self.random.choice(choices)

    def one_of(self, makers: dict[Callable[..., Any], float], *arguments: Any) -> Any:
        """Calls one of the makers, by their weights, until one finds what it needs in the scope."""
        while True:
            maker = self.random.choices(list(makers), list(makers.values()))[0]
            try:
                return maker(self, *arguments)
            except NoChoice:
                pass


class NoChoice(Exception):
    """The scope has nothing from which to make this kind of piece."""
