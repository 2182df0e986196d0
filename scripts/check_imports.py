"""Fails if two folders of a crate import each other, directly or by way of other modules.

Usage: check_imports.py [ROOT]

The modules that share a parent are compared, each with all that lies inside it. A module may use
its parent and its children freely. Names are followed through re-exports, and tests are left out.
"""

import re
import sys
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import Path

Name = tuple[str, ...]

# Strings and characters are matched so that a `//` inside one is not taken for a comment.
NOT_CODE = re.compile(r"""//[^\n]*|\br(#*)"(?s:.*?)"\1|"(?:\\(?s:.)|[^"\\])*"|'(?:\\.|[^'\\])'""")
TEST_MODULE = re.compile(r"^#\[cfg\(test\)\]\n(?:pub\(\w+\) )?mod \w+ \{$.*?^\}$", re.MULTILINE | re.DOTALL)
USE = re.compile(r"\buse\s+([^;<]+);")
INLINE_PATH = re.compile(r"\b(?:crate|super)(?:::\w+)+")


@dataclass
class Module:
    """What one file imports."""

    # Each name that a `use` brings in, with the path that it stands for.
    names: dict[str, Name] = field(default_factory=dict)
    paths: list[Name] = field(default_factory=list)


def paths_of_use(tree: str) -> Iterator[tuple[str, Name]]:
    """Each name that a tree such as `a::{b, c::{d as e}}` brings in, with its path."""
    prefixes: list[Name] = [()]
    for text, end in re.findall(r"([^{},]*)([{},]|$)", tree):
        written, _, alias = text.partition(" as ")
        path = prefixes[-1] + tuple(re.findall(r"\w+", written))
        if end == "{":
            prefixes.append(path)
            continue
        if written.strip():
            path = path[:-1] if len(path) > 1 and path[-1] == "self" else path
            yield alias.strip() or path[-1], path
        if end == "}":
            prefixes.pop()


def read_module(text: str) -> Module:
    code = NOT_CODE.sub("", TEST_MODULE.sub("", text))
    module = Module()
    for tree in USE.findall(code):
        for name, path in paths_of_use(tree):
            module.names[name] = path
            module.paths.append(path)
    module.paths += [tuple(path.split("::")) for path in INLINE_PATH.findall(USE.sub("", code))]
    return module


def read_crate(source: Path) -> dict[Name, Module]:
    modules = {}
    for file in sorted(source.rglob("*.rs")):
        name = file.relative_to(source).with_suffix("").parts
        if "tests" not in name:
            modules[() if name in [("lib",), ("main",)] else name] = read_module(file.read_text(encoding="utf-8"))
    return modules


def home_of(path: Name, place: Name, modules: dict[Name, Module]) -> Name | None:
    """The module that defines what `path` names when it is written in `place`, if the crate has it."""
    for index, word in enumerate(path):
        imported = modules[place].names.get(word)
        if word == "crate":
            place = ()
        elif word == "super":
            place = place[:-1]
        elif (*place, word) in modules:
            place = (*place, word)
        elif imported and imported[0] != word:
            return home_of(imported + path[index + 1 :], place, modules)
        elif word != "self":
            return place if index > 0 else None
    return place


def imports_between_siblings(modules: dict[Name, Module]) -> dict[Name, dict[Name, Name]]:
    """For each module, the siblings that it imports, and a file in which it does so."""
    imports: dict[Name, dict[Name, Name]] = {}
    for user, module in modules.items():
        for path in module.paths:
            home = home_of(path, user, modules) or ()
            depth = next((depth for depth, (a, b) in enumerate(zip(user, home), 1) if a != b), None)
            if depth:
                imports.setdefault(user[:depth], {}).setdefault(home[:depth], user)
    return imports


def shortest_route(start: Name, goal: Name, imports: dict[Name, dict[Name, Name]]) -> list[Name]:
    """The modules by which `start` comes to import `goal`. It is empty if there are none."""
    routes, seen = [[start]], {start}
    for route in routes:
        if route[-1] == goal:
            return route
        for module in imports.get(route[-1], {}).keys() - seen:
            seen.add(module)
            routes.append([*route, module])
    return []


def circles(source: Path) -> Iterator[str]:
    modules = read_crate(source)
    imports = imports_between_siblings(modules)
    folders = sorted({name[:-1] for name in modules if len(name) > 1})
    for index, first in enumerate(folders):
        for second in folders[index + 1 :]:
            there, back = shortest_route(first, second, imports), shortest_route(second, first, imports)
            if there and back:
                circle = there + back[1:]
                steps = [f"{'/'.join(imports[a][b])}.rs uses {'/'.join(b)}" for a, b in pairwise(circle)]
                yield f"{source}: {'/'.join(first)} and {'/'.join(second)} import each other: {', '.join(steps)}"


def main(root: Path) -> int:
    manifests = [path for pattern in ["", "*/", "*/*/"] for path in root.glob(pattern + "Cargo.toml")]
    sources = sorted(path.parent / "src" for path in manifests if path.relative_to(root).parts[0] != "target")
    sources = [source for source in sources if source.is_dir()]
    if not sources:
        print(f"there is no crate in {root}", file=sys.stderr)
        return 2
    found = [circle for source in sources for circle in circles(source)]
    print("\n".join(found) or f"no two folders of {len(sources)} crates import each other")
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1] if len(sys.argv) > 1 else ".")))
