"""Writes Rust that compiles only while a release's public items keep their paths and types.

    python -m released.generate_rust DOC_FOLDER VERSION

DOC_FOLDER has the release's rustdoc JSON, of format 57. README.md has the commands.
"""

import json
import re
import sys
from collections import defaultdict
from pathlib import Path

from released.owners import owner_of_rust_path, record_folder

# Rustdoc names another project's item by where it is defined, which may be a private module.
PUBLIC_PATHS = [
    (r"^(core|alloc)::", "std::"),
    (r"^std::collections::\w+::(map|set)::", "std::collections::"),
    (r"^(std::(ops|iter|future|marker|cmp|net|str|io|slice))(::[a-z_]+)+::", r"\1::"),
    (r"^serde_core::", "serde::"),
    (r"^http::", "tonic::codegen::http::"),
    (r"^tower_service::", "tonic::codegen::"),
    (
        r"^(serde_json|tracing|tonic::codegen::http|tokio_util::sync|rand_xoshiro|rand|bytes|toml)(::[a-z_0-9]+)+::",
        r"\1::",
    ),
    (r"^tonic::status::", "tonic::"),
    (r"^prost::(message|error)::", "prost::"),
    (r"^std::(option|result|vec|string|boxed|clone|default|convert|cmp|marker)::(?=(PRELUDE)$)", ""),
]
PRELUDE = "Option|Result|Vec|String|Box|Clone|Default|From|Into|TryFrom|AsRef|PartialEq|Eq|PartialOrd|Ord|Copy|Send|Sync|Sized"
# The auto traits that programs rely on. The others are unstable, or come and go with private fields.
AUTO_TRAITS = ("Send", "Sync")
# Prost and tonic write this module. A new field, value or method there is no break, as `buf breaking` also holds.
GENERATED = "ludoforge_proto::v1::"


class Unnameable(Exception):
    """A type that is public, but has no public path."""


def variant(value):
    """The name and the contents of one of rustdoc's enums."""
    return (value, None) if isinstance(value, str) else next(iter(value.items()))


def angled(parts):
    parts = list(parts)
    return f"<{', '.join(parts)}>" if parts else ""


class Crate:
    def __init__(self, file):
        data = json.loads(file.read_text())
        assert data["format_version"] == 57, "check this script against rustdoc's new format"
        self.name = file.stem
        self.index = {int(key): item for key, item in data["index"].items()}
        self.origins = {int(key): "::".join(entry["path"]) for key, entry in data["paths"].items()}
        self.exports = list(self.walk(self.index[data["root"]], self.name))

    def walk(self, module, prefix):
        """Each public path, with the id of what it names."""
        for item in (self.index[child] for child in module["inner"]["module"]["items"]):
            name, target = item["name"], item["id"]
            if use := item["inner"].get("use"):
                name, target = use["name"], use["id"]
                if use["is_glob"]:
                    yield from self.walk(self.index[target], prefix)
                    continue
            yield f"{prefix}::{name}", target
            if "module" in self.index.get(target, {}).get("inner", {}):
                yield from self.walk(self.index[target], f"{prefix}::{name}")


