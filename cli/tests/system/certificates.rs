//! A user's own certificate is checked when the program starts, not when a client first fails.

use rcgen::{
    BasicConstraints, CertificateParams, CertifiedIssuer, DnType, ExtendedKeyUsagePurpose, IsCa,
    KeyPair, date_time_ymd,
};

use crate::harness::{Cluster, Sandbox, probe};

type Authority = CertifiedIssuer<'static, KeyPair>;

const FLAGS: &str = "--tls-cert cert.pem --tls-key key.pem";

fn authority(name: &str, issuer: Option<&Authority>) -> Authority {
    let mut params = CertificateParams::default();
    params.is_ca = IsCa::Ca(BasicConstraints::Unconstrained);
    params.distinguished_name.push(DnType::CommonName, name);
    let key = KeyPair::generate().unwrap();
    let made = match issuer {
        Some(issuer) => CertifiedIssuer::signed_by(params, key, issuer),
        None => CertifiedIssuer::self_signed(params, key),
    };
    made.unwrap()
}

/// Writes `cert.pem` and `key.pem`: a sound pair for 127.0.0.1, but for `change`.
fn issue(sandbox: &Sandbox, issuer: Option<&Authority>, change: fn(&mut CertificateParams)) {
    let key = KeyPair::generate().unwrap();
    let mut params = CertificateParams::new(["127.0.0.1".to_owned()]).unwrap();
    change(&mut params);
    let made = issuer.map_or_else(|| params.self_signed(&key), |it| params.signed_by(&key, it));
    sandbox.write("cert.pem", made.unwrap().pem());
    sandbox.write("key.pem", key.serialize_pem());
}

#[track_caller]
fn assert_refused(sandbox: &Sandbox, flags: &str, phrases: &[&str]) {
    let line = format!("coordinator --data data --listen 127.0.0.1:0 {FLAGS} {flags}");
    sandbox.run(&line).fails(2, phrases);
    assert!(!sandbox.path("data/access").exists());
}

fn expire(params: &mut CertificateParams) {
    params.not_after = date_time_ymd(2001, 1, 1);
}

#[test]
fn a_certificate_that_no_client_would_accept_is_refused_with_its_cure() {
    let sandbox = Sandbox::new();
    let refused = |change, phrases: [&str; 2]| {
        issue(&sandbox, None, change);
        assert_refused(&sandbox, "", &["cert.pem", phrases[0], phrases[1]]);
    };
    refused(expire, ["expired", "renew"]);
    refused(|it| it.not_before = date_time_ymd(3000, 1, 1), ["not yet valid", "clock"]);
    refused(|it| it.is_ca = IsCa::Ca(BasicConstraints::Unconstrained), ["CA:TRUE", "CA:FALSE"]);
    refused(|it| it.subject_alt_names.clear(), ["subjectAltName", "127.0.0.1"]);
    refused(
        |it| *it = CertificateParams::new(["elsewhere.test".to_owned()]).unwrap(),
        ["only for elsewhere.test;", "--tls-name"],
    );
    refused(
        |it| it.extended_key_usages = vec![ExtendedKeyUsagePurpose::ClientAuth],
        ["not for servers", "serverAuth"],
    );
}

#[test]
fn damaged_files_and_a_wrong_key_are_named() {
    let sandbox = Sandbox::new();
    issue(&sandbox, None, |_| {});
    let certificate = sandbox.read("cert.pem");
    let key = sandbox.read("key.pem");
    assert_refused(&sandbox, "--tls-name lab:7420", &["--tls-name", "no port"]);

    for (file, text, phrase) in [
        ("key.pem", KeyPair::generate().unwrap().serialize_pem(), "is not the key of"),
        ("key.pem", key.replace("PRIVATE", "ENCRYPTED PRIVATE"), "passphrase"),
        ("key.pem", key[..80].to_owned(), "damaged"),
        ("cert.pem", certificate[..200].to_owned(), "damaged"),
        ("cert.pem", key.replace("PRIVATE KEY", "CERTIFICATE"), "clients refuse"),
    ] {
        sandbox.write("cert.pem", &certificate);
        sandbox.write("key.pem", &key);
        sandbox.write(file, text);
        assert_refused(&sandbox, "", &[file, phrase]);
    }
}

#[test]
fn a_chain_must_lead_to_its_authority_and_a_key_beside_it_stays_secret() {
    let root = authority("root", None);
    let intermediate = authority("intermediate", Some(&root));
    let mut cluster = Cluster { coordinator: None, sandbox: Sandbox::new() };
    let sandbox = &cluster.sandbox;
    sandbox.write("root.pem", root.pem());
    sandbox.write("impostor.pem", authority("root", None).pem());
    issue(sandbox, Some(&intermediate), |_| {});
    let own = sandbox.read("cert.pem");

    assert_refused(sandbox, "", &["not in this file", "--tls-ca"]);
    assert_refused(sandbox, "--tls-ca root.pem", &["root.pem", "intermediate"]);
    sandbox.write("cert.pem", intermediate.pem() + &own);
    assert_refused(sandbox, "--tls-ca root.pem", &["server's certificate first"]);
    sandbox.write("cert.pem", sandbox.read("key.pem") + &own + &intermediate.pem());
    assert_refused(sandbox, "--tls-ca impostor.pem", &["impostor.pem", "does not lead"]);

    for flags in ["--tls-ca root.pem", ""] {
        cluster.restart(&format!("{FLAGS} {flags}"));
        cluster.client("jobs").ok();
        assert!(!cluster.sandbox.read("data/access/player.toml").contains("PRIVATE"));
    }
}

#[test]
fn a_certificate_that_is_about_to_expire_gets_a_warning() {
    let mut cluster = Cluster { coordinator: None, sandbox: Sandbox::new() };
    issue(&cluster.sandbox, None, |params| {
        let tomorrow = std::time::SystemTime::now() + std::time::Duration::from_secs(24 * 60 * 60);
        params.not_after = tomorrow.into();
    });
    cluster.restart(FLAGS);
    assert!(cluster.coordinator().log().contains("cert.pem expires within 14 days"));
    cluster.client("jobs").ok();
}

#[test]
fn the_studio_alone_warns_of_an_expired_certificate() {
    let sandbox = Sandbox::new();
    sandbox.write("job.toml", probe(1, 1, 0));
    sandbox.run("run job.toml --out out").ok();
    issue(&sandbox, None, expire);

    let studio = sandbox.start(&format!("studio out --web 0 {FLAGS}"));
    studio.await_log("Open this link");
    assert!(studio.log().contains("browsers will refuse cert.pem: it expired"), "{}", studio.log());
}
