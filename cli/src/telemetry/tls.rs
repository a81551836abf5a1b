//! Whom to trust as a collector, and what to show it.

use std::path::Path;
use std::sync::Arc;

use anyhow::{Context, Result, bail, ensure};
use ludoforge_coordinator::read_pem;
use tokio_rustls::TlsConnector;
use tokio_rustls::rustls::client::danger::{
    HandshakeSignatureValid, ServerCertVerified, ServerCertVerifier,
};
use tokio_rustls::rustls::client::{WebPkiServerVerifier, verify_server_name};
use tokio_rustls::rustls::crypto::{self, CryptoProvider};
use tokio_rustls::rustls::pki_types::pem::PemObject;
use tokio_rustls::rustls::pki_types::{CertificateDer, PrivateKeyDer, ServerName, UnixTime};
use tokio_rustls::rustls::server::ParsedCertificate;
use tokio_rustls::rustls::{
    CertificateError, ClientConfig, DigitallySignedStruct, Error, RootCertStore, SignatureScheme,
};

use super::settings::{Protocol, Setting, otlp_setting};

pub(super) fn connector(protocol: Protocol) -> Result<TlsConnector> {
    let builder = ClientConfig::builder_with_provider(provider().into())
        .with_safe_default_protocol_versions()?
        .dangerous()
        .with_custom_certificate_verifier(Arc::new(Verifier::new()?));

    let mut config = match (otlp_setting("CLIENT_CERTIFICATE"), otlp_setting("CLIENT_KEY")) {
        (None, None) => builder.with_no_client_auth(),
        (Some(chain), Some(key)) => builder
            .with_client_auth_cert(read_certificates(&chain)?, read_key(&key)?)
            .with_context(|| format!("{} must be the key of {}", key.name, chain.name))?,
        (Some(alone), None) | (None, Some(alone)) => {
            bail!("{} is set alone; a client needs both a certificate and its key", alone.name)
        }
    };
    config.alpn_protocols = vec![match protocol {
        Protocol::Grpc => b"h2".to_vec(),
        Protocol::Http => b"http/1.1".to_vec(),
    }];
    Ok(Arc::new(config).into())
}

fn read_certificates(Setting { name, value }: &Setting) -> Result<Vec<CertificateDer<'static>>> {
    let text = read_pem(Path::new(value), "CERTIFICATE").context(name.clone())?;
    let certificates = CertificateDer::pem_slice_iter(text.as_bytes()).collect::<Result<_, _>>();
    certificates.with_context(|| format!("{name}: {value} is damaged; copy it again"))
}

fn read_key(Setting { name, value }: &Setting) -> Result<PrivateKeyDer<'static>> {
    let text = read_pem(Path::new(value), "PRIVATE KEY").context(name.clone())?;
    PrivateKeyDer::from_pem_slice(text.as_bytes())
        .with_context(|| format!("{name}: {value} must be whole, and have no passphrase"))
}

/// The usual checks, with one allowance that other OTLP exporters make too.
///
/// `openssl req -x509` marks a self-signed certificate as an authority's, and rustls refuses that
/// from a server. If the user named that very certificate as trusted, we take it.
#[derive(Debug)]
struct Verifier {
    usual: Arc<WebPkiServerVerifier>,
    named: Vec<CertificateDer<'static>>,
}

impl Verifier {
    fn new() -> Result<Self> {
        let mut roots = RootCertStore::empty();
        let mut named = Vec::new();
        if let Some(file) = otlp_setting("CERTIFICATE") {
            named = read_certificates(&file)?;
            roots.add_parsable_certificates(named.iter().cloned());
            ensure!(!roots.is_empty(), "{}: {} is damaged; copy it again", file.name, file.value);
        } else {
            roots.add_parsable_certificates(rustls_native_certs::load_native_certs().certs);
        }

        // Our image is the binary alone, so it has no authorities but those that are built in.
        if roots.is_empty() {
            roots.extend(webpki_roots::TLS_SERVER_ROOTS.iter().cloned());
        }

        let usual = WebPkiServerVerifier::builder_with_provider(roots.into(), provider().into());
        Ok(Self { usual: usual.build()?, named })
    }
}

impl ServerCertVerifier for Verifier {
    fn verify_server_cert(
        &self,
        certificate: &CertificateDer<'_>,
        intermediates: &[CertificateDer<'_>],
        name: &ServerName<'_>,
        ocsp: &[u8],
        now: UnixTime,
    ) -> Result<ServerCertVerified, Error> {
        match self.usual.verify_server_cert(certificate, intermediates, name, ocsp, now) {
            // The dates are checked before this, and the name is not.
            Err(Error::InvalidCertificate(CertificateError::Other(other)))
                if other.to_string().contains("CaUsedAsEndEntity")
                    && self.named.iter().any(|named| named == certificate) =>
            {
                verify_server_name(&ParsedCertificate::try_from(certificate)?, name)?;
                Ok(ServerCertVerified::assertion())
            }
            verdict => verdict,
        }
    }

    fn verify_tls12_signature(
        &self,
        message: &[u8],
        certificate: &CertificateDer<'_>,
        signature: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, Error> {
        self.usual.verify_tls12_signature(message, certificate, signature)
    }

    fn verify_tls13_signature(
        &self,
        message: &[u8],
        certificate: &CertificateDer<'_>,
        signature: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, Error> {
        self.usual.verify_tls13_signature(message, certificate, signature)
    }

    fn supported_verify_schemes(&self) -> Vec<SignatureScheme> {
        self.usual.supported_verify_schemes()
    }
}

#[allow(deprecated, reason = "gRPC uses ring too, and the other providers need more build tools")]
fn provider() -> CryptoProvider {
    crypto::ring::default_provider()
}
