"""Loops, the statements within them, and array assignments."""

import re
from collections.abc import Callable, Sequence
from typing import Any

from ..datatypes import Condition, Fixed, Float, Undefined
from ..model import Cell, Frame, GoTo, all_subscripts
from ..references import INDEX, decimal_constant
from ..tree import Expression, Statement, Variable, execute_all
from . import formulas
from .arithmetic import settle
from .formulas import Nest, Number, Place, Range, Sweep, converted, family, formula, infix, scalar


def assign(
    scope: Nest, target: Variable, value: Number, *, where: Place | None = None
) -> Statement:
    """`where` is the target's place, if that has been chosen."""
    text, find = where or formulas.place(scope, target)
    stored = converted(scope, value, target.type)

    def action(frame: Frame) -> None:
        cell, result = settle(frame, [find, stored.evaluate])
        cell.value = result

    return Statement([f"{text} = {value.text};"], action)


def kind_for(scope: Nest, target: Variable) -> int:
    return family(
        (target if scope.is_plain or scope.chance(0.8) else scope.pick(scope.variables)).type
    )


def depth(scope: Nest) -> int:
    size: int = scope.pick([0, 1, 1, 1, 2, 2, 3])
    return size


def element_assignment(scope: Nest) -> Statement:
    target = scope.pick([variable for variable in scope.variables if variable.bounds])
    return assign(scope, target, formula(scope, kind_for(scope, target), depth(scope)))


def scalar_assignment(scope: Nest) -> Statement:
    target = scope.pick([variable for variable in scope.variables if not variable.bounds])
    return assign(scope, target, formula(scope, kind_for(scope, target), depth(scope)))


def update(scope: Nest) -> Statement:
    """Adds to a variable, or keeps a maximum in it."""
    is_array = scope.chance(0.5)
    target = scope.pick([v for v in scope.variables if bool(v.bounds) == is_array])
    text, find = where = formulas.place(scope, target)
    old = Expression(text, target.type, lambda frame: find(frame).value)
    term = formula(scope, family(target.type), scope.pick([0, 1, 1, 2]))
    if scope.chance(0.15):
        return assign(scope, target, formulas.extreme(scope, old, term), where=where)
    return assign(scope, target, infix(scope, scope.pick("++++--*"), old, term), where=where)


def counted_assignment(scope: Nest) -> Statement:
    """Stores a value whose range follows from the bounds of the loop."""
    target = scope.pick([v for v in scope.variables if v.bounds and family(v.type)])
    sweep = scope.pick(scope.sweeps)
    assert isinstance(target.type, Fixed)
    # The last passes may or may not fit.
    factor = int(target.type.bound) // max(1, sweep.range[1] - scope.random.randint(-1, 3))
    value = infix(scope, "*", scalar(sweep.counter), decimal_constant(factor))
    return assign(scope, target, value)


def simple_statement(scope: Nest) -> Statement:
    statement: Statement = scope.one_of(
        {element_assignment: 6, update: 5, scalar_assignment: 1, counted_assignment: 0.4}
    )
    return statement


def conditional(scope: Nest, test: Number, *arms: Statement) -> Statement:
    def action(frame: Frame) -> None:
        (holds,) = settle(frame, [test.evaluate])
        execute_all(arms[:1] if holds else arms[1:], frame)

    otherwise: list[str | Statement] = ["else do;", arms[1], "end;"] if arms[1:] else []
    return Statement([f"if {test.text} then do;", arms[0], "end;", *otherwise], action)


def any_test(scope: Nest) -> Number:
    return formulas.comparison(scope, family(scope.pick(scope.variables).type))


def choice(scope: Nest) -> Statement:
    arms = [simple_statement(scope) for _ in range(scope.pick([1, 1, 2]))]
    return conditional(scope, any_test(scope), *arms)


