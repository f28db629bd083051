"""What a Python package offers: its names, their members, and each parameter with its place."""

import dataclasses
import enum
import importlib
import inspect
from collections.abc import Iterator


def parameters(name: str, function: object) -> Iterator[str]:
    parameters = inspect.signature(function).parameters
    for place, each in enumerate(each for key, each in parameters.items() if key != "self"):
        position = "by keyword" if each.kind in (each.KEYWORD_ONLY, each.VAR_KEYWORD) else place
        need = "required" if each.default is each.empty else "optional"
        yield f"parameter {name}({each.name}) is {position}, {need}"


def members(name: str, kind: type) -> Iterator[str]:
    if issubclass(kind, enum.Enum):
        yield from (f"constant {name}.{each.name} = {each.value}" for each in kind)
    elif dataclasses.is_dataclass(kind):
        yield from (f"field {name}.{each.name}" for each in dataclasses.fields(kind))
    elif issubclass(kind, Exception):
        yield f"exception {name} is a {kind.__base__.__name__}"
    else:
        for member, value in inspect.getmembers(kind, callable):
            if member == "__init__" or not member.startswith("_"):
                yield from parameters(f"{name}.{member}", value)


def interface(package_name: str) -> Iterator[str]:
    package = importlib.import_module(package_name)
    for name in package.__all__:
        value = getattr(package, name)
        yield f"name {name}"
        yield from members(name, value) if inspect.isclass(value) else parameters(name, value)
