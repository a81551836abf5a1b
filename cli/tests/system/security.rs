//! TLS, tokens and roles.

use ludoforge_proto::v1::ListJobsRequest;
use ludoforge_proto::v1::jobs_client::JobsClient;
use ludoforge_proto::{Access, DESCRIPTORS};
use prost::Message;
use rcgen::{BasicConstraints, CertificateParams, CertifiedIssuer, IsCa, KeyPair};
use tonic::client::Grpc;
use tonic::transport::Endpoint;
use tonic::{Code, Request};
use tonic_prost::ProstCodec;

use crate::harness::{Cluster, Process, block_on, eventually, probe};

const ROLES: [&str; 3] = ["operator", "worker", "player"];

fn token(cluster: &Cluster, role: &str) -> String {
    let file = cluster.sandbox.read(&format!("data/access/{role}.toml"));
    file.split("token = \"").nth(1).unwrap().split('"').next().unwrap().to_owned()
}

/// Calls a method with an empty request, and returns the status that it gets first.
fn call(access: &Access, path: &str) -> Code {
    block_on(async {
        let mut grpc = Grpc::new(access.connect().await.unwrap());
        grpc.ready().await.unwrap();
        let codec = ProstCodec::<(), ()>::default();
        let response = grpc.server_streaming(Request::new(()), path.parse().unwrap(), codec).await;
        response.map_or_else(|status| status.code(), |_| Code::Ok)
    })
}

#[test]
fn every_method_is_open_to_its_roles_alone() {
    let cluster = Cluster::start();
    let files = prost_types::FileDescriptorSet::decode(DESCRIPTORS).unwrap().file;
    let mut methods = vec![
        ("/grpc.health.v1.Health/Check".to_owned(), &ROLES[..]),
        ("/grpc.reflection.v1.ServerReflection/ServerReflectionInfo".to_owned(), &ROLES),
        ("/grpc.reflection.v1alpha.ServerReflection/ServerReflectionInfo".to_owned(), &ROLES),
    ];
    for service in files.iter().flat_map(|file| &file.service) {
        let allowed: &[&str] = match service.name() {
            "Jobs" | "Bundles" | "Maps" | "Cluster" | "Diagnostics" => &["operator"],
            for_designers if for_designers.ends_with("Design") => &["operator"],
            "Work" => &["operator", "worker"],
            _live_content => &["operator", "player"],
        };
        let path = |method| format!("/ludoforge.v1.{}/{method}", service.name());
        methods.extend(service.method.iter().map(|method| (path(method.name()), allowed)));
    }
    assert!(methods.len() >= 15);

    for (path, allowed) in methods {
        for role in ROLES {
            let code = call(&cluster.access(role), &path);
            assert_eq!(
                code == Code::PermissionDenied,
                !allowed.contains(&role),
                "{role} {path} {code}"
            );
            assert!(!matches!(code, Code::Unauthenticated | Code::Unimplemented), "{role} {path}");
        }
        for wrong in ["", "0123", &token(&cluster, "operator")[1..]] {
            assert_eq!(
                call(&cluster.access("operator").with_token(wrong), &path),
                Code::Unauthenticated
            );
        }
    }
}

#[test]
fn neither_plain_text_nor_another_clusters_file_gets_in() {
    let (cluster, other) = (Cluster::start(), Cluster::start());
    let address = cluster.access("operator").address().to_owned();
    let plain = block_on(async {
        let channel = Endpoint::from_shared(format!("http://{address}")).unwrap().connect_lazy();
        let mut request = Request::new(ListJobsRequest {});
        let bearer = format!("Bearer {}", token(&cluster, "operator"));
        request.metadata_mut().insert("authorization", bearer.parse().unwrap());
        JobsClient::new(channel).list(request).await
    });
    assert!(plain.is_err());
    other
        .client(&format!("jobs --address {address}"))
        .fails(1, &["certificate", "Copy its access file"]);
    cluster.sandbox.run("worker --access data/access/player.toml").fails(1, &["use worker.toml"]);
}