class Printer:
    """Prints rustdoc's types as Rust."""

    def __init__(self, crate, public):
        self.crate = crate
        self.public = public
        self.self_type = "Self"
        self.elided = None

    def path(self, path):
        origin = self.crate.origins.get(path["id"])
        if origin is None or (origin.startswith("ludoforge") and origin not in self.public):
            raise Unnameable(path["path"])
        name = self.public.get(origin, origin)
        for pattern, replacement in PUBLIC_PATHS:
            name = re.sub(pattern.replace("PRELUDE", PRELUDE), replacement, name)
        return name + self.arguments(path["args"])

    def arguments(self, arguments):
        if not arguments:
            return ""
        sort, inner = variant(arguments)
        if sort == "parenthesized":
            return f"({', '.join(map(self.type, inner['inputs']))}){self.output(inner['output'])}"
        parts = [self.argument(*variant(argument)) for argument in inner["args"]]
        for constraint in inner["constraints"]:
            sort, binding = variant(constraint["binding"])
            value = f" = {self.type(binding['type'])}" if sort == "equality" else f": {self.bounds(binding)}"
            parts.append(constraint["name"] + value)
        return angled(parts)

    def argument(self, sort, inner):
        if sort == "lifetime":
            return self.elided if inner == "'_" and self.elided else inner
        return self.type(inner) if sort == "type" else inner["expr"]

    def output(self, output):
        return f" -> {self.type(output)}" if output else ""

    def type(self, value):
        sort, inner = variant(value)
        match sort:
            case "resolved_path":
                return self.path(inner)
            case "generic":
                return self.self_type if inner == "Self" else inner
            case "primitive":
                return "!" if inner == "never" else inner
            case "tuple":
                return f"({', '.join(map(self.type, inner))}{',' * (len(inner) == 1)})"
            case "slice":
                return f"[{self.type(inner)}]"
            case "array":
                return f"[{self.type(inner['type'])}; {inner['len']}]"
            case "borrowed_ref":
                lifetime = inner["lifetime"] or self.elided
                target = self.type(inner["type"])
                target = f"({target})" if re.match(r"(dyn|impl) .* \+ ", target) else target
                return f"&{lifetime + ' ' if lifetime else ''}{'mut ' * inner['is_mutable']}{target}"
            case "impl_trait":
                return f"impl {self.bounds(inner)}"
            case "dyn_trait":
                traits = [self.path(bound["trait"]) for bound in inner["traits"]]
                return "dyn " + " + ".join(traits + [inner["lifetime"]] * bool(inner["lifetime"]))
            case "function_pointer":
                inputs = ", ".join(self.type(sort) for _, sort in inner["sig"]["inputs"])
                return f"fn({inputs}){self.output(inner['sig']['output'])}"
            case "qualified_path":
                owner = self.type(inner["self_type"])
                owner = f"<{owner} as {self.path(inner['trait'])}>" if inner["trait"]["path"] else owner
                return f"{owner}::{inner['name']}"
        raise NotImplementedError(sort)

    def bounds(self, bounds):
        parts = []
        for sort, inner in map(variant, bounds):
            if sort == "trait_bound":
                binder = "for" + angled(self.parameters(inner["generic_params"])) + " "
                maybe = "?" * (inner["modifier"] == "maybe")
                parts.append(binder * bool(inner["generic_params"]) + maybe + self.path(inner["trait"]))
            elif sort == "outlives":
                parts.append(self.argument("lifetime", inner))
            else:
                parts.append(f"use<{', '.join(variant(captured)[1] for captured in inner)}>")
        return " + ".join(parts)

    def parameters(self, parameters):
        for parameter in parameters:
            sort, inner = variant(parameter["kind"])
            if sort == "const":
                yield f"const {parameter['name']}: {self.type(inner['type'])}"
            elif sort == "lifetime":
                yield ": ".join(filter(None, [parameter["name"], " + ".join(inner["outlives"])]))
            elif not inner["is_synthetic"]:
                yield ": ".join(filter(None, [parameter["name"], self.bounds(inner["bounds"])]))

    def generics(self, *all_generics, first=()):
        """The `<...>` and the `where ...` of several levels, such as an impl's and its method's."""
        parameters = [*first, *(text for generics in all_generics for text in self.parameters(generics["params"]))]
        predicates = []
        for sort, inner in (variant(each) for generics in all_generics for each in generics["where_predicates"]):
            if sort == "lifetime_predicate":
                predicates.append(f"{inner['lifetime']}: {' + '.join(inner['outlives'])}")
            else:
                predicates.append(f"{self.type(inner['type'])}: {self.bounds(inner['bounds'])}")
        parameters.sort(key=lambda text: not text.startswith("'"))
        return angled(parameters), f" where {', '.join(predicates)}" if predicates else ""


