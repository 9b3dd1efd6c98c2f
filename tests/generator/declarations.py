"""Random declarations. Each maker gives a declaration, and the scope that follows it."""

from collections.abc import Callable
from dataclasses import replace
from math import prod

from .datatypes import Fixed, Float, String, Type, Undefined
from .expressions import random_fixed
from .model import Array, Bounds, Cell, Frame, Pointer, Substring, all_subscripts
from .references import is_integer, random_value
from .tree import Based, Declaration, Scope, Statement, Structure, Variable

Declared = tuple[Declaration, Scope]

# Few, so that arrays often conform.
SHAPES: list[Bounds] = [
    ((1, 4),),
    ((1, 4),),
    ((0, 2),),
    ((-1, 5),),
    ((1, 4), (0, 2)),
    ((1, 4), (1, 4)),
]


def random_type(scope: Scope) -> Type:
    random = scope.random
    digits = random.randint(2, 9)
    choices: dict[Type, float] = {
        random_fixed(scope, 2): 5,
        random_fixed(scope, 10): 3,
        Fixed(10, digits, random.randint(0, digits - 1), is_picture=True): 0.5,
        Float(random.choice([21, 27, 53])): 1,
        String(False, random.choice([1, 2, 3, 4, 5, 8, 9, 17]), scope.chance(0.4)): 3,
        String(True, random.choice([1, 1, 3, 8, 9, 18, 36, 37, 64, 75]), scope.chance(0.2)): 2,
    }
    return random.choices(list(choices), list(choices.values()))[0]


def random_attributes(scope: Scope) -> tuple[Type, str]:
    """A type and an alignment: often those of another variable, so that the two can be aliases."""
    known = [
        v for v in scope.variables if not (isinstance(v.type, String) and v.type.length is None)
    ]
    if known and scope.chance(0.35):
        other = scope.pick(known)
        return other.type, other.alignment
    datatype = random_type(scope)
    is_packed = isinstance(datatype, String) and not datatype.is_varying
    return datatype, "unaligned" if is_packed != scope.chance(0.2) else "aligned"


def dimensions(bounds: Bounds) -> str:
    return f"({','.join(f'{low}:{high}' for low, high in bounds)})" if bounds else ""


def initial(scope: Scope, datatype: Type, bounds: Bounds) -> tuple[str, Callable[[Bounds], Array]]:
    """An INITIAL attribute, and a function that makes storage with those values."""
    count = prod(high - low + 1 for low, high in bounds)
    constants = [random_value(scope, datatype) for _ in range(count)]

    def fill(actual: Bounds) -> Array:
        cells = {subscripts: Cell(datatype) for subscripts in all_subscripts(actual)}
        for cell, (_, value) in zip(cells.values(), constants):
            cell.assign(value)
        return Array(actual, cells)

    return f" init({', '.join(text for text, _ in constants)})", fill


def named(scope: Scope, name: str, attributes: tuple[Type, str], bounds: Bounds) -> Variable:
    def locate(frame: Frame) -> Array:
        storage: Array = frame.names[name]
        return storage

    return Variable(name, *attributes, bounds, scope.depth, locate)


def declare(
    scope: Scope, variable: Variable, text: str, make: Callable[[Frame], Array]
) -> Declared:
    def prologue(frame: Frame) -> None:
        frame.names[variable.name] = make(frame)

    declaration = Declaration(
        (variable.name,), Statement([f"dcl {variable.name}{text};"], prologue)
    )
    return declaration, scope.but(variables=(*scope.variables, variable))


def plain(
    scope: Scope, attributes: tuple[Type, str] | None = None, bounds: Bounds = ()
) -> Declared:
    is_external = scope.chance(0.06)
    # The programs of a batch must not share an external variable.
    name = scope.new_name("v") + f"_{scope.random.getrandbits(40):x}" * is_external
    variable = named(scope, name, attributes or random_attributes(scope), bounds)
    values, fill = initial(scope, variable.type, bounds)
    text = f"{dimensions(bounds)} {variable.type} {variable.alignment}{values}"
    if not is_external and scope.chance(0.8):
        return declare(scope, variable, text, lambda _: fill(bounds))
    return declare(
        scope,
        variable,
        text + " static" + " external" * is_external,
        lambda frame: frame.run.statics.setdefault(variable.name, fill(bounds)),
    )


def array(scope: Scope) -> Declared:
    return plain(scope, bounds=scope.pick(SHAPES))


def adjustable(scope: Scope) -> Declared:
    """An array whose extent comes from an outer block. It is never set, so it reads as zero."""
    outer = [v for v in scope.variables if is_integer(v) and not v.bounds and v.depth < scope.depth]
    size = scope.pick([variable for variable in outer if variable.name.startswith("v")])
    datatype = Fixed(2, scope.pick([15, 31, 35]))
    variable = named(scope, scope.new_name("a"), (datatype, "aligned"), ((1, 4),))

    def make(frame: Frame) -> Array:
        bounds = ((1, size.locate(frame).cells[()].load() % 3 + 3),)
        return Array(bounds, {subscripts: Cell(datatype) for subscripts in all_subscripts(bounds)})

    text = f"(mod({size.name},3)+3) {datatype}"
    return declare(scope, replace(variable, has_fixed_bounds=False), text, make)


