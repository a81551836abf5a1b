//! Checks a user's certificate at start, as every client later will.

use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use ludoforge_kind::input::{InputError, read_text};
use tokio_rustls::rustls::client::WebPkiServerVerifier;
use tokio_rustls::rustls::client::danger::ServerCertVerifier;
use tokio_rustls::rustls::crypto::{self, CryptoProvider};
use tokio_rustls::rustls::pki_types::pem::PemObject;
use tokio_rustls::rustls::pki_types::{CertificateDer, PrivateKeyDer, ServerName, UnixTime};
use tokio_rustls::rustls::sign::CertifiedKey;
use tokio_rustls::rustls::{CertificateError, Error as TlsError, RootCertStore};

use crate::OwnCertificate;

const DAY: u64 = 24 * 60 * 60;
/// A certificate that expires within this many days gets a warning.
const WARNING_DAYS: u64 = 14;
const BEGIN: &str = "-----BEGIN CERTIFICATE-----";
const END: &str = "-----END CERTIFICATE-----";

/// A certificate that clients will accept, as PEM.
pub(crate) struct Checked {
    pub(crate) chain: String,
    pub(crate) key: String,
    /// What the access files tell clients to trust.
    pub(crate) trusted: String,
}

/// Refuses a certificate with which no client could connect to `name`.
pub(crate) fn check(own: &OwnCertificate, name: &str) -> Result<Checked, InputError> {
    let chain = Certificates::read(&own.chain)?;
    let key = read_key(&own.key, &chain)?;
    let trusted = Certificates::read(own.authority.as_ref().unwrap_or(&own.chain))?;
    let server_name = ServerName::try_from(name).map_err(|_| {
        InputError::new(
            format!("--tls-name {name}"),
            "write a host's name or address, with no port",
        )
    })?;

    let verifier = trusted.verifier()?;
    let now = UnixTime::now();
    chain.verify(&verifier, &server_name, now).map_err(|error| {
        let problem = explain(&error, name, own.authority.as_deref());
        InputError::new(own.chain.display(), problem)
    })?;

    let soon = UnixTime::since_unix_epoch(Duration::from_secs(now.as_secs() + WARNING_DAYS * DAY));
    if chain.verify(&verifier, &server_name, soon).is_err() {
        tracing::warn!(
            "{} expires within {WARNING_DAYS} days, and no client can connect after that; renew it \
             and start again",
            own.chain.display()
        );
    }
    Ok(Checked { chain: chain.pem, key, trusted: trusted.pem })
}

/// A chain and its key, as PEM. A browser has its own authorities and lets its user overrule it,
/// so only a wrong key is an error, and wrong dates get a warning.
pub fn read_for_browsers(chain: &Path, key: &Path) -> Result<(String, String), InputError> {
    let chain = Certificates::read(chain)?;
    let key = read_key(key, &chain)?;

    // The dates are checked first, so the name does not matter.
    let any_name = ServerName::from(std::net::Ipv4Addr::LOCALHOST);
    let verdict = chain.verifier().map(|it| chain.verify(&it, &any_name, UnixTime::now()));
    if let Ok(Err(TlsError::InvalidCertificate(error))) = verdict
        && let Some(problem) = wrong_dates(&error)
    {
        tracing::warn!("browsers will refuse {}: it {problem}", chain.path.display());
    }
    Ok((chain.pem, key))
}

/// The text of a PEM file that has a block with this label.
pub fn read_pem(path: &Path, label: &str) -> Result<String, InputError> {
    let text = read_text(path)?;
    if text.contains(&format!("{label}-----")) {
        return Ok(text);
    }
    Err(InputError::new(path.display(), format!("has no {label} block; give a PEM file that has")))
}

/// The one or more certificates of a PEM file.
struct Certificates<'a> {
    path: &'a Path,
    /// Those alone. The file may hold a private key too, which must not reach the access files.
    pem: String,
    der: Vec<CertificateDer<'static>>,
}

impl<'a> Certificates<'a> {
    fn read(path: &'a Path) -> Result<Self, InputError> {
        let text = read_pem(path, "CERTIFICATE")?;
        let bodies = text.split(BEGIN).skip(1).map(|rest| rest.split(END).next().unwrap_or(rest));
        let pem: String = bodies.map(|body| format!("{BEGIN}{body}{END}\n")).collect();

        match CertificateDer::pem_slice_iter(pem.as_bytes()).collect::<Result<Vec<_>, _>>() {
            Ok(der) if !der.is_empty() && text.matches(END).count() == der.len() => {
                Ok(Self { path, pem, der })
            }
            _ => Err(InputError::new(
                path.display(),
                "has a damaged CERTIFICATE block; copy it again",
            )),
        }
    }

    /// The verifier of a client that trusts these.
    fn verifier(&self) -> Result<Arc<WebPkiServerVerifier>, InputError> {
        let mut roots = RootCertStore::empty();
        roots.add_parsable_certificates(self.der.iter().cloned());
        WebPkiServerVerifier::builder_with_provider(roots.into(), provider().into())
            .build()
            .map_err(|_| {
                InputError::new(self.path.display(), "has no sound certificate; copy it again")
            })
    }

