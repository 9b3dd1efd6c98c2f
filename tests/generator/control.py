"""Statements that hold others: IF, SELECT, DO, blocks, procedures and on-units; whole programs."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import count
from random import Random
from typing import Any

from . import allocations, assignments, declarations
from .datatypes import Dialect, Fixed, Undefined, Value
from .expressions import Number, test, value_for
from .model import Array, Cell, Frame, GoTo, without_conditions
from .references import decimal_constant, element, index, is_integer, reference_to
from .tree import (
    FAULTS,
    Declaration,
    Expression,
    NoChoice,
    Procedure,
    Program,
    Scope,
    Statement,
    Variable,
    execute_all,
)

DEEPEST_BLOCK = 3
DEEPEST_LOOP = 2


def statements(scope: Scope, most: int, nesting: int) -> list[Statement]:
    """`nesting` is how many more levels of statements may be within these."""
    makers: dict[Callable[..., Any], float] = {
        assignments.scalar_assignment: 8,
        assignments.accumulation: 2,
        assignments.substring_assignment: 2,
        assignments.array_assignment: 2,
        assignments.structure_assignment: 2,
        assignments.pointer_assignment: 1,
        assignments.multiple_assignment: 0.5,
        assignments.storage_copy: 0.5,
        assignments.call: 6,
        allocations.storage_statement: 4,
        assignments.trace: 0.7,
        jump: 0.8,
        signal: 0.5,
    }
    if nesting > 0:
        makers |= {
            lambda s: if_statement(s, nesting - 1): 2,
            lambda s: select(s, nesting - 1): 0.5,
            lambda s: loop(s, nesting - 1): 4,
            row_updates: 2,
            lambda s: begin_block(s, nesting - 1): 1.5,
        }
    return [scope.one_of(makers) for _ in range(scope.random.randint((most + 1) // 2, most))]


def if_statement(scope: Scope, nesting: int) -> Statement:
    condition = test(scope)
    then, otherwise = statements(scope, 2, nesting), statements(scope, 1, 0)[: scope.chance(0.5)]
    return Statement(
        [f"if {condition.text} then do;", *then, "end; else do;", *otherwise, "end;"],
        lambda frame: execute_all(then if "1" in condition.evaluate(frame) else otherwise, frame),
    )


def select(scope: Scope, nesting: int) -> Statement:
    if not scope.dialect.is_ibm:
        raise NoChoice
    subject, values = index(scope, 0, 4), scope.random.sample(range(5), 3)
    one, other, rest = (statements(scope, 1, nesting) for _ in range(3))
    arms = {values[0]: one, values[1]: other, values[2]: other}
    return Statement(
        [
            f"select ({subject.text});",
            f"when ({values[0]}) do;",
            *one,
            f"end; when ({values[1]}, {values[2]}) do;",
            *other,
            "end; otherwise do;",
            *rest,
            "end; end;",
        ],
        lambda frame: execute_all(arms.get(subject.evaluate(frame), rest), frame),
    )


def jump(scope: Scope) -> Statement:
    condition = test(scope)
    if scope.loops and scope.dialect.is_ibm and scope.chance(0.6):
        label = scope.pick(scope.loops)
        text = key = f"{scope.pick(['leave', 'iterate'])} {label}"
    else:
        label = key = scope.pick(scope.labels)
        text = scope.pick([f"go to {label}"] * 3 + [f"do; target = {label}; go to target; end"])

    def action(frame: Frame) -> None:
        if "1" in condition.evaluate(frame):
            raise GoTo(key, frame.names.get(label, frame))

    return Statement([f"if {condition.text} then {text};"], action)


def signal(_scope: Scope) -> Statement:
    return Statement(
        ["signal condition(alarm);"], lambda frame: frame.run.signal("condition(alarm)")
    )


# ---- Loops.

Passes = Callable[[Frame, Cell], Iterator[None]]
"""Sets the control variable, and yields once for each pass."""


def stepping(scope: Scope) -> tuple[str, Passes]:
    first, last = index(scope, scope.pick([0, 1, 1, 1]), 1), index(
        scope, 2, scope.pick([2, 4, 4, 5])
    )
    arrays = [variable for variable in scope.variables if variable.bounds]
    if arrays and scope.chance(0.4):
        array = scope.pick(arrays)
        first = Expression(
            f"lbound({array.name},1)", first.type, lambda f: array.locate(f).bounds[0][0]
        )
        last = Expression(
            f"hbound({array.name},1)", first.type, lambda f: array.locate(f).bounds[0][1]
        )
    step = scope.pick(
        [decimal_constant(n) for n in (1, 1, 1, 1, 2, -1, -1, -2)] + [index(scope, 1, 2)]
    )
    if step.text.startswith("-"):
        first, last = last, first
    return counting(first, last, step)


def counting(first: Number, last: Number, step: Number) -> tuple[str, Passes]:
    def passes(frame: Frame, counter: Cell) -> Iterator[None]:
        start, limit, stride = first.evaluate(frame), last.evaluate(frame), step.evaluate(frame)
        counter.assign(start)
        while counter.load() <= limit if stride >= 0 else counter.load() >= limit:
            yield
            counter.assign(counter.load() + stride)

    return f"{first.text} to {last.text}" + f" by {step.text}" * (step.text != "1"), passes


def specification(scope: Scope, name: str) -> tuple[str, Passes]:
    start, limit = scope.random.randint(0, 2), scope.random.randint(2, 5)

    def once(_frame: Frame, counter: Cell) -> Iterator[None]:
        counter.assign(start)
        yield

    def repeating(_frame: Frame, counter: Cell) -> Iterator[None]:
        counter.assign(start)
        while counter.load() < limit:
            yield
            counter.assign(2 * counter.load() + 1)

    if scope.chance(0.1):
        return f"{start} repeat 2 * {name} + 1 while({name} < {limit})", repeating
    text, passes = (str(start), once) if scope.chance(0.1) else stepping(scope)
    if scope.chance(0.8):
        return text, passes
    condition, is_until = test(scope), scope.dialect.is_ibm and scope.chance(0.5)

    def tested(frame: Frame, counter: Cell) -> Iterator[None]:
        for _ in passes(frame, counter):
            if not is_until and "1" not in condition.evaluate(frame):
                return
            yield
            if is_until and "1" in condition.evaluate(frame):
                return

    return f"{text} {'until' if is_until else 'while'}({condition.text})", tested


def free_counters(scope: Scope) -> list[Variable]:
    integers = [v for v in scope.variables if is_integer(v) and not v.bounds and v.name[0] in "vx"]
    return [variable for variable in integers if variable not in scope.counters]


def do_group(
    counter: Variable,
    specifications: list[tuple[str, Passes]],
    body: list[Statement],
    label: str = "",
) -> Statement:
    def action(frame: Frame) -> None:
        for _, passes in specifications:
            for _ in passes(frame, counter.locate(frame).cells[()]):
                frame.run.step()
                try:
                    execute_all(body, frame)
                except GoTo as transfer:
                    if transfer.label == f"leave {label}":
                        return
                    if transfer.label != f"iterate {label}":
                        raise

    heading = f"do {counter.name} = {', '.join(text for text, _ in specifications)};"
    return Statement([f"{label}: " * bool(label) + heading, *body, "end;"], action)


def loop(scope: Scope, nesting: int) -> Statement:
    if len(scope.counters) >= DEEPEST_LOOP:
        raise NoChoice
    counter = scope.pick(free_counters(scope))
    labels = (scope.new_name("loop"),) * scope.chance(0.4)
    specifications = [specification(scope, counter.name) for _ in range(scope.pick([1] * 7 + [2]))]
    inner = scope.but(counters=(*scope.counters, counter), loops=scope.loops + labels)
    return do_group(counter, specifications, statements(inner, 3, nesting), *labels)


def row_updates(scope: Scope) -> Statement:
    """Two loops, as in a matrix product: the shape that the optimizer rewrites most boldly."""
    row = scope.pick([v for v in scope.variables if is_integer(v) and v.bounds])
    outer = scope.pick(free_counters(scope))
    passes = scope.but(counters=(outer,))
    inner = scope.pick(free_counters(passes))
    sweep = scope.but(counters=(inner, inner, outer))
    prelude = [assignments.product_sum(passes, element(passes, is_integer))][: scope.chance(0.4)]
    target = reference_to(sweep.but(counters=(inner,)), row)
    first, last = (decimal_constant(bound) for bound in row.bounds[-1])
    step = decimal_constant(1)
    updates = do_group(
        inner, [counting(first, last, step)], [assignments.product_sum(sweep, target)]
    )
    return do_group(outer, [counting(step, index(scope, 4, 9), step)], [*prelude, updates])


# ---- Blocks.


@dataclass
class Block:
    """Declarations, statements, a label for GO TO, and the statements that print the variables."""

    declared: list[Declaration]
    body: list[Statement]
    label: str
    ending: list[Statement]
    scope: Scope

    def pieces(self) -> list[str | Declaration | Statement]:
        return [*self.declared, *self.body, f"{self.label}:;", *self.ending]

    def activate(self, frame: Frame) -> None:
        frame.run.step()
        frame.names[self.label] = frame
        for declaration in self.declared:
            declaration.statement.action(frame)
        outer_units = len(frame.run.on_units)
        try:
            try:
                execute_all(self.body, frame)
            except GoTo as transfer:
                if transfer.frame is not frame:
                    raise
            execute_all(self.ending, frame)
        finally:
            del frame.run.on_units[outer_units:]


def block(outer: Scope, variables: int, procedures: int, most: int, nesting: int) -> Block:
    label = outer.new_name("done")
    scope = outer.but(labels=(*outer.labels, label), loops=())
    declared = []
    makers: list[Callable[[Scope], declarations.Declared]] = [
        declarations.any_declaration
    ] * variables
    if nesting > 0:
        counter = scope.pick([Fixed(2, 15), Fixed(2, 31), Fixed(2, 7), Fixed(2, 35), Fixed(10, 3)])
        makers.append(lambda inner: declarations.plain(inner, (counter, "aligned")))
        makers += [allocations.any_declaration] * scope.chance(0.25)
    if nesting > 1 and scope.chance(0.3):
        word = scope.pick([Fixed(2, 15), Fixed(2, 31), Fixed(2, 35)]), "aligned"
        for bounds in [(), (), *scope.random.sample(declarations.SHAPES, 2)]:
            makers.append(partial(declarations.plain, attributes=word, bounds=bounds))
    for maker in makers + [procedure] * procedures * (scope.depth < DEEPEST_BLOCK):
        declaration, scope = maker(scope)
        declared.append(declaration)
    body = [allocate() for allocate, *_ in scope.allocations[len(outer.allocations) :]]
    body += [assignments.pointing(scope, based) for based in scope.based[len(outer.based) :]]
    if scope.depth < DEEPEST_BLOCK and nesting > 0:
        odds = {FAULTS: 0.5 if scope.checks else 0.15, "condition(alarm)": 0.2}
        body += [on_unit(scope, name) for name in odds if scope.chance(odds[name])]
    body += statements(scope, most, nesting)
    own = list(scope.variables[len(outer.variables) :])
    ending = [assignments.output(scope, own[n : n + 4]) for n in range(0, len(own), 4)]
    return Block(declared, body, label, ending, scope)


def begin_block(scope: Scope, nesting: int) -> Statement:
    if scope.depth >= DEEPEST_BLOCK:
        raise NoChoice
    inner = block(
        scope.but(depth=scope.depth + 1), scope.pick([0, 1, 2]), scope.chance(0.2), 3, nesting
    )
    return Statement(
        ["begin;", *inner.pieces(), "end;"], lambda frame: inner.activate(frame.inner())
    )


def on_unit(scope: Scope, conditions: str) -> Statement:
    body = statements(scope.but(depth=DEEPEST_BLOCK, loops=()), 1, 0)
    label = scope.labels[-1] if conditions == FAULTS or scope.chance(0.2) else None

    def establish(frame: Frame) -> None:
        active: list[None] = []

        def unit() -> None:
            if active:
                raise Undefined
            active.append(None)
            try:
                execute_all(body, frame.inner())
            finally:
                active.pop()
            if label is not None:
                raise GoTo(label, frame)

        frame.run.on_units.append((conditions, unit))

    return Statement(
        [f"on {conditions} begin;", *body, f"go to {label}; " * bool(label) + "end;"], establish
    )


def procedure(outer: Scope) -> declarations.Declared:
    name, is_pure = outer.new_name("f"), outer.chance(0.25)
    scope = outer.but(depth=outer.depth + 1, counters=(), loops=())
    texts = []
    parameters: list[Variable] = []
    for _ in range(scope.pick([0, 1, 1, 2, 2, 3])):
        text, parameter = declarations.parameter(scope)
        texts.append("  " + text)
        parameters.append(parameter)
        scope = scope.but(variables=(*scope.variables, parameter, parameter))  # Twice as likely.
    returns = declarations.random_attributes(scope)[0] if is_pure or scope.chance(0.3) else None
    depth: list[None] = []

    def invoke(caller: Frame, arguments: list[Array]) -> Value:
        frame = caller.names[name].inner()
        frame.names.update({each.name: given for each, given in zip(parameters, arguments)})
        if len(depth) > 4:
            raise Undefined
        depth.append(None)
        try:
            if inner is not None:
                inner.activate(frame)
        finally:
            depth.pop()
        if returns is None or result is None:
            return None
        cell = Cell(returns)
        # The procedure's own on-units are still established, but no longer in the model.
        cell.assign(without_conditions(result.evaluate)(frame))
        return cell.load()

    variable = scope.new_name("e") if returns is None and scope.chance(0.25) else None
    made = Procedure(name, tuple(parameters), returns, is_pure, variable, invoke)
    is_recursive = not is_pure and scope.chance(0.2)
    if is_recursive:
        scope = scope.but(procedures=(*scope.procedures, made))
    inner = (
        None
        if is_pure
        else block(scope, scope.pick([0, 1]), scope.chance(0.2), 3, scope.pick([0, 1]))
    )
    result = value_for(inner.scope if inner else scope, returns, 1) if returns else None
    heading = f"{name}: proc" + f"({', '.join(p.name for p in parameters)})" * bool(parameters)
    heading += f" returns({returns})" * bool(returns) + " recursive;"
    ending = [f"  return({result.text});", "end;"] if result else ["end;"]
    if variable is not None:
        descriptors = ", ".join(map(declarations.descriptor, parameters))
        ending.append(f"dcl {variable} entry({descriptors}) variable;")

    def prologue(frame: Frame) -> None:
        frame.names[name] = frame

    statement = Statement([heading, *texts, *(inner.pieces() if inner else []), *ending], prologue)
    return Declaration((name,), statement), outer.but(procedures=(*outer.procedures, made))


def mixed_program(seed: int, dialect: Dialect, checks: bool) -> Program:
    """A program of short loops and small data, of every type."""
    name = f"program{seed}"
    scope = Scope(Random(seed), dialect, checks, count(1), depth=1)
    main = block(scope, scope.random.randint(3, 6), scope.pick([0, 1, 1, 2]), 6, 2)
    return Program(
        name, Statement([f"{name}: proc;", *main.pieces(), "end;"], main.activate), checks
    )