#[test]
fn secrets_are_private_and_never_logged() {
    let mut cluster = Cluster::start();
    let verbose = |cluster: &Cluster, line| {
        let mut command = cluster.sandbox.command(line);
        command.env("RUST_LOG", "trace");
        command
    };
    cluster.restart_as(verbose(&cluster, "coordinator --data data --listen 127.0.0.1:0"));
    let worker = Process::start(verbose(&cluster, "worker --access data/access/worker.toml"));
    cluster.results(&cluster.submit(&probe(2, 1, 0)));
    let refused =
        Process::start(verbose(&cluster, "jobs --access data/access/player.toml")).finish();
    let logs = cluster.coordinator().log() + &worker.log() + &refused.stderr;
    assert!(logs.contains("TRACE"));

    for role in ROLES {
        assert!(!logs.contains(&token(&cluster, role)));
    }
    #[cfg(unix)]
    for file in [
        "access/operator.toml",
        "access/worker.toml",
        "access/player.toml",
        "store.sqlite",
        "store.sqlite-wal",
    ] {
        use std::os::unix::fs::PermissionsExt;

        let mode =
            cluster.sandbox.path(&format!("data/{file}")).metadata().unwrap().permissions().mode();
        assert_eq!(mode & 0o777, 0o600, "{file}");
    }
}

#[test]
fn a_rotated_token_stops_working_and_workers_pick_up_the_new_file() {
    let mut cluster = Cluster::start();
    cluster.sandbox.write("stale.toml", cluster.sandbox.read("data/access/worker.toml"));
    let stale = cluster.sandbox.start("worker --access stale.toml --name stale");
    stale.await_log("joined");
    let _current = cluster.worker("--name current");

    cluster.client("rotate-token worker").ok();
    stale.await_log("does not know this token");
    eventually("only the worker with the new file is back", || {
        let workers = cluster.list("workers");
        (workers.len() == 1 && workers[0]["name"] == "current" && workers[0]["id"] == 3)
            .then_some(())
    });

    let old = token(&cluster, "operator");
    cluster.client("rotate-token operator --grace 3600").ok();
    cluster.restart("");
    assert_ne!(token(&cluster, "operator"), old);
    let with_old = cluster.access("operator").with_token(&old);
    assert_eq!(call(&with_old, "/ludoforge.v1.Jobs/List"), Code::Ok);
    cluster.client("rotate-token operator").ok();
    assert_eq!(call(&with_old, "/ludoforge.v1.Jobs/List"), Code::Unauthenticated);
}

#[test]
fn users_can_bring_a_certificate_and_advertise_another_address() {
    let mut authority = CertificateParams::default();
    authority.is_ca = IsCa::Ca(BasicConstraints::Unconstrained);
    authority.distinguished_name.push(rcgen::DnType::CommonName, "test authority");
    let authority = CertifiedIssuer::self_signed(authority, KeyPair::generate().unwrap()).unwrap();
    let key = KeyPair::generate().unwrap();
    let names = CertificateParams::new(["localhost".to_owned()]).unwrap();
    let mut cluster = Cluster::start();
    cluster.sandbox.write("ca.pem", authority.pem());
    cluster.sandbox.write("cert.pem", names.signed_by(&key, &authority).unwrap().pem());
    cluster.sandbox.write("key.pem", key.serialize_pem());

    cluster.restart("--tls-cert cert.pem --tls-key key.pem --tls-ca ca.pem --advertise localhost");
    assert!(cluster.access("worker").address().starts_with("localhost:"));
    let handed_out = cluster.sandbox.read("data/access/worker.toml");
    assert!(authority.pem().lines().all(|line| handed_out.contains(line)));
    let _worker = cluster.worker("");
    cluster.results(&cluster.submit(&probe(2, 1, 0)));

    cluster.sandbox.write("other.pem", KeyPair::generate().unwrap().serialize_pem());
    let start = |key| {
        cluster.sandbox.run(&format!(
            "coordinator --data d --listen 127.0.0.1:0 --tls-cert cert.pem --tls-key {key}"
        ))
    };
    start("other.pem").fails(2, &["--tls-cert", "its own key"]);
    start("ca.pem").fails(2, &["ca.pem", "no PRIVATE KEY"]);
}