    fn verify(
        &self,
        verifier: &WebPkiServerVerifier,
        name: &ServerName,
        at: UnixTime,
    ) -> Result<(), TlsError> {
        verifier.verify_server_cert(&self.der[0], &self.der[1..], name, &[], at).map(drop)
    }
}

/// The text of the private key of the first certificate in `chain`.
fn read_key(path: &Path, chain: &Certificates) -> Result<String, InputError> {
    let text = read_pem(path, "PRIVATE KEY")?;
    let refuse = |problem: &str| InputError::new(path.display(), problem);
    if text.contains("ENCRYPTED PRIVATE KEY") || text.contains("4,ENCRYPTED") {
        return Err(refuse("has a passphrase; write it without one, with `openssl pkey`"));
    }

    let key = PrivateKeyDer::from_pem_slice(text.as_bytes())
        .map_err(|_| refuse("has a damaged PRIVATE KEY block; copy it again"))?;
    match CertifiedKey::from_der(chain.der.clone(), key, &provider()) {
        Ok(_) => Ok(text),
        Err(TlsError::InconsistentKeys(_)) => Err(refuse(&format!(
            "is not the key of the first certificate in {}; give --tls-cert the server's \
             certificate first, and --tls-key its own key",
            chain.path.display()
        ))),
        Err(TlsError::InvalidCertificate(error)) => {
            Err(InputError::new(chain.path.display(), unusable(&error)))
        }
        Err(_) => Err(refuse(
            "is a sort of key that is not supported; use RSA of 2048 to 4096 bits, P-256, P-384 \
             or Ed25519",
        )),
    }
}

/// What is wrong with the chain, and the cure.
fn explain(error: &TlsError, name: &str, authority: Option<&Path>) -> String {
    let TlsError::InvalidCertificate(error) = error else { return unusable(error) };
    if let Some(problem) = wrong_dates(error) {
        return problem;
    }

    match (error, authority) {
        (CertificateError::NotValidForNameContext { presented, .. }, _) if presented.is_empty() => {
            format!(
                "has no subjectAltName, and clients ignore its CN; add one for the name `{name}`"
            )
        }
        (CertificateError::NotValidForNameContext { presented, .. }, _) => format!(
            "is not valid for the name `{name}`, only for {}; give one of those to --advertise or \
             --tls-name",
            presented.iter().map(|it| bare_name(it)).collect::<Vec<_>>().join(", ")
        ),
        (CertificateError::UnknownIssuer | CertificateError::BadSignature, Some(authority)) => {
            format!(
                "does not lead to an authority in {}; give --tls-ca the one that issued it, and put \
                 any intermediate certificates after the server's own",
                authority.display()
            )
        }
        (CertificateError::UnknownIssuer, None) => {
            "was issued by an authority that is not in this \
             file; give its certificate to --tls-ca, or add it after the server's own"
                .to_owned()
        }
        (CertificateError::InvalidPurposeContext { .. }, _) => {
            "is not for servers; make one whose extendedKeyUsage has serverAuth".to_owned()
        }
        // Rustls has no variant of its own for this one.
        (CertificateError::Other(other), _) if other.to_string().contains("CaUsedAsEndEntity") => {
            "is an authority's certificate (CA:TRUE), which clients refuse from a server; with \
             `openssl req -x509`, add `-addext basicConstraints=critical,CA:FALSE`"
                .to_owned()
        }
        _ => unusable(error),
    }
}

/// Rustls gives a certificate's names as `DnsName("lab.test")` or `IpAddress(10.0.0.1)`.
fn bare_name(presented: &str) -> &str {
    presented.split_once('(').map_or(presented, |(_, name)| name.trim_matches(['"', ')']))
}

fn wrong_dates(error: &CertificateError) -> Option<String> {
    let days = |from: &UnixTime, to: &UnixTime| match to.as_secs().abs_diff(from.as_secs()) / DAY {
        0 => "less than a day".to_owned(),
        1 => "a day".to_owned(),
        days => format!("{days} days"),
    };
    let problem = match error {
        CertificateError::ExpiredContext { time, not_after } => {
            format!("expired {} ago; renew it", days(not_after, time))
        }
        CertificateError::NotValidYetContext { time, not_before } => {
            format!("is not yet valid; wait {}", days(time, not_before))
        }
        CertificateError::Expired => "expired before it began; renew it".to_owned(),
        _ => return None,
    };
    Some(format!("{problem}, or correct this machine's clock"))
}

fn unusable(cause: &dyn std::fmt::Display) -> String {
    format!(
        "is a certificate that clients refuse ({cause}); make one of X.509 version 3, with a \
         subjectAltName, signed with SHA-256 or better"
    )
}

#[allow(deprecated, reason = "gRPC uses ring too, and the other providers need more build tools")]
fn provider() -> CryptoProvider {
    crypto::ring::default_provider()
}
