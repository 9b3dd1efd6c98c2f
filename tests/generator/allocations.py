"""Controlled variables, and self-defining structures on the heap or in areas."""

from collections.abc import Callable
from copy import deepcopy
from dataclasses import dataclass, field, replace

from .datatypes import Fixed, String, Type, Undefined
from .declarations import SHAPES, Declared, dimensions, named, random_attributes
from .model import Array, Bounds, Cell, Frame, all_subscripts
from .references import INDEX, is_integer, random_value
from .tree import Declaration, Expression, Scope, Statement, Variable, execute_all

MOST_IN_AN_AREA = 6
AREA_SIZE = 8000
"""Enough for that many structures of any types, on either machine."""

Generation = dict[str, Array]
"""The storage of each member, by its name."""


def extent(scope: Scope) -> Expression[Fixed]:
    """It is from 3 to 5, and is evaluated at each allocation."""
    size = scope.pick(
        [v for v in scope.variables if is_integer(v) and v.name[0] == "v" and not v.bounds]
    )
    return Expression(
        f"mod({size.name},3)+3", INDEX, lambda f: size.locate(f).cells[()].load() % 3 + 3
    )


@dataclass(frozen=True)
class Part:
    """A variable or member whose bound or length may be adjustable."""

    variable: Variable
    text: str
    """Its dimension and attributes."""
    setting: str
    """An assignment that gives it its first value."""
    make: Callable[[Frame], Array]


def part(scope: Scope, name: str, spell: Callable[[str], str]) -> Part:
    """`spell` gives the text for an extent."""
    datatype, alignment = random_attributes(scope)
    constant, value = random_value(scope, datatype)
    bounds: Bounds = scope.pick([(), (), *SHAPES[:3]])
    count = extent(scope) if bounds and scope.chance(0.7) else None
    length = extent(scope) if isinstance(datatype, String) and scope.chance(0.7) else None

    def make(frame: Frame) -> Array:
        actual: Type = replace(datatype, length=length.evaluate(frame)) if length else datatype
        shape = ((1, count.evaluate(frame)),) if count else bounds
        cells = {subscripts: Cell(actual) for subscripts in all_subscripts(shape)}
        for cell in cells.values():
            cell.assign(value)
        return Array(shape, cells)

    declared = replace(datatype, length=None) if length else datatype
    text = f"({spell(count.text)})" if count else dimensions(bounds)
    text += f" {str(declared).replace('*', spell(length.text)) if length else declared} {alignment}"
    variable = named(scope, name, (declared, alignment), ((1, 4),) if count else bounds)
    return Part(replace(variable, has_fixed_bounds=not count), text, f"{name} = {constant};", make)


def release(generation: Generation) -> None:
    for storage in generation.values():
        for cell in storage.cells.values():
            cell.is_freed = True


def controlled(scope: Scope) -> Declared:
    name = scope.new_name("c")
    whole = part(scope, name, str)

    def stack(frame: Frame) -> list[Array]:
        return frame.run.stacks.setdefault(name, [])

    def newest(frame: Frame) -> Array:
        if not stack(frame):
            raise Undefined
        return stack(frame)[-1]

    def pop(frame: Frame) -> None:
        if len(stack(frame)) > 1:
            release({name: stack(frame).pop()})

    def allocate() -> Statement:
        return Statement(
            [f"allocate {name}; {whole.setting}"], lambda f: stack(f).append(whole.make(f))
        )

    def free() -> Statement:
        return Statement([f"if allocation({name}) > 1 then free {name};"], pop)

    declaration = Statement([f"dcl {name}{whole.text} controlled;"], lambda _: None)
    return Declaration((name,), declaration), scope.but(
        variables=(*scope.variables, replace(whole.variable, locate=newest)),
        allocations=(*scope.allocations, (allocate, free, free)),
    )


@dataclass
class Holding:
    """What a structure's locator finds, and what the copy of its area holds."""

    current: Generation = field(default_factory=dict)
    others: list[Generation] = field(default_factory=list)
    """Older generations that have not been freed."""
    saved: tuple[Generation, int] | None = None


