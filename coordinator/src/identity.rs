//! The coordinator's certificate and tokens, and the access files that hand them out.

use std::fs;
use std::net::SocketAddr;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, SystemTime};

use ludoforge_kind::input::InputError;
use ludoforge_platform::private;
use ludoforge_proto::Access;
use ludoforge_proto::v1::Role;
use parking_lot::{Mutex, RwLock};
use rcgen::{CertificateParams, KeyPair, PKCS_ECDSA_P256_SHA256};
use subtle::ConstantTimeEq;
use tonic::transport::server::ServerTlsConfig;

use crate::access_files::access_file;
use crate::certificate::{self, Checked};
use crate::store::Store;
use crate::{Config, Error};

/// The name in the certificate that we make. It is no host's, so the coordinator can move.
const OWN_NAME: &str = "ludoforge";

pub(crate) struct Identity {
    store: Arc<Store>,
    data: PathBuf,
    worker_access: Option<PathBuf>,
    /// An access file with no token yet.
    blank: Access,
    /// The chain and its key, as PEM.
    certificate: (String, String),
    host_names: [String; 2],
    tokens: RwLock<Vec<Token>>,
    rotating: Mutex<()>,
}

struct Token {
    role: Role,
    secret: String,
    /// Set once it has been replaced.
    expires: Option<SystemTime>,
}

impl Token {
    fn works(&self) -> bool {
        self.expires.is_none_or(|at| SystemTime::now() < at)
    }
}

impl Identity {
    /// Loads the secrets, making any that are missing.
    pub(crate) fn open(
        config: &Config,
        bound: SocketAddr,
        store: Arc<Store>,
    ) -> Result<Self, Error> {
        config.worker_access.as_deref().map_or(Ok(()), check_replaceable)?;

        let (host, port) = advertised(config.advertise.as_deref(), bound)?;
        let (chain, key, trusted, name) = match &config.certificate {
            Some(own) => {
                let name = own.name.as_deref().unwrap_or(host.trim_matches(['[', ']']));
                let Checked { chain, key, trusted } = certificate::check(own, name)?;
                (chain, key, trusted, name)
            }
            None => {
                let (certificate, key) = own_certificate(&store)?;
                (certificate.clone(), key, certificate, OWN_NAME)
            }
        };
        let mut tokens = Vec::new();
        for role in Role::ALL {
            tokens.extend(load_tokens(&store, role)?);
        }
        Ok(Self {
            blank: Access::new(&format!("{host}:{port}"), name, &trusted, ""),
            certificate: (chain, key),
            host_names: [host.clone(), name.to_owned()],
            data: config.data.clone(),
            worker_access: config.worker_access.clone(),
            tokens: RwLock::new(tokens),
            rotating: Mutex::new(()),
            store,
        })
    }

    pub(crate) fn tls(&self) -> ServerTlsConfig {
        let (chain, key) = self.certificate();
        ServerTlsConfig::new().identity(tonic::transport::Identity::from_pem(chain, key))
    }

    pub(crate) fn certificate(&self) -> &(String, String) {
        &self.certificate
    }

    pub(crate) fn host_names(&self) -> &[String] {
        &self.host_names
    }

    pub(crate) fn access(&self, role: Role) -> Access {
        self.blank.clone().with_token(&self.current_token(role))
    }

    pub(crate) fn access_file(&self, role: Role) -> PathBuf {
        access_file(&self.data, role)
    }

    pub(crate) fn write_access_file(&self, role: Role) -> Result<(), Error> {
        let (own, text) = (self.access_file(role), self.access(role).to_toml());
        let copy = self.worker_access.iter().filter(|_| role == Role::Worker);
        copy.chain([&own]).try_for_each(|path| {
            private::replace(path, &text).map_err(|cause| Error::writing(path, cause))
        })
    }

    /// The role that a token opens now. The comparison takes the same time however much matches.
    pub(crate) fn role_of(&self, secret: &[u8]) -> Option<Role> {
        let tokens = self.tokens.read();
        let token = tokens.iter().find(|token| token.secret.as_bytes().ct_eq(secret).into())?;
        token.works().then_some(token.role)
    }

    pub(crate) fn working_tokens(&self) -> Vec<(Role, String)> {
        let tokens = self.tokens.read();
        tokens.iter().filter(|it| it.works()).map(|it| (it.role, it.secret.clone())).collect()
    }

