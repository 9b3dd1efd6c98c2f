"""The state of a running program: storage, activations, on-units and output."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import product
from typing import Any

from .datatypes import Condition, String, Type, Undefined, Value, to_number, to_string

MOST_STEPS = 600

Bounds = tuple[tuple[int, int], ...]
Subscripts = tuple[int, ...]


def all_subscripts(bounds: Bounds) -> list[Subscripts]:
    return list(product(*(range(low, high + 1) for low, high in bounds)))


class Cell:
    """The storage of one scalar. It starts as zero."""

    is_freed = False

    def __init__(self, datatype: Type) -> None:
        self.type = datatype
        self.value: Value = to_string("", datatype) if isinstance(datatype, String) else 0

    def load(self) -> Value:
        if self.is_freed:
            raise Undefined
        return self.value

    def store(self, value: Value) -> None:
        if self.is_freed:
            raise Undefined
        self.value = value

    def assign(self, value: Value, checks_size: bool = False) -> None:
        if isinstance(self.type, String):
            self.store(to_string(value, self.type))
        else:
            self.store(to_number(value, self.type, checks_size))


class Substring(Cell):
    """A part of another cell's string."""

    def __init__(self, whole: Cell, start: int, length: int) -> None:
        assert isinstance(whole.type, String)
        super().__init__(String(whole.type.is_bit, length))
        self.whole, self.start, self.end = whole, start, start + length

    def load(self) -> Value:
        return self.whole.load()[self.start : self.end]

    def store(self, value: Value) -> None:
        old = self.whole.load()
        self.whole.store(old[: self.start] + value + old[self.end :])


@dataclass
class Array:
    """A generation of a variable, or a cross-section of one. A scalar has no bounds."""

    bounds: Bounds
    cells: dict[Subscripts, Cell]


@dataclass
class Pointer:
    value: Array | None = None


@dataclass
class Run:
    checks: bool
    """Whether SIZE, SUBSCRIPTRANGE and STRINGRANGE are enabled."""
    lines: list[str] = field(default_factory=list)
    statics: dict[str, Array] = field(default_factory=dict)
    stacks: dict[str, list[Array]] = field(default_factory=dict)
    """The generations of each controlled variable."""
    on_units: list[tuple[str, Callable[[], None]]] = field(default_factory=list)
    element: Subscripts = ()
    """The element that an aggregate expression is now giving."""
    steps: int = 0
    raised: list[str] = field(default_factory=list)
    """The conditions that the current statement of a loop has met."""
    resumed: set[str] = field(default_factory=set)
    """The conditions of loops whose on-units return."""

    def step(self) -> None:
        self.steps += 1
        if self.steps > MOST_STEPS:
            raise Undefined

    def out_of_range(self) -> Exception:
        return Condition() if self.checks else Undefined()

    def signal(self, name: str) -> None:
        units = [unit for handled, unit in self.on_units if handled == name]
        if not units:
            raise Undefined
        units[-1]()


@dataclass(eq=False)
class Frame:
    """An activation. No name is declared twice, so one table holds all that it can see."""

    run: Run
    names: dict[str, Any]

    def inner(self) -> "Frame":
        return Frame(self.run, dict(self.names))


class GoTo(Exception):
    def __init__(self, label: str, frame: Frame) -> None:
        self.label, self.frame = label, frame


def in_any_order(frame: Frame, parts: Sequence[Callable[[Frame], Any]]) -> list[Any]:
    """Evaluates operands. One that raises a condition does not excuse another that is undefined."""
    values = []
    for part in parts:
        try:
            values.append(part(frame))
        except Condition:
            pass
    if len(values) < len(parts):
        raise Condition
    return values


def without_conditions(action: Callable[[Frame], Any]) -> Callable[[Frame], Any]:
    """For what a compiler may skip, or leave half done, when it would raise a condition."""

    def guarded(frame: Frame) -> Any:
        try:
            return action(frame)
        except Condition:
            raise Undefined from None

    return guarded
