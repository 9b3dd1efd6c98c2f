"""A whole program: its data, its on-units, and sections that each end by printing the data."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import count
from random import Random

from ..datatypes import Dialect, Fixed, Float, Type, Undefined, as_text
from ..declarations import dimensions, named
from ..model import Array, Bounds, Cell, Frame, GoTo, all_subscripts
from ..tree import Expression, Program, Statement, Variable, execute_all
from . import formulas, statements
from .arithmetic import DOUBLE, ONCODES, SINGLE, in_e_format
from .formulas import Nest

Attributes = tuple[Type, str]
Maker = Callable[[Frame], Array]

LENGTHS = {(9, 30): 3, (31, 70): 14, (120, 135): 2, (1020, 1400): 1}
"""Ranges for the long dimension, and their weights."""
MOST_IN_A_MATRIX = 400
ITEMS_ON_A_LINE = 8
SLACK = 9
"""How much longer an array is than those that are based on it."""
TIMES_SHOWN = 2
"""An on-unit that returns prints the arrays only so often."""


def random_attributes(random: Random, dialect: Dialect) -> Attributes:
    floats = [DOUBLE] * 3 + [DOUBLE if dialect.machines == ("word36",) else SINGLE] * 2
    words = [7, 15, 15, 31, 31, 31, 31, 63, 63] if dialect.is_ibm else [8, 17, 17, 21, 35, 35, 71]
    decimals = [Fixed(10, 5), Fixed(10, 9, 2), Fixed(10, 15, 2)]
    types: list[Fixed | Float] = [*floats * 2, *(Fixed(2, word) for word in words), *decimals]
    return random.choice(types), "aligned" if random.random() < 0.9 else "unaligned"


# ---- Data.


@dataclass
class Data:
    """The declarations of a block, and the making of its storage."""

    scope: Nest
    lines: list[str]
    makers: list[tuple[str, Maker]]

    def add(
        self,
        name: str,
        attributes: Attributes,
        bounds: Bounds,
        make: Maker | None = None,
        first: int = 0,
    ) -> Variable:
        def fresh(_frame: Frame) -> Array:
            cells = {subscripts: Cell(attributes[0]) for subscripts in all_subscripts(bounds)}
            for cell in cells.values():
                cell.value = first
            return Array(bounds, cells)

        self.makers.append((name, make or fresh))
        return named(self.scope, name, attributes, bounds)

    def plain(self, stem: str, attributes: Attributes, bounds: Bounds = ()) -> Variable:
        name, first = self.scope.new_name(stem), 0 if bounds else self.scope.random.randint(1, 5)
        more = " static" * (self.scope.depth == 1 and self.scope.chance(0.3))
        more += f" init({first})" * (not bounds)
        self.lines.append(f"dcl {name}{dimensions(bounds)} {attributes[0]} {attributes[1]}{more};")
        return self.add(name, attributes, bounds, first=first)

    def counters(self) -> tuple[Variable, ...]:
        is_ibm, fits_a_byte = self.scope.dialect.is_ibm, self.scope.long[1] < 127
        precisions = [15, 31, 31, 31] if is_ibm else [17, 17, 21, 35]
        precision = self.scope.pick(precisions * 3 + [7] * fits_a_byte)
        return tuple(self.plain(stem, (Fixed(2, precision), "aligned")) for stem in "ijk")

    def members(self, both: Sequence[Attributes]) -> list[Variable]:
        name, bounds = self.scope.new_name("r"), (self.scope.long,)
        fields = ", ".join(f"2 f{n} {each[0]} {each[1]}" for n, each in enumerate(both))
        self.lines.append(f"dcl 1 {name}{dimensions(bounds)}, {fields};")
        members = [self.add(f"{name}.f{n}", each, bounds) for n, each in enumerate(both)]
        return [replace(member, is_connected=False) for member in members]

    def overlay(self, pool: Variable, attributes: Attributes) -> Variable:
        """An array that is based on a part of the pool."""
        name, shift = self.scope.new_name("o"), self.scope.random.randint(0, SLACK)
        bounds = (self.scope.long,)
        start = f"{pool.name}({self.scope.nought.text}{self.scope.long[0] + shift:+d})"
        self.lines += [
            f"dcl {name}{dimensions(bounds)} {attributes[0]} {attributes[1]} based(to_{name});",
            f"dcl to_{name} pointer; to_{name} = addr({start});",
        ]

        def make(frame: Frame) -> Array:
            cells = pool.locate(frame).cells
            return Array(bounds, {at: cells[(at[0] + shift,)] for at in all_subscripts(bounds)})

        return self.add(name, attributes, bounds, make)

    def create(self, frame: Frame) -> None:
        for name, make in self.makers:
            frame.names[name] = make(frame)


def output(scope: Nest, variables: Sequence[Variable]) -> Statement:
    """Prints variables that are all fixed or all floating."""
    is_float = isinstance(variables[0].type, Float)

    def action(frame: Frame) -> None:
        fields = [
            as_text(cell.value, each.type, scope.dialect)
            if isinstance(each.type, Fixed)
            else in_e_format(float(cell.value), scope.dialect)
            for each in variables
            for cell in each.locate(frame).cells.values()
        ]
        for start in range(0, len(fields), ITEMS_ON_A_LINE):
            frame.run.lines.append("".join(fields[start : start + ITEMS_ON_A_LINE]))

    names = ", ".join(variable.name for variable in variables)
    form = f"skip, {ITEMS_ON_A_LINE} {'e(25,16)' if is_float else 'a'}"
    return Statement([f"put edit({names}) ({form});"], action)


def call_of(name: str, body: Sequence[Statement]) -> Statement:
    return Statement([f"call {name};"], lambda frame: execute_all(body, frame))


# ---- On-units.


def on_unit(
    scope: Nest, names: Sequence[str], show: Sequence[Statement], returns: bool
) -> Statement:
    """It prints what it can see. Then it returns, or goes to the label in `resume`."""
    seen = [output(scope, scope.integers)] * scope.chance(0.85)
    shown = [call_of("show", show)] * scope.chance(0.7)

    def establish(frame: Frame) -> None:
        def unit(name: str) -> None:
            frame.run.lines.append(str(ONCODES[name]))
            execute_all(seen, frame)
            frame.names["times"] += 1
            if frame.names["times"] <= TIMES_SHOWN:
                execute_all(shown, frame)
            if not returns:
                raise GoTo(frame.names["resume"], frame)

        for name in names:
            frame.run.on_units.append((name, partial(unit, name)))
        frame.run.resumed |= set(names if returns else ())

    pieces: list[str | Statement] = [
        f"on {', '.join(names)} begin;",
        "  put edit(oncode()) (skip, f(3));",
        *seen,
        f"  times = times + 1; if times <= {TIMES_SHOWN} then do;",
        *shown,
        "  end;" + " go to resume;" * (not returns) + " end;",
    ]
    return Statement(pieces, establish)


def on_units(scope: Nest, show: Sequence[Statement]) -> list[Statement]:
    enabled = [name for name in ONCODES if scope.checks or name not in ("size", "subscriptrange")]
    odds = {"underflow": 0.6, "size": 0.3 * scope.dialect.is_ibm}
    resumed = [name for name in enabled if scope.chance(odds.get(name, 0))]
    left = [name for name in enabled if name not in resumed]
    return [on_unit(scope, names, show, names is resumed) for names in (left, resumed) if names]


# ---- Sections.


def preparation(scope: Nest, arrays: Sequence[Variable]) -> Statement:
    """Its loops raise nothing, and compile sooner without checks."""
    loops = [statements.filling(scope, each) for each in arrays]
    prefix = "(nosize, nosubscriptrange, nooverflow, nounderflow): " * scope.chance(0.9)
    return Statement([prefix + "begin;", *loops, "end;"], partial(execute_all, loops))


def subroutine(outer: Nest) -> list[Statement]:
    """A procedure that works on its parameters, and calls in which these may overlap."""
    model = outer.pick([variable for variable in outer.variables if variable.bounds])
    attributes = model.type, model.alignment
    name, data = outer.new_name("f"), Data(outer.but(depth=2), [], [])

    def matches(variable: Variable) -> bool:
        return (variable.type, variable.alignment) == attributes

    matrices = [v.bounds for v in outer.variables if matches(v) and len(v.bounds) == 2]
    shapes = [outer.pick([(outer.long,)] * 3 + matrices) for _ in range(outer.random.randint(1, 3))]
    parameters = []
    for bounds in shapes + [()] * outer.chance(0.6):
        parameters.append(named(outer, outer.new_name("x"), attributes, bounds))
        stars = f"({','.join('*' * len(bounds))})" * bool(bounds)
        data.lines.append(f"dcl {parameters[-1].name}{stars} {model.type} {model.alignment};")
    local = data.plain("t", attributes)
    scope = outer.but(
        variables=(*parameters * 2, local, *outer.variables * outer.chance(0.3)),
        integers=data.counters() if outer.chance(0.6) else outer.integers,
    )
    body = [statements.work(scope) for _ in range(outer.pick([1, 1, 2]))]
    body += [output(scope, [local]), output(scope, scope.integers)]

    def argument(bounds: Bounds) -> tuple[str, Maker]:
        if bounds:
            text, _, locate = formulas.array(outer, bounds, matches)
            return text, locate
        constants = outer.but(variables=())
        text, find = formulas.place(constants, outer.pick(list(filter(matches, outer.variables))))
        return text, lambda frame: Array((), {(): find(frame)})

    def call() -> Statement:
        arguments = [argument(parameter.bounds) for parameter in parameters]

        def action(caller: Frame) -> None:
            frame = caller.inner()
            for parameter, (_, locate) in zip(parameters, arguments):
                frame.names[parameter.name] = locate(caller)
            data.create(frame)
            execute_all(body, frame)

        return Statement([f"call {name}({', '.join(text for text, _ in arguments)});"], action)

    heading = f"{name}: proc({', '.join(parameter.name for parameter in parameters)});"
    definition = Statement([heading, *data.lines, *body, "end;"], lambda _: None, is_needed=True)
    return [definition, *(call() for _ in range(outer.pick([1, 2, 2])))]


def section(outer: Nest, show: Sequence[Statement]) -> Statement:
    """An on-unit goes to its end, or else to the end of a pass of its loop."""
    label = resume = outer.new_name("after")
    scope = outer.but(labels=(label,), is_plain=outer.chance(0.65))
    pieces: list[Statement]
    if scope.chance(0.08):
        resume = scope.new_name("next")
        pieces = [statements.loop(scope, resume)]
        pieces[0].is_needed = True
    elif scope.chance(0.5):
        pieces = subroutine(scope)
    else:
        pieces = [statements.work(scope) for _ in range(scope.pick([1, 1, 2]))]
    text = "\n".join(line for piece in pieces for line in piece.lines())
    spikes = [
        each for _ in range(scope.pick([0, 1, 1, 2])) for each in statements.spikes(scope, text)
    ]
    ending = [output(scope, scope.integers), call_of("show", show)]

    def action(frame: Frame) -> None:
        frame.names.update(resume=resume, times=0)
        try:
            execute_all(spikes + pieces, frame)
        except GoTo as transfer:
            if transfer.label != label:
                raise Undefined from None
        execute_all(ending, frame)

    return Statement(
        [f"resume = {resume}; times = 0;", *spikes, *pieces, f"{label}:;", *ending], action
    )


def loop_program(seed: int, dialect: Dialect, checks: bool) -> Program:
    random = Random(seed)
    length = random.randint(*random.choices(list(LENGTHS), list(LENGTHS.values()))[0])
    low = random.choice([1, 1, 1, 0, -4])
    rows = random.randint(2, max(2, min(8, MOST_IN_A_MATRIX // length)))
    # Where the command line does not enable the checks, a prefix may.
    has_prefix = not checks and random.random() < 0.5
    scope = Nest(
        random,
        dialect,
        checks or has_prefix,
        count(1),
        depth=1,
        long=(low, low + length - 1),
        short=(1, rows),
        nought=Expression("nought", Fixed(2, 15), lambda _: 0),
    )
    data = Data(
        scope, ["dcl nought fixed bin(15) external, times fixed bin(15), resume label;"], []
    )
    both = [random_attributes(random, dialect) for _ in range(2)]
    long, short = scope.long, scope.short
    shapes: list[Bounds] = [(long,), (long,), (), (), (short, long)]
    shapes += random.sample([(long,), (short, long), (long, short), (short, short)], 2)
    stored = [data.plain("a" if bounds else "s", both[0], bounds) for bounds in shapes]
    stored += [data.plain("b" if bounds else "s", both[1], bounds) for bounds in shapes[1:3]]
    stored += data.members(both) if scope.chance(0.2) else []
    usable = list(stored)
    if scope.chance(0.4):
        pool = data.plain("a", both[0], ((low, long[1] + SLACK),))
        stored.append(pool)
        usable += [data.overlay(pool, both[0]) for _ in range(2)]
    scope = scope.but(variables=tuple(usable), integers=data.counters())

    show = [output(scope, [variable]) for variable in stored]
    body = on_units(scope, show)
    body.append(preparation(scope, [variable for variable in stored if variable.bounds]))
    body += [section(scope, show) for _ in range(random.randint(2, 4))]

    def action(frame: Frame) -> None:
        frame.names.update(resume="", times=0)
        data.create(frame)
        execute_all(body, frame)

    name = f"program{seed}"
    heading = "(size, subscriptrange): " * has_prefix + f"{name}: proc;"
    root = Statement([heading, *data.lines, "show: proc;", *show, "end;", *body, "end;"], action)
    return Program(name, root, scope.checks)