def guarded_division(scope: Nest) -> Statement:
    """It would raise ZERODIVIDE if it were done before its test."""
    target = scope.pick([variable for variable in scope.variables if variable.bounds])
    dividend, divisor = (formula(scope, family(target.type), 0) for _ in range(2))
    test = formulas.operation("{} ^= 0", INDEX, lambda _, x: x != 0, divisor)
    return conditional(scope, test, assign(scope, target, infix(scope, "/", dividend, divisor)))


def early_exit(scope: Nest) -> Statement:
    label = scope.pick(scope.labels)

    def action(frame: Frame) -> None:
        raise GoTo(label, frame)

    return conditional(scope, any_test(scope), Statement([f"go to {label};"], action))


def body(scope: Nest) -> list[Statement]:
    makers: dict[Callable[..., Any], float] = {simple_statement: 10}
    if not scope.is_plain:
        makers |= {choice: 2, guarded_division: 1, early_exit: 0.3}
    return [scope.one_of(makers) for _ in range(scope.pick([1, 1, 1, 2, 2, 3]))]


# ---- Loops.


def bound(scope: Nest, bounds: Range, is_upper: bool, margin: int) -> Number:
    value = bounds[1] - margin if is_upper else bounds[0] + margin
    texts = [str(value), f"{scope.nought.text}{value:+d}"]
    for variable in scope.variables:
        if bounds in variable.bounds and scope.chance(0.3):
            limit = f"{'lh'[is_upper]}bound({variable.name},{variable.bounds.index(bounds) + 1})"
            texts.append(limit + f"{'+-'[is_upper]}{margin}" * (margin > 0))
    return Expression(scope.pick(texts), INDEX, lambda _: value)


def do_group(
    scope: Nest, sweep: Sweep, step: int, inner: Sequence[Statement], label: str = ""
) -> Statement:
    """A GO TO the label goes on with the next pass."""
    first, last = (bound(scope, sweep.range, end, sweep.margin) for end in (step < 0, step > 0))
    counter = sweep.counter
    start = assign(scope, counter, first)
    advance = assign(scope, counter, infix(scope, "+", scalar(counter), decimal_constant(step)))

    def action(frame: Frame) -> None:
        start.action(frame)
        cell, limit = counter.locate(frame).cells[()], last.evaluate(frame)
        while cell.value <= limit if step > 0 else cell.value >= limit:
            before = cell.value
            try:
                execute_all(inner, frame)
            except GoTo as transfer:
                if transfer.label != label:
                    raise
            try:
                advance.action(frame)
            except GoTo as transfer:
                if transfer.label == label:
                    raise Undefined from None
                raise
            if cell.value != before + step:
                raise Undefined

    by = f" by {scope.nought.text}{step:+d}" if scope.chance(0.05) else f" by {step}" * (step != 1)
    heading = f"do {counter.name} = {first.text} to {last.text}{by};"
    return Statement([heading, *inner, f"{label}: " * bool(label) + "end;"], action)


def nest(scope: Nest, ranges: Sequence[Range], label: str = "") -> Statement:
    taken = [sweep.counter for sweep in scope.sweeps]
    counter = next(each for each in scope.integers if each not in taken)
    margin = scope.pick([0, 0, 1, 1, 3] if ranges[0] == scope.long else [0, 0, 0, 1])
    sweep = Sweep(counter, ranges[0], margin)
    inside = scope.but(sweeps=(*scope.sweeps, sweep))
    if ranges[1:]:
        inner = [simple_statement(inside) for _ in range(scope.chance(0.25))]
        inner.append(nest(inside, ranges[1:]))
        inner += [simple_statement(inside) for _ in range(scope.chance(0.25))]
    else:
        inner = body(inside)
    step = scope.pick([1] * 6 + [-1] + [2, -3] * (not scope.is_plain))
    return do_group(scope, sweep, step, inner, label)