    /// Replaces a role's token. The one that it had works for `grace`; any older one stops now.
    pub(crate) fn rotate(&self, role: Role, grace: Duration) -> Result<Access, Error> {
        let _rotating = self.rotating.lock();
        let expires = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default() + grace;
        let former = format!("{} {}", self.current_token(role), expires.as_secs());
        let names = secret_names(role);
        self.store.set_secrets(&[(&names[0], &new_token()), (&names[1], &former)])?;
        let fresh = load_tokens(&self.store, role)?;
        let mut tokens = self.tokens.write();
        tokens.retain(|token| token.role != role);
        tokens.extend(fresh);
        drop(tokens);
        self.write_access_file(role).map(|()| self.access(role))
    }

    fn current_token(&self, role: Role) -> String {
        let tokens = self.tokens.read();
        let current = tokens.iter().find(|token| token.role == role && token.expires.is_none());
        current.map(|token| token.secret.clone()).unwrap_or_default()
    }
}

/// The names of a role's token, and of its former one, which is stored with the second it expires.
fn secret_names(role: Role) -> [String; 2] {
    [format!("{} token", role.name()), format!("former {} token", role.name())]
}

fn load_tokens(store: &Store, role: Role) -> Result<Vec<Token>, Error> {
    let [current, former] = secret_names(role);
    let secret = match store.secret(&current)? {
        Some(secret) => secret,
        None => {
            let secret = new_token();
            store.set_secrets(&[(&current, &secret)])?;
            secret
        }
    };
    let former = store.secret(&former)?.and_then(|stored| {
        let (secret, second) = stored.split_once(' ')?;
        let expires =
            SystemTime::UNIX_EPOCH.checked_add(Duration::from_secs(second.parse().ok()?))?;
        Some(Token { role, secret: secret.to_owned(), expires: Some(expires) })
    });
    Ok(former.into_iter().chain([Token { role, secret, expires: None }]).collect())
}

fn new_token() -> String {
    format!("{:032x}{:032x}", rand::random::<u128>(), rand::random::<u128>())
}

fn own_certificate(store: &Store) -> Result<(String, String), Error> {
    if let Some(pair) = store.secret("certificate")?.zip(store.secret("key")?) {
        return Ok(pair);
    }
    let (certificate, key) = self_signed()?;
    store.set_secrets(&[("certificate", &certificate), ("key", &key)])?;
    Ok((certificate, key))
}

/// A new certificate and its key, as PEM.
pub fn self_signed() -> Result<(String, String), Error> {
    let make = || {
        // With rcgen's default, P-384, a large cluster would take many times as long to join.
        let key = KeyPair::generate_for(&PKCS_ECDSA_P256_SHA256)?;
        let names = [OWN_NAME, "localhost", "127.0.0.1"].map(String::from);
        let certificate = CertificateParams::new(names)?.self_signed(&key)?;
        Ok((certificate.pem(), key.serialize_pem()))
    };
    make().map_err(|cause: rcgen::Error| {
        Error::Network(format!("cannot make a certificate: {cause}"))
    })
}

/// Refuses to put the workers' access file over anything but an older one.
fn check_replaceable(path: &Path) -> Result<(), InputError> {
    let is_free = fs::metadata(path).map_or(true, |file| file.is_file() && file.len() == 0);
    if is_free || Access::read(path).is_ok() {
        return Ok(());
    }
    let problem = "is not an access file; move it away, or give --worker-access another path";
    Err(InputError::new(path.display(), problem))
}

/// The host and port that clients should use.
fn advertised(given: Option<&str>, bound: SocketAddr) -> Result<(String, u16), InputError> {
    let address = match given {
        Some(address) => address.trim().to_owned(),
        None if bound.ip().is_unspecified() => ludoforge_platform::machine::host_name(),
        None => bound.to_string(),
    };
    let parsed = address.parse::<tonic::codegen::http::uri::Authority>().ok();
    let whole =
        parsed.filter(|at| !at.host().is_empty() && (at.port().is_some() || at.host() == address));
    whole
        .map(|at| (at.host().to_owned(), at.port_u16().unwrap_or(bound.port())))
        .ok_or_else(|| InputError::new(format!("--advertise {address}"), "write host or host:port"))
}
