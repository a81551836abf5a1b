"""An independent OTLP receiver, for gRPC and for HTTP."""

import contextlib
import gzip
import ssl
import threading
from concurrent.futures import ThreadPoolExecutor
from http.server import BaseHTTPRequestHandler, HTTPServer
from types import SimpleNamespace

import grpc
from opentelemetry.proto.collector.trace.v1 import trace_service_pb2, trace_service_pb2_grpc

from harness import run


def attributes(pairs):
    return {pair.key: str(getattr(pair.value, pair.value.WhichOneof("value"))) for pair in pairs}


class Receiver(trace_service_pb2_grpc.TraceServiceServicer):
    def __init__(self):
        self.spans = []
        self.raw = b""
        self.env = {}
        self.headers = {}
        # Over HTTP: the paths that were posted to, and statuses to answer with before any success.
        self.paths = set()
        self.refusals = []

    def Export(self, request, context):
        self.headers |= dict(context.invocation_metadata()) if context else {}
        self.raw += request.SerializeToString()
        for group in request.resource_spans:
            service = attributes(group.resource.attributes)["service.name"]
            self.spans += [
                SimpleNamespace(service=service, name=span.name, raw=span, fields=attributes(span.attributes))
                for scope in group.scope_spans
                for span in scope.spans
            ]
        return trace_service_pb2.ExportTraceServiceResponse()

    def named(self, name):
        return [span for span in self.spans if span.name == name]


def self_signed(folder, name, address="127.0.0.1"):
    """The paths of a certificate and its key, as `openssl req -x509` makes them: marked as an authority's."""
    certificate, key = folder / f"{name}.pem", folder / f"{name}.key"
    subject = ["-subj", f"/CN={name}", "-addext", f"subjectAltName=IP:{address}"]
    run("openssl", "req", "-x509", "-newkey", "rsa:2048", "-nodes", *subject, "-keyout", key, "-out", certificate)
    return certificate, key


def issued(folder, name, authority):
    certificate, key = folder / f"{name}.pem", folder / f"{name}.key"
    subject = ["-subj", f"/CN={name}", "-addext", "subjectAltName=IP:127.0.0.1", "-addext", "basicConstraints=CA:FALSE"]
    files = ["-CA", authority[0], "-CAkey", authority[1], "-keyout", key, "-out", certificate]
    run("openssl", "req", "-x509", "-newkey", "rsa:2048", "-nodes", *subject, *files)
    return certificate, key


@contextlib.contextmanager
def serve_grpc(receiver, identity=None, client_authority=None):
    """Yields the port, on loopback. `identity` is a certificate and its key."""
    server = grpc.server(ThreadPoolExecutor(1))
    trace_service_pb2_grpc.add_TraceServiceServicer_to_server(receiver, server)
    if identity:
        pair = (identity[1].read_bytes(), identity[0].read_bytes())
        roots = client_authority and client_authority.read_bytes()
        port = server.add_secure_port("127.0.0.1:0", grpc.ssl_server_credentials([pair], roots, bool(roots)))
    else:
        port = server.add_insecure_port("127.0.0.1:0")

    server.start()
    try:
        yield port
    finally:
        server.stop(0)


@contextlib.contextmanager
def serve_http(receiver, identity=None, client_authority=None):
    """As `serve_grpc`."""

    class Handler(BaseHTTPRequestHandler):
        def do_POST(self):
            body = self.rfile.read(int(self.headers["Content-Length"]))
            status = receiver.refusals.pop() if receiver.refusals else 200
            if status == 200 and self.headers["Content-Type"] == "application/x-protobuf":
                body = gzip.decompress(body) if self.headers["Content-Encoding"] == "gzip" else body
                receiver.paths.add(self.path)
                receiver.headers |= {name.lower(): value for name, value in self.headers.items()}
                receiver.Export(trace_service_pb2.ExportTraceServiceRequest.FromString(body), None)
            self.send_response(status)
            self.end_headers()

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        if identity:
            context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
            context.load_cert_chain(*identity)
            if client_authority:
                context.verify_mode = ssl.CERT_REQUIRED
                context.load_verify_locations(client_authority)
            server.socket = context.wrap_socket(server.socket, server_side=True)

        threading.Thread(target=server.serve_forever, args=[0.05]).start()
        try:
            yield server.server_port
        finally:
            server.shutdown()


SERVERS = {"grpc": serve_grpc, "http/protobuf": serve_http}
