"""Health and reflection, from Python's grpcio."""

import tomllib

import grpc
import pytest
from google.protobuf import descriptor_pool, message_factory
from grpc_health.v1 import health_pb2, health_pb2_grpc
from grpc_reflection.v1alpha.proto_reflection_descriptor_database import ProtoReflectionDescriptorDatabase

from harness import probe, run


def connect(cluster, role, token=None):
    access = tomllib.loads((cluster.folder / f"data/access/{role}.toml").read_text())
    credentials = grpc.composite_channel_credentials(
        grpc.ssl_channel_credentials(access["certificate"].encode()),
        grpc.access_token_call_credentials(token or access["token"]),
    )
    options = [("grpc.ssl_target_name_override", access["server_name"]), ("grpc.enable_http_proxy", 0)]
    return grpc.secure_channel(access["address"], credentials, options)


def test_health_answers_any_role_but_no_stranger(cluster):
    cluster.coordinator()
    for service in "", "ludoforge.v1.Jobs":
        request = health_pb2.HealthCheckRequest(service=service)
        answer = health_pb2_grpc.HealthStub(connect(cluster, "player")).Check(request)
        assert answer.status == health_pb2.HealthCheckResponse.SERVING
    with pytest.raises(grpc.RpcError) as refusal:
        health_pb2_grpc.HealthStub(connect(cluster, "player", token="wrong")).Check(request)
    assert refusal.value.code() == grpc.StatusCode.UNAUTHENTICATED


def test_reflection_is_enough_to_submit_a_job(cluster):
    cluster.coordinator()
    channel = connect(cluster, "operator")
    database = ProtoReflectionDescriptorDatabase(channel)
    assert {"ludoforge.v1.Jobs", "ludoforge.v1.Work", "grpc.health.v1.Health"} <= set(database.get_services())

    method = descriptor_pool.DescriptorPool(database).FindServiceByName("ludoforge.v1.Jobs").methods_by_name["Submit"]
    request, response = map(message_factory.GetMessageClass, (method.input_type, method.output_type))
    submit = channel.unary_unary("/ludoforge.v1.Jobs/Submit", request.SerializeToString, response.FromString)
    job = submit(request(job=probe(1, 1, 0), name="from Python"))
    assert [(listed["id"], listed["name"]) for listed in cluster.client("jobs")] == [(job.id, "from Python")]


def test_a_handshake_uses_the_quick_curves_even_when_a_slow_one_is_offered(cluster):
    cluster.coordinator()
    address = tomllib.loads((cluster.folder / "data/access/worker.toml").read_text())["address"]
    handshake = run("openssl", "s_client", "-connect", address, "-alpn", "h2", "-groups", "P-384:X25519", input="")
    assert "Temp Key: X25519" in handshake
    assert "Server public key is 256 bit" in handshake
