"""Describes the command line, the Python package and the gRPC services, to compare one release with another.

The first two are lists of facts, one a line. A later build must keep every fact, and may add more.
"""

import dis
import inspect
import json
import re
import typing
from pathlib import Path

import grpc
from google.protobuf.descriptor_pb2 import FileDescriptorProto, FileDescriptorSet
from grpc_reflection.v1alpha import reflection_pb2, reflection_pb2_grpc

from harness import PROGRAM, run

# The one sort of fact that may be dropped, and that nothing released may gain.
REQUIRES = " requires "


def breaks(released, current):
    """What would fail a user of the release."""
    subjects = {fact.partition(":")[0] for fact in released}
    lost = [fact for fact in released if fact not in current and REQUIRES not in fact]
    demands = [fact for fact in current if fact not in released and REQUIRES in fact]
    return [f"lost {fact}" for fact in lost] + [f"new {fact}" for fact in demands if fact.partition(":")[0] in subjects]


def command_facts(*words):
    """Of a command and those under it, as its help gives them."""
    subject = " ".join(["ludoforge", *words])
    page = run(PROGRAM, *words, "-h", env={"COLUMNS": "10000"})
    yield f"{subject}: exists"

    usage = re.search(r"^Usage: (.*)", page, re.MULTILINE).group(1)
    for flag in re.findall(r" (--[\w-]+)", usage):
        yield f"{subject}:{REQUIRES}{flag}"
    for place in range(len(re.findall(r"<\S+>", re.sub(r"--[\w-]+ <\S+>|<COMMAND>", "", usage)))):
        yield f"{subject}:{REQUIRES}argument {place + 1}"

    for heading, body in re.findall(r"^(\w[\w ]*):\n((?:  .*\n?)+)", page, re.MULTILINE):
        entries = re.split(r"\n(?= {2,6}\S)", body)
        for place, entry in enumerate(entries, 1):
            names = entry.strip().split("  ")[0]
            if heading == "Commands" and names != "help":
                yield from command_facts(*words, names)
            elif heading == "Arguments":
                yield from argument_facts(f"{subject}: argument {place}", names, entry)
            # Every command has these two, so once is enough.
            elif not (words and names.startswith(("-h,", "--log-format"))):
                for flag in re.findall(r"(?:^|, )(--?[\w-]+)", names):
                    yield from argument_facts(f"{subject}: {flag}", names, entry)


def argument_facts(subject, names, entry):
    entry = " ".join(entry.split())
    yield f"{subject} takes {'a value' if re.search(r'[<[]', names) else 'nothing'}"
    if names.endswith("..."):
        yield f"{subject} repeats"
    for variable in re.findall(r"\[env: (\w+)", entry):
        yield f"{subject} reads {variable}"
    # A default with a space in it is a sentence of the help, which may be reworded.
    for default in re.findall(r"\[default: (\S+)\]", entry):
        yield f"{subject} defaults to {default}"
    for values in re.findall(r"\[possible values: (.*?)\]", entry):
        yield from (f"{subject} accepts {value}" for value in values.split(", "))


def program_facts():
    yield from command_facts()
    for name in json.loads(run(PROGRAM, "bench", "--list", "--json")):
        yield f"ludoforge bench: argument 1 accepts {name}"


def python_facts(package):
    for name in package.__all__:
        item = getattr(package, name)
        yield from class_facts(name, item) if inspect.isclass(item) else function_facts(name, item)


def class_facts(name, item):
    yield from (f"{name}: is a {base.__name__}" for base in item.__mro__[1:-1])
    for attribute, sort in inspect.get_annotations(item).items():
        yield f"{name}: has {attribute} of type {type_name(sort)}"

    for method, member in inspect.getmembers(item):
        if method.startswith("_") and not method.endswith("__"):
            continue
        if isinstance(member, property):
            yield f"{name}: has {method}"
        # The methods that typing and dataclasses add differ from one Python to the next.
        elif hasattr(member, "__code__") and (method == "__init__" or is_ours(member)):
            yield from function_facts(f"{name}.{method}", member)

    if inspect.isfunction(item.__init__):
        stored = (step.argval for step in dis.get_instructions(item.__init__) if step.opname == "STORE_ATTR")
        yield from (f"{name}: has {attribute}" for attribute in stored if not attribute.startswith("_"))


def is_ours(function):
    return Path(function.__code__.co_filename).parent.name == "ludoforge"


def function_facts(name, function):
    signature = inspect.signature(function)
    yield f"{name}: exists"
    for form in map(inspect.signature, typing.get_overloads(function) or [function]):
        if form.return_annotation is not form.empty:
            yield f"{name}: returns {type_name(form.return_annotation)}"

    parameters = (parameter for parameter in signature.parameters.values() if parameter.name != "self")
    for place, parameter in enumerate(parameters, 1):
        if parameter.kind in (parameter.VAR_POSITIONAL, parameter.VAR_KEYWORD):
            yield f"{name}: takes any {parameter.kind.description} arguments"
            continue
        if parameter.kind != parameter.KEYWORD_ONLY:
            yield f"{name}: takes {parameter.name} in place {place}"
        if parameter.kind != parameter.POSITIONAL_ONLY:
            yield f"{name}: takes {parameter.name} by name"
        if parameter.default is parameter.empty:
            yield f"{name}:{REQUIRES}{parameter.name}"
        else:
            yield f"{name}: {parameter.name} defaults to {parameter.default!r}"


def type_name(annotation):
    """Without modules, which may move, or NumPy's parameters, which follow its version."""
    text = re.sub(r"numpy\.\w*(ndarray|NDArray).*", "ndarray]", inspect.formatannotation(annotation))
    return re.sub(r"[\w.]+\.(?=\w)|'", "", text)


def served_descriptors(access):
    """Our .proto files as a coordinator's reflection service gives them, wherever their sources are kept."""
    credentials = grpc.ssl_channel_credentials(access["certificate"].encode())
    options = [("grpc.ssl_target_name_override", access["server_name"]), ("grpc.enable_http_proxy", 0)]
    with grpc.secure_channel(access["address"], credentials, options) as channel:
        reflect = reflection_pb2_grpc.ServerReflectionStub(channel).ServerReflectionInfo

        def ask(**question):
            request = reflection_pb2.ServerReflectionRequest(**question)
            (answer,) = reflect(iter([request]), metadata=[("authorization", f"Bearer {access['token']}")])
            return answer

        files = {}

        def add(answer):
            for encoded in answer.file_descriptor_response.file_descriptor_proto:
                file = FileDescriptorProto.FromString(encoded)
                file.ClearField("source_code_info")
                for name in file.dependency:
                    add(ask(file_by_filename=name))
                files.setdefault(file.name, file)

        services = sorted(service.name for service in ask(list_services="").list_services_response.service)
        for service in services:
            if service.startswith("ludoforge."):
                add(ask(file_containing_symbol=service))
    return FileDescriptorSet(file=files.values())
