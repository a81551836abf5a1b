"""Imports run one way: no modules that share a parent import each other in a circle."""

import graphlib
import re
import subprocess
from collections import defaultdict
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
TOKEN = re.compile(r"\w+|::|\S")


def code_of(file):
    """Without its comments and its tests."""
    return re.sub(r"//.*", "", re.split(r"#\[cfg\(test\)\]\s*(?:pub\S* )?mod \w+ \{", file.read_text())[0])


def read_paths(tokens, prefix=()):
    """Takes one path from the end of `tokens`, with any braces in it spelt out."""
    if tokens[-1] == "{":
        paths = []
        while tokens.pop() != "}":
            if tokens[-1] != "}":
                paths += read_paths(tokens, prefix)
        return paths
    path = (*prefix, tokens.pop())
    if tokens[-1] == "as":
        del tokens[-2:]
    if tokens[-1] != "::":
        return [path]
    tokens.pop()
    return read_paths(tokens, path)


def paths_in(code, start):
    for match in re.finditer(start, code):
        yield from read_paths(TOKEN.findall(code[match.end() : match.end() + 2000] + ";")[::-1])


def circles(source):
    """One circle, if there is any, among the children of each module of a crate."""
    modules = {}
    for file in source.rglob("*.rs"):
        module = tuple(part for part in file.relative_to(source).with_suffix("").parts if part not in ("lib", "mod"))
        if module != ("main",):
            modules[module] = code_of(file)

    for parent, code in list(modules.items()):
        for name in re.findall(r"#\[cfg\(test\)\]\s*mod (\w+);", code):
            modules = {module: code for module, code in modules.items() if module[: len(parent) + 1] != (*parent, name)}

    def home_of(module, path):
        """The module that defines what `path` names, through any imports of its parents."""
        for name in path:
            if name in ("crate", "super", "self"):
                module = {"crate": (), "super": module[:-1], "self": module}[name]
            elif (*module, name) in modules:
                module = (*module, name)
            else:
                imported = [it for it in paths_in(modules.get(module, ""), r"\buse ") if it[-1] == name]
                is_own = imported and (imported[0][0] == "self" or (*module, imported[0][0]) in modules)
                return home_of(module, imported[0]) if is_own else module
        return module

    graphs = defaultdict(lambda: defaultdict(set))
    for module, code in modules.items():
        for path in paths_in(code, r"(?<![:\w])(?<!in )(?=(crate|super)::)"):
            target = home_of(module, path)
            fork = next(
                (at for at, (ours, theirs) in enumerate(zip(module, target, strict=False)) if ours != theirs), None
            )
            if fork is not None:
                graphs[module[:fork]]["::".join(module[: fork + 1])].add("::".join(target[: fork + 1]))

    found = []
    for graph in graphs.values():
        try:
            graphlib.TopologicalSorter(graph).prepare()
        except graphlib.CycleError as error:
            found.append(" -> ".join(reversed(error.args[1])))
    return found


def test_no_crate_has_a_circle():
    listed = subprocess.run(["git", "ls-files", "*/src/lib.rs"], cwd=ROOT, capture_output=True, text=True, check=True)
    found = {file: circles((ROOT / file).parent) for file in listed.stdout.split()}
    assert len(found) > 5
    assert {file: circle for file, circle in found.items() if circle} == {}


def test_a_circle_through_a_reexport_is_found(tmp_path):
    for name, code in {
        "lib.rs": "mod a; mod b; pub use a::A;",
        "a.rs": "use crate::b::{inner::B, other}; pub struct A;",
        "b/mod.rs": "mod inner;",
        "b/inner.rs": "pub struct B(crate::A);",
    }.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(code)
    assert circles(tmp_path) in (["a -> b -> a"], ["b -> a -> b"])