class Record:
    """A based structure with REFER. In an area, its locator is an offset."""

    def __init__(self, scope: Scope) -> None:
        self.name = scope.new_name("r")
        self.locator, self.area = scope.new_name("p"), scope.new_name("z") * scope.chance(0.5)
        self.extents: list[str] = []
        self.parts = [
            part(scope, f"{self.name}.m{n}", self.refer) for n in range(scope.random.randint(2, 4))
        ]
        self.inside = f" in({self.area})" * bool(self.area)

    def refer(self, text: str) -> str:
        self.extents.append(f"n{len(self.extents)}")
        return f"{text} refer({self.name}.{self.extents[-1]})"

    def holding(self, frame: Frame) -> Holding:
        found: Holding = frame.names[self.name]
        return found

    def declaration(self) -> Declaration:
        locator, area = self.locator, self.area
        members = [f"{name} fixed bin(15)" for name in self.extents]
        members += [f"m{n}{each.text}" for n, each in enumerate(self.parts)]
        lines = [f"dcl 1 {self.name} based({locator}), 2 {', 2 '.join(members)};"]
        if area:
            lines.append(f"dcl ({area}, {area}_copy) area({AREA_SIZE});")
            lines.append(f"dcl ({locator}, {locator}_copy) offset({area});")
        else:
            lines.append(f"dcl {locator} pointer;")
        statement = Statement(lines, lambda frame: frame.names.update({self.name: Holding()}))
        return Declaration((self.name, locator), statement)

    def member(self, each: Part) -> Variable:
        def locate(frame: Frame) -> Array:
            if not self.holding(frame).current:
                raise Undefined
            return self.holding(frame).current[each.variable.name]

        return replace(each.variable, locate=locate)

    def allocate(self) -> Statement:
        def action(frame: Frame) -> None:
            holding = self.holding(frame)
            holding.others += [holding.current] * bool(holding.current)
            if self.area and len(holding.others) >= MOST_IN_AN_AREA:
                raise Undefined
            holding.current = {each.variable.name: each.make(frame) for each in self.parts}

        settings = " ".join(each.setting for each in self.parts)
        return Statement(
            [f"allocate {self.name}{self.inside} set({self.locator}); {settings}"], action
        )

    def renew(self) -> Statement:
        """Frees the structure, so that the next may reuse its storage."""
        allocation = self.allocate()

        def action(frame: Frame) -> None:
            holding = self.holding(frame)
            if not holding.current:
                raise Undefined
            release(holding.current)
            holding.current = {}
            allocation.action(frame)

        return Statement([f"free {self.name}{self.inside};", *allocation.pieces], action)

    def save(self) -> Statement:
        def action(frame: Frame) -> None:
            holding = self.holding(frame)
            holding.saved = deepcopy(holding.current), len(holding.others)

        text = f"{self.area}_copy = {self.area}; {self.locator}_copy = {self.locator};"
        return Statement([text], action)

    def start(self) -> Statement:
        steps = [self.allocate(), *[self.save()] * bool(self.area)]
        return Statement(steps, lambda frame: execute_all(steps, frame))

    def restore(self) -> Statement:
        """Assigns the copy back to the area, which undoes all that happened there since."""

        def action(frame: Frame) -> None:
            holding = self.holding(frame)
            if holding.saved is None:
                raise Undefined
            for generation in (holding.current, *holding.others):
                release(generation)
            holding.current, holding.others = deepcopy(holding.saved[0]), [{}] * holding.saved[1]

        text = f"{self.area} = {self.area}_copy; {self.locator} = {self.locator}_copy;"
        return Statement([text], action)


def self_defining(scope: Scope) -> Declared:
    record = Record(scope)
    makers = [record.start, record.allocate, record.renew]
    makers += [record.save, record.restore, record.restore] * bool(record.area)
    return record.declaration(), scope.but(
        variables=(*scope.variables, *map(record.member, record.parts)),
        allocations=(*scope.allocations, tuple(makers)),
    )


def any_declaration(scope: Scope) -> Declared:
    result: Declared = scope.one_of({controlled: 1, self_defining: 2})
    return result


def storage_statement(scope: Scope) -> Statement:
    statement: Statement = scope.pick(scope.pick(scope.allocations))()
    return statement