def loop(scope: Nest, label: str = "") -> Statement:
    long, short = scope.long, scope.short
    shapes = [[long]] * 8 + [[short, long]] * 3 + [[long, short]]
    if (long[1] - long[0]) * (short[1] - short[0]) ** 2 < 1000:
        shapes += [[short, short, long], [short, long, short]]
    return nest(scope, scope.pick(shapes), label)


# ---- Whole arrays.


def array_assignment(scope: Nest) -> Statement:
    whole = scope.pick([(scope.long,)] * 4 + [(scope.short, scope.long)])
    text, target, locate = formulas.array(scope, whole, lambda _: True)
    value = formula(scope.but(whole=whole), kind_for(scope, target), depth(scope))
    stored = converted(scope, value, target.type)

    def one_at_a_time(frame: Frame) -> None:
        for frame.run.element, cell in locate(frame).cells.items():
            (cell.value,) = settle(frame, [stored.evaluate])

    def all_at_once(frame: Frame) -> None:
        """How much has been stored when a condition is raised is not defined."""
        frame.run.raised, values = [], []
        try:
            for frame.run.element in all_subscripts(whole):
                values.append(stored.evaluate(frame))
        except Condition:
            raise Undefined from None
        if frame.run.raised:
            raise Undefined
        for cell, result in zip(locate(frame).cells.values(), values):
            cell.value = result

    action = one_at_a_time if scope.dialect.is_ibm else all_at_once
    return Statement([f"{text} = {value.text};"], action)


def reduction(scope: Nest) -> Statement:
    target = scope.pick([variable for variable in scope.variables if not variable.bounds])
    return assign(scope, target, formulas.total(scope, family(target.type)))


def work(scope: Nest) -> Statement:
    statement: Statement = scope.one_of({loop: 8, array_assignment: 2, reduction: 1})
    return statement


def filling(scope: Nest, target: Variable) -> Statement:
    """Gives an array small values, few of which are zero."""
    sweeps = [Sweep(*pair) for pair in zip(scope.integers, target.bounds)]
    counters = [scalar(sweep.counter) for sweep in sweeps]
    factors = [scope.random.randint(2, 40) for _ in counters]
    modulus, least = scope.pick([(97, 1), (23, 1), (11, 1), (41, -20)])
    text = "+".join(f"{factor}*{counter.text}" for factor, counter in zip(factors, counters))
    value = formulas.operation(
        f"(mod({text}+{scope.nought.text},{modulus}){least:+d})",
        Fixed(2, 9),
        lambda _, *values: sum(f * v for f, v in zip(factors, values)) % modulus + least,
        *counters,
    )
    if isinstance(target.type, Float):
        value = infix(scope, "/", value, formulas.binary_constant(scope.pick([7, 13, 29]), 0))

    def find(frame: Frame) -> Cell:
        return target.locate(frame).cells[tuple(each.evaluate(frame) for each in counters)]

    where = f"{target.name}({','.join(counter.text for counter in counters)})", find
    statement = assign(scope, target, value, where=where)
    for sweep in reversed(sweeps):
        statement = do_group(scope, sweep, 1, [statement])
    return statement


def spikes(scope: Nest, text: str) -> list[Statement]:
    """Plants a value that is likely to raise a condition, in some arrays that the text names."""
    arrays = [v for v in scope.variables if v.bounds and re.search(rf"\b{v.name}\b", text)]
    model = scope.pick(arrays or scope.variables).type
    assert isinstance(model, Fixed | Float)
    value = formulas.extreme_constant(scope, model)
    at = {bounds: scope.random.randint(*bounds) for bounds in (scope.long, scope.short)}

    def plant(target: Variable) -> Statement:
        subscripts = tuple(at[bounds] for bounds in target.bounds)
        name = f"{target.name}({','.join(map(str, subscripts))})"
        return assign(
            scope, target, value, where=(name, lambda f: target.locate(f).cells[subscripts])
        )

    return [plant(each) for each in arrays if each.type == model and scope.chance(0.7)]