class Checks(Printer):
    """Each method yields lines that stop compiling when an item changes."""

    def item(self, path, item):
        sort, inner = variant(item["inner"])
        self.self_type = "Self"
        if path.startswith(GENERATED) and re.search(r"_(client|server)::", path):
            return
        if sort == "function":
            yield self.call(path, inner)
        elif sort in ("constant", "static"):
            yield f"fn f() {{ is::<{self.type(inner['type'])}>(&{path}) }}"
        elif sort == "type_alias":
            parameters, _ = self.generics(inner["generics"])
            alias = path + self.names(inner["generics"])
            yield f"fn f{parameters}(x: &{alias}) {{ is::<{self.type_or_blank(inner['type'])}>(x) }}"
        elif sort == "trait":
            yield from self.trait(path, inner)
        elif sort in ("struct", "enum"):
            yield from self.data(path, item, sort, inner)
            for block in (self.crate.index[each]["inner"]["impl"] for each in inner["impls"]):
                if block["is_synthetic"]:
                    # Rustdoc leaves the type's own bounds off these.
                    block["generics"]["params"] = inner["generics"]["params"]
                yield from self.impl(block)

    def names(self, generics):
        return angled(parameter["name"] for parameter in generics["params"])

    def call(self, path, function, *outer_generics):
        """A function of the released signature, which calls today's."""
        inputs = function["sig"]["inputs"]
        borrows_self = bool(inputs) and inputs[0][0] == "self" and "borrowed_ref" in inputs[0][1]
        types = [self.type(sort) for _, sort in inputs]

        # Outside an impl, what the result borrows from `self` must be spelt out.
        self.elided = "'s" if borrows_self and not inputs[0][1]["borrowed_ref"]["lifetime"] else None
        if self.elided:
            types[0] = "&'s " + types[0][1:]
        first = [self.elided] if self.elided else []
        try:
            output = self.output(function["sig"]["output"]).replace("use<'_", "use<'s")
        finally:
            self.elided = None

        parameters, predicates = self.generics(*outer_generics, function["generics"], first=first)
        own = [each for each in function["generics"]["params"] if "lifetime" not in each["kind"]]
        turbofish = angled(each["name"] for each in own if not each["name"].startswith("impl "))
        names = "abcdeghijklm"[: len(types)]
        header = function["header"]
        call = f"{path}{'::' * bool(turbofish)}{turbofish}({', '.join(names)}){'.await' * header['is_async']}"
        qualifiers = "const " * header["is_const"] + "async " * header["is_async"]
        arguments = ", ".join(f"{name}: {sort}" for name, sort in zip(names, types, strict=True))
        return f"{qualifiers}fn f{parameters}({arguments}){output}{predicates} {{ {call} }}"

    def fields(self, kind):
        """The names and types of the public fields, and whether there are others."""
        sort, inner = variant(kind)
        if inner is None:
            return {}, False
        ids = inner if sort == "tuple" else inner["fields"]
        fields = [self.crate.index[each] for each in ids if each is not None]
        has_private = None in ids if sort == "tuple" else inner["has_stripped_fields"]
        return {field["name"]: self.type_or_blank(field["inner"]["struct_field"]) for field in fields}, has_private

    def type_or_blank(self, sort):
        try:
            return self.type(sort)
        except Unnameable:
            return "_"

    def pattern(self, path, kind, may_grow):
        """A match arm that names every field, with its type."""
        fields, has_private = self.fields(kind)
        bindings = [f"{name}: _{name}" for name in fields] + [".."] * (has_private or may_grow)
        checks = "".join(f" is::<{sort}>(_{name});" for name, sort in fields.items())
        return f"{path} {{ {', '.join(bindings)} }} => {{{checks} }}".replace("{  }", "{}").replace("{ }", "{}")

    def data(self, path, item, sort, inner):
        self.self_type = path + self.names(inner["generics"])
        may_grow = "non_exhaustive" in item["attrs"] or path.startswith(GENERATED)
        if sort == "struct":
            arms = [self.pattern(path, inner["kind"], may_grow)]
        else:
            cases = [self.crate.index[each] for each in inner["variants"]]
            arms = [
                self.pattern(
                    f"{path}::{case['name']}", case["inner"]["variant"]["kind"], "non_exhaustive" in case["attrs"]
                )
                for case in cases
            ] + ["_ => {}"] * (may_grow or inner["has_stripped_variants"])
        if arms != [f"{path} {{ .. }} => {{}}"]:
            parameters, predicates = self.generics(inner["generics"])
            yield f"fn f{parameters}(x: &{self.self_type}){predicates} {{ match x {{ {' '.join(arms)} }} }}"

    def impl(self, block):
        if block["blanket_impl"] or block["is_negative"]:
            return
        self.self_type = self.type(block["for"])
        members = [self.crate.index[each] for each in block["items"]]
        if block["trait"]:
            yield from self.trait_impl(block, members)
            return
        # A `oneof` has these for prost's own use.
        if self.self_type.startswith(GENERATED):
            members = [member for member in members if member["name"] not in ("encode", "merge", "encoded_len")]
        for member in members:
            sort, inner = variant(member["inner"])
            path = f"<{self.self_type}>::{member['name']}"
            try:
                if sort == "function":
                    yield self.call(path, inner, block["generics"])
                else:
                    yield f"fn f{self.generics(block['generics'])[0]}() {{ is::<{self.type(inner['type'])}>(&{path}) }}"
            except Unnameable as error:
                print(f"only the name of {path} is checked, since {error} has no public path", file=sys.stderr)
                yield f"fn f() {{ let _ = {path}; }}"

    def trait_impl(self, block, members):
        name = block["trait"]["path"].split("::")[-1]
        if name in ("StructuralPartialEq", "TrivialClone") or (block["is_synthetic"] and name not in AUTO_TRAITS):
            return
        # Prost derives these only while every field allows it.
        if self.self_type.startswith(GENERATED) and name in ("Copy", "Eq", "Hash"):
            return
        try:
            bound = self.path(block["trait"])
        except Unnameable:
            return

        bindings = []
        for member in members:
            if associated := member["inner"].get("assoc_type"):
                try:
                    bindings.append(f"{member['name']} = {self.type(associated['type'])}")
                except Unnameable:
                    continue
        if bindings:
            bound = bound[:-1] + ", " + angled(bindings)[1:] if bound.endswith(">") else bound + angled(bindings)

        parameters, predicates = self.generics(block["generics"])
        if parameters == "<'de>":
            yield (self.self_type, "serde::de::DeserializeOwned")
        elif parameters:
            outer = parameters[1:-1]
            names = ", ".join(re.findall(r"(?:^|, )(?:const )?('?\w+)(?=[:,]|$)", re.sub(r"<[^<>]*>", "", outer)))
            types = ", ".join(each for each in names.split(", ") if not each.startswith("'"))
            check = f"fn g<{outer}, X: {bound}>(){predicates} {{}}"
            yield f"fn f{parameters}(){predicates} {{ {check} g::<{types}{', ' * bool(types)}{self.self_type}>() }}"
        else:
            yield (self.self_type, bound)

    def trait(self, path, inner):
        """Two implementations: one with only what the release required, and one with everything."""
        members = [self.crate.index[each] for each in inner["items"]]
        associated = {each["name"]: each["inner"]["assoc_type"] for each in members if "assoc_type" in each["inner"]}
        if not members:
            yield f"fn f<T: {self.bounds(inner['bounds'])}>() {{ fn g<X: {path}>() {{}} g::<T>() }}"
            return

        path += self.names(inner["generics"])
        outer = list(self.parameters(inner["generics"]["params"]))
        inner_types = [": ".join(filter(None, [name, self.bounds(it["bounds"])])) for name, it in associated.items()]
        parameters = angled(outer + inner_types)
        own = "S" + angled(associated)
        supertraits = f" where Self: {self.bounds(inner['bounds'])}" if inner["bounds"] else ""

        for is_whole in False, True:
            lines = [
                f"struct {own}(fn({', '.join(associated)}));",
                f"impl{parameters} {path} for {own}{supertraits} {{",
            ]
            for member in members:
                sort, about = variant(member["inner"])
                name = member["name"]
                if sort == "assoc_type":
                    lines.append(f"    type {name} = {name};")
                elif sort == "assoc_const" and (is_whole or about["value"] is None):
                    lines.append(f"    const {name}: {self.type(about['type'])} = panic!();")
                elif sort == "function" and (is_whole or not about["has_body"]):
                    generics, predicates = self.generics(about["generics"])
                    inputs = [
                        f"{'self' if it == 'self' else '_'}: {self.type(sort)}" for it, sort in about["sig"]["inputs"]
                    ]
                    output = self.output(about["sig"]["output"])
                    lines.append(f"    fn {name}{generics}({', '.join(inputs)}){output}{predicates} {{ loop {{}} }}")
            yield "\n    ".join([*lines, "}"])

        # What code that is generic over the trait may assume.
        bounded = [("T", inner["bounds"])] + [(f"T::{name}", about["bounds"]) for name, about in associated.items()]
        for sort, bounds in bounded:
            if bounds:
                yield f"fn f{angled([*outer, f'T: {path}'])}() {{ fn g<X: {self.bounds(bounds)}>() {{}} g::<{sort}>() }}"
        if inner["is_dyn_compatible"] and not associated:
            yield f"fn f(_: &dyn {path}) {{}}"