def defined(scope: Scope) -> Declared:
    """Another name for a variable, or for a part of its string."""
    base = scope.pick(
        [v for v in scope.variables if v.name.startswith("v") and not is_varying(v.type)]
    )
    name = scope.new_name("d")
    if not isinstance(base.type, String) or base.alignment == "aligned":
        text = f"{dimensions(base.bounds)} {base.type} {base.alignment} defined {base.name}"
        return declare(
            scope, named(scope, name, (base.type, base.alignment), base.bounds), text, base.locate
        )
    whole = scope.pick([base] * (not base.bounds))
    start = scope.random.randrange(whole.type.length)
    length = scope.random.randint(1, whole.type.length - start)
    part = String(base.type.is_bit, length)
    return declare(
        scope,
        named(scope, name, (part, "unaligned"), ()),
        f" {part} defined {base.name} position({start + 1})",
        lambda frame: Array((), {(): Substring(base.locate(frame).cells[()], start, length)}),
    )


def overlay(scope: Scope) -> Declared:
    """An array of single characters or bits, over a string."""
    strings = [v for v in scope.variables if isinstance(v.type, String) and not v.type.is_varying]
    base = scope.pick(
        [v for v in strings if v.name[0] in "vs" and not v.bounds and v.alignment == "unaligned"]
    )
    count = min(4, base.type.length)
    variable = named(
        scope, scope.new_name("d"), (String(base.type.is_bit, 1), "unaligned"), ((1, count),)
    )

    def make(frame: Frame) -> Array:
        whole = base.locate(frame).cells[()]
        return Array(variable.bounds, {(n + 1,): Substring(whole, n, 1) for n in range(count)})

    storage = scope.pick([f"defined {base.name} position(1)", f"based(addr({base.name}))"])
    return declare(scope, variable, f"({count}) {variable.type} {storage}", make)


def is_varying(datatype: Type) -> bool:
    return isinstance(datatype, String) and datatype.is_varying


def based(scope: Scope) -> Declared:
    model = scope.pick([variable for variable in scope.variables if variable.name[0] in "vs"])
    name, pointer = scope.new_name("b"), scope.new_name("p")
    bounds = model.bounds if scope.chance(0.4) else ()
    values, fill = initial(scope, model.type, bounds)

    def locate(frame: Frame) -> Array:
        storage: Array | None = frame.names[pointer].value
        if storage is None:
            raise Undefined
        return storage

    def prologue(frame: Frame) -> None:
        frame.names[pointer] = Pointer()

    variable = Variable(name, model.type, model.alignment, bounds, scope.depth, locate)
    attributes = f"{model.type} {model.alignment} based({pointer}){values}"
    text = f"dcl {pointer} pointer, {name}{dimensions(bounds)} {attributes};"
    return Declaration((name, pointer), Statement([text], prologue)), scope.but(
        variables=(*scope.variables, variable),
        based=(*scope.based, Based(variable, pointer, lambda _: fill(bounds))),
    )


def structures(scope: Scope) -> Declared:
    """Two structures of one family. Either may be an array."""
    fields = [
        (scope.new_name("m"), random_attributes(scope), scope.pick([(), (), (), ((0, 2),)]))
        for _ in range(scope.random.randint(2, 3))
    ]
    if scope.chance(0.3):
        fields = [
            (name, (random_fixed(scope, scope.pick([2, 10])), a[1]), bounds)
            for name, a, bounds in fields
        ]
    names = (scope.new_name("s"), scope.new_name("s"))
    lines, fills = [], []
    for name in names:
        outer: Bounds = scope.pick([(), (), ((0, 2),)])
        lines.append(f"dcl 1 {name}{dimensions(outer)},")
        members = []
        for field, attributes, inner in fields:
            member = replace(
                named(scope, f"{name}.{field}", attributes, outer + inner), is_connected=not outer
            )
            values, fill = initial(scope, member.type, member.bounds)
            lines.append(
                f"  2 {field}{dimensions(inner)} {member.type} {member.alignment}{values},"
            )
            members.append(member)
            fills.append((member, fill))
        lines[-1] = lines[-1][:-1] + ";"
        scope = scope.but(
            variables=(*scope.variables, *members),
            structures=(*scope.structures, Structure(name, names[0], outer, tuple(members))),
        )

    def prologue(frame: Frame) -> None:
        frame.names.update({member.name: fill(member.bounds) for member, fill in fills})

    return Declaration(names, Statement(lines, prologue)), scope


def descriptor(variable: Variable) -> str:
    return f"{'(*) ' * len(variable.bounds)}{variable.type} {variable.alignment}"


def parameter(scope: Scope) -> tuple[str, Variable]:
    """The declaration of a parameter, and the parameter."""
    datatype, alignment = random_attributes(scope)
    arrays = [variable for variable in scope.variables if variable.bounds]
    bounds: Bounds = ()
    if arrays and scope.chance(0.35):
        model = scope.pick(arrays)
        datatype, alignment, bounds = model.type, model.alignment, model.bounds[:1]
    if isinstance(datatype, String) and scope.chance(0.6):
        datatype = replace(datatype, length=None)
    variable = named(scope, scope.new_name("x"), (datatype, alignment), bounds)
    return f"dcl {variable.name} {descriptor(variable)};", replace(
        variable, has_fixed_bounds=not bounds
    )


def any_declaration(scope: Scope) -> Declared:
    result: Declared = scope.one_of(
        {plain: 6, array: 3, structures: 0.8, based: 1.2, defined: 1, overlay: 1.5, adjustable: 1}
    )
    return result
