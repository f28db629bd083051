"""What C programs and scripts can rely on, read from the headers and the built files."""

import os
import re
import subprocess
from collections.abc import Iterator
from pathlib import Path

TYPE_WORDS = {"char", "const", "double", "float", "int", "long", "short", "unsigned", "void"}


def output_of(*command: str) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def tool(name: str) -> str:
    """The program that the environment names, as CC does for cc."""
    return os.environ.get(name.upper(), name)


def without_name(parameter: re.Match[str]) -> str:
    """Leaves the type alone, since renaming a parameter breaks nobody."""
    words = re.findall(r"\w+|\S", parameter[0])
    if len(words) > 1 and words[-1].isidentifier() and words[-1] not in TYPE_WORDS:
        words.pop()
    return " ".join(words).replace(" *", "*")


def constants_of(enumerators: str) -> Iterator[str]:
    value = -1
    for enumerator in filter(str.strip, enumerators.split(",")):
        name, _, given = enumerator.partition("=")
        value = int(given, 0) if given else value + 1
        yield f"constant {name.strip()} = {value}"


def declarations(header: str) -> Iterator[str]:
    text = " ".join(output_of(tool("cc"), "-std=c99", "-E", "-P", "-xc", header).split())
    for declaration in filter(None, map(str.strip, re.split(r";(?![^{]*})", text))):
        if enumeration := re.fullmatch(r"enum[\w ]*{(.*)}", declaration):
            yield from constants_of(enumeration[1])
            continue
        if re.fullmatch(r"typedef .* (ptrdiff_t|size_t|wchar_t)", declaration):
            continue  # These come from the compiler's stddef.h.
        if function := re.fullmatch(r"(.*)\((.*)\)", declaration):
            parameters = re.sub(r"[^,]+", without_name, function[2]).replace(",", ", ")
            declaration = f"{function[1].strip()}({parameters})"
        yield declaration if declaration.startswith("typedef") else f"function {declaration}"


def soname(library: str) -> Iterator[str]:
    section = output_of(tool("readelf"), "--dynamic", library)
    for name in re.findall(r"\(SONAME\).*\[(.*)\]", section):
        yield f"soname {name}"


def symbols(library: str) -> Iterator[str]:
    table = output_of(tool("nm"), "--dynamic", "--defined-only", "--portability", library)
    for line in table.splitlines():
        # LLVM's nm writes the name of a version as V@@V, and GNU's as V.
        yield "symbol " + re.sub(r"^(.+)@@\1$", r"\1", line.split()[0])


def names(lister: str, header: str) -> list[str]:
    """The options, and those words in quotes in the header that are the names of results."""
    words = re.findall(r'"(\w+)"', Path(header).read_text(encoding="utf-8"))
    return output_of(lister, *words).splitlines()


def flags(command: str) -> Iterator[str]:
    """The flags that the help lists, unless the command answers as it does to an unknown one."""

    def complaint(flag: str) -> str:
        return subprocess.run([command, flag], capture_output=True, text=True, check=False).stderr

    unknown = complaint("--no-such-flag")
    for flag in set(re.findall(r"(?<![\w-])--?[A-Za-z?=][\w-]*", output_of(command, "--help"))):
        if complaint(flag) != unknown.replace("--no-such-flag", flag):
            yield f"flag {Path(command).name} {flag}"
