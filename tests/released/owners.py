"""Says which kind a part of a release belongs to, so that its record lies in that kind's folder."""

import re

from harness import ROOT

KIND_FOLDERS = sorted(plugin.parent for plugin in ROOT.glob("games/*/plugin"))


def record_folder(kind, version):
    """Where a kind's part of a release is recorded. The kind None stands for the shared part."""
    return ROOT / (f"games/{kind}/released" if kind else "tests/released") / version


def records(version, name):
    """The shared record of this name, and each kind's."""
    files = (record_folder(kind, version) / name for kind in [None, *(folder.name for folder in KIND_FOLDERS)])
    return [file for file in files if file.exists()]


def kind_whose(pattern, text):
    """The kind that has `text`, a regular expression, in one of the files that match `pattern`."""
    for folder in KIND_FOLDERS:
        if any(re.search(text, file.read_text()) for file in folder.glob(pattern) if file.is_file()):
            return folder.name
    return None


def owner_of_fact(fact):
    if benchmark := re.fullmatch(r"ludoforge bench: argument 1 accepts (.*)", fact):
        listing = rf'Benchmark::new\(\s*"{benchmark[1]}"'
        return kind_whose("plugin/src/**/*.rs", listing)
    command = fact.partition(":")[0].split()[1:2]
    return next((folder.name for folder in KIND_FOLDERS if [folder.name] == command), None)


def owner_of_proto_file(name):
    return next((folder.name for folder in KIND_FOLDERS if (folder / "proto" / name).exists()), None)


def owner_of_rust_path(path):
    crate, *rest = path.split("::")
    if crate == "ludoforge_proto" and rest[0] == "v1" and rest[1:]:
        # Prost names a module after the service or the message that it belongs to.
        name = re.sub(r"_(client|server)$", "", rest[1]).replace("_", "")
        return kind_whose("proto/**/*.proto", rf"(?im)^(message|enum|service) {name} ")
    return next((folder.name for folder in KIND_FOLDERS if re.match(f"ludoforge_{folder.name}(_|$)", crate)), None)
