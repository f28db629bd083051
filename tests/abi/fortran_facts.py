"""What Fortran programs can rely on, read from free-form source in the style of fortran_bindings.

That is each public name with its definition, each external procedure, and each PARAMETER statement.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

PROCEDURE = re.compile(
    r"(?:recursive |pure |elemental )*(?P<type>\S*) ?\b(?P<kind>function|subroutine) (?P<name>\w+)"
    r"\((?P<arguments>.*?)\)(?: result\((?P<result>\w+)\))?(?: bind.*)?"
)


@dataclass
class Scope:
    """A module, interface block, type or procedure, and the types of the names that it declares."""

    opening: str
    types: dict[str, str] = field(default_factory=dict)


def statements(path: Path) -> Iterator[str]:
    """In lower case, without comments, with lines joined and included files read."""
    text = re.sub(r"&\s*", "", re.sub(r"!.*", "", path.read_text(encoding="utf-8")))
    for line in filter(None, (" ".join(line.split()) for line in text.splitlines())):
        if included := re.fullmatch(r"include '(.*)'", line):
            yield from statements(path.parent / included[1])
        else:
            yield line.lower()


def items(text: str) -> list[str]:
    """Splits at the commas outside parentheses."""
    return [item.strip() for item in re.split(r",(?![^(]*\))", text) if item.strip()]


def declared(statement: str) -> Iterator[tuple[str, str]]:
    """Each name of a declaration, with its type, its attributes, and its shape or value."""
    attributes, _, entities = statement.partition(" :: ")
    for entity in items(entities):
        name, rest = re.split(r"(?=\W|$)", entity, maxsplit=1)
        yield name, " ".join([*items(attributes), rest.strip()]).strip()


def signature(procedure: re.Match[str], types: dict[str, str], keywords: bool) -> str:
    """Only an explicit interface lets a caller use the arguments' names."""
    arguments = ", ".join(
        f"{name}: {types[name]}" if keywords else types[name]
        for name in items(procedure["arguments"])
    )
    result = procedure["type"] or types.get(procedure["result"] or procedure["name"])
    heading = f"{procedure['kind']} {procedure['name']}({arguments})"
    return f"{heading}: {result}" if result else heading


def interface(source: str) -> Iterator[str]:
    scopes: list[Scope] = []
    public: list[str] = []
    definitions: dict[str, str] = {}
    specifics: dict[str, list[str]] = {}
    for statement in statements(Path(source)):
        constant = re.fullmatch(r"parameter \((.*)\)", statement)
        # The check of the integer's size is no part of the interface.
        if constant and "weir_omit_fdefault" not in statement:
            yield f"parameter {constant[1]}"
        elif statement.startswith("public :: "):
            public += items(statement.removeprefix("public :: "))
        elif statement.startswith("module procedure "):
            generic = specifics.setdefault(scopes[-1].opening.removeprefix("interface "), [])
            generic += items(statement.removeprefix("module procedure "))
        elif re.match(r"end (module|interface|type|function|subroutine)", statement):
            scope = scopes.pop()
            if procedure := PROCEDURE.fullmatch(scope.opening):
                definitions[procedure["name"]] = signature(procedure, scope.types, bool(scopes))
                if not scopes:
                    yield f"external {definitions[procedure['name']]}"
            elif scope.opening.startswith("type, public :: "):
                # Private components count too, since callers allocate and copy them.
                yield f"type {scope.opening.split()[-1]}({', '.join(scope.types.values())})"
        elif PROCEDURE.fullmatch(statement) or re.match(
            r"module |(abstract )?interface\b|type(,| ::)", statement
        ):
            scopes.append(Scope(statement))
        elif " :: " in statement:
            scopes[-1].types.update(declared(statement))
            yield from (
                f"public {name}: {kind}"
                for name, kind in declared(statement)
                if "public" in kind.split()
            )
    if scopes:
        raise ValueError(f"{source}: found no end of: {scopes[-1].opening}")
    for name in public:
        yield f"public {definitions.get(name, name)}"
        yield from (f"public {name} as {definitions[one]}" for one in specifics.get(name, []))
