"""Calls a coordinator with dicts. It describes its own services, so there is no generated code to go stale."""

import tomllib
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import grpc
from google.protobuf import descriptor_pool, json_format, message_factory
from google.protobuf.descriptor import MethodDescriptor
from google.protobuf.message import Message
from grpc_reflection.v1alpha.proto_reflection_descriptor_database import ProtoReflectionDescriptorDatabase

from ._files import AnyPath, read_text

_FORMAT = 1
_MAX_JOB_BYTES = 1 << 20
_MAX_REQUEST_BYTES = 4 << 20


class ClusterError(Exception):
    """The coordinator refused a call, or could not be reached."""

    def __init__(self, code: str, message: str) -> None:
        super().__init__(f"{code}: {message}")
        self.code = code
        """The gRPC status, such as `INVALID_ARGUMENT`."""


@contextmanager
def _cluster_errors() -> Iterator[None]:
    try:
        yield
    except grpc.RpcError as error:
        raise ClusterError(error.code().name, error.details() or "") from None


def _to_dict(value: Any) -> Any:
    """Like protobuf's own conversion, but whole numbers and bytes stay as they are."""
    if isinstance(value, Message):
        fields = {}
        for field in value.DESCRIPTOR.fields:
            item = None if field.has_presence and not value.HasField(field.name) else getattr(value, field.name)
            named = field.enum_type.values_by_number.get(item) if field.enum_type and isinstance(item, int) else None
            fields[field.name] = named.name if named else _to_dict(item)
        return fields
    if value is None or isinstance(value, str | bytes | int | float):
        return value
    if isinstance(value, Mapping):
        return {key: _to_dict(item) for key, item in sorted(value.items())}
    return [_to_dict(item) for item in value]


def _check_size(request: Message) -> None:
    """The coordinator's gRPC layer refuses a huge request before anything there can say what to change."""
    if request.DESCRIPTOR.name == "SubmitRequest" and (size := len(_to_dict(request)["job"].encode())) > _MAX_JOB_BYTES:
        limit = f"a job may not be over {_MAX_JOB_BYTES} bytes (1 MiB)"
        raise ClusterError("INVALID_ARGUMENT", f"job: is {size} bytes, and {limit}; shorten its largest setting")
    if (size := request.ByteSize()) > _MAX_REQUEST_BYTES:
        largest, _ = max(request.ListFields(), key=lambda field: len(str(field[1])))
        limit = f"a request may not be over {_MAX_REQUEST_BYTES} bytes (4 MiB)"
        raise ClusterError("OUT_OF_RANGE", f"{limit}, and this one is {size}; send less in `{largest.name}`")


class Connection:
    def __init__(self, access_file: AnyPath, address: str | None) -> None:
        try:
            access = {key.lower(): value for key, value in tomllib.loads(read_text(access_file)).items()}
            if access["format"] != _FORMAT:
                raise ValueError(f"{access_file}: has format {access['format']}; upgrade this package")
            credentials = grpc.composite_channel_credentials(
                grpc.ssl_channel_credentials(access["certificate"].encode()),
                grpc.access_token_call_credentials(access["token"]),
            )
            target, name = address or access["address"], access["server_name"]
        except (KeyError, tomllib.TOMLDecodeError) as error:
            raise ValueError(f"{access_file}: is not a whole access file ({error}); copy it again") from None
        options = [
            ("grpc.ssl_target_name_override", name),
            ("grpc.enable_http_proxy", 0),
            ("grpc.keepalive_time_ms", 7000),
            ("grpc.max_receive_message_length", -1),
            # Otherwise a new channel inherits an old one's back-off, and waits after a restart.
            ("grpc.use_local_subchannel_pool", 1),
        ]
        self._channel = grpc.secure_channel(target, credentials, options)
        self._services = descriptor_pool.DescriptorPool(ProtoReflectionDescriptorDatabase(self._channel))

    def close(self) -> None:
        self._channel.close()

    def methods(self, service: str) -> Mapping[str, MethodDescriptor]:
        """A service's methods, under their names in snake case."""
        try:
            with _cluster_errors():
                methods = self._services.FindServiceByName(f"ludoforge.v1.{service}").methods
        except KeyError:
            raise ClusterError("NOT_FOUND", f"the coordinator has no service {service!r}") from None
        return {"".join(f"_{c.lower()}" if c.isupper() else c for c in one.name)[1:]: one for one in methods}

    def send(self, service: str, name: str, parts: Iterable[Mapping[str, Any]]) -> None:
        """Calls a method that takes a stream. What `parts` raises is raised here, where gRPC would only log it."""
        method = self.methods(service)[name]
        request = message_factory.GetMessageClass(method.input_type)
        raised: list[Exception] = []

        def messages() -> Iterator[Message]:
            try:
                yield from (request(**fields) for fields in parts)
            except (OSError, ValueError) as error:
                raised.append(error)

        path = f"/{method.containing_service.full_name}/{method.name}"
        try:
            with _cluster_errors():
                self._channel.stream_unary(path, request.SerializeToString)(messages())
        finally:
            if raised:
                raise raised[0]

    def call(self, service: str, name: str, fields: Mapping[str, Any]) -> Iterator[dict[str, Any]]:
        """The method's responses: one, or a stream of them."""
        method = self.methods(service)[name]
        request, response = map(message_factory.GetMessageClass, (method.input_type, method.output_type))
        try:
            message = json_format.ParseDict(dict(fields), request())
        except json_format.ParseError as error:
            raise TypeError(str(error)) from None
        _check_size(message)

        path = f"/{method.containing_service.full_name}/{method.name}"
        with _cluster_errors():
            responses = self._channel.unary_stream(path, request.SerializeToString, response.FromString)(message)
            try:
                yield from map(_to_dict, responses)
            finally:
                responses.cancel()