def sources(crate, public):
    """Each public path, with the code that checks it."""
    for path, target in crate.exports:
        lines = [f"use {path} as _;"]
        origin = crate.origins.get(target)
        if target not in crate.index or public.get(origin, path) != path:
            yield path, lines
            continue

        traits = {}
        for check in Checks(crate, public).item(path, crate.index[target]):
            if isinstance(check, tuple):
                traits.setdefault(check[0], []).append(check[1])
            else:
                lines.append(f"const _: () = {{ {check} }};")
        lines += [f"implements!({sort}: {' + '.join(bounds)});" for sort, bounds in traits.items()]
        yield path, lines


def write_checks(version, checks):
    files = defaultdict(lambda: "// Checks of released items. Written by generate_rust.py.\n")
    for path, lines in checks:
        files[record_folder(owner_of_rust_path(path), version) / "api.rs"] += "\n".join(["", *lines, ""])
    for file, text in files.items():
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(text)


def main(doc_folder, version):
    crates = [Crate(file) for file in sorted(doc_folder.glob("ludoforge*.json"))]
    public = {}
    for crate in crates:
        for path, target in crate.exports:
            if target in crate.index and target in crate.origins:
                public.setdefault(crate.origins[target], path)

    write_checks(version, (check for crate in crates for check in sources(crate, public)))


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2])
