//! An access file: where the coordinator is, how to recognise it, and a token for one role.

use std::error::Error;
use std::path::Path;
use std::time::Duration;

use ludoforge_kind::input::{Document, InputError, Invalid, known_format};
use serde::{Deserialize, Serialize};
use tonic::codegen::BoxFuture;
use tonic::metadata::AsciiMetadataValue;
use tonic::service::Interceptor;
use tonic::service::interceptor::InterceptedService;
use tonic::transport::{Certificate, Channel, ClientTlsConfig, Endpoint};
use tonic::{Request, Status};

use crate::{FULL_BATCH_BYTES, SILENCE};

const FORMAT: u32 = 1;
const CONNECT_TIMEOUT: Duration = Duration::from_secs(5);

/// A TLS channel that sends its token with every call. Give it to any generated client.
pub type Connection = InterceptedService<Channel, Bearer>;

/// The contents of an access file. It has no `Debug`, so that its token cannot reach a log.
#[derive(Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Access {
    format: u32,
    address: String,
    server_name: String,
    token: String,
    certificate: String,
}

impl Access {
    /// `address` is `host:port`. `certificate` is the PEM to trust, issued for `server_name`.
    pub fn new(address: &str, server_name: &str, certificate: &str, token: &str) -> Self {
        Self {
            format: FORMAT,
            address: address.into(),
            server_name: server_name.into(),
            token: token.into(),
            certificate: certificate.into(),
        }
    }

    /// Reads and checks an access file.
    pub fn read(path: &Path) -> Result<Self, InputError> {
        let document = Document::read(path)?;
        let access: Self = document.deserialize()?;
        known_format(access.format, FORMAT)
            .and_then(|()| access.endpoint().and(access.bearer()))
            .map_err(|invalid| document.locate(invalid))?;
        Ok(access)
    }

    /// The text of the file.
    pub fn to_toml(&self) -> String {
        let fields = toml::to_string(self).expect("strings and a number are valid TOML");
        format!("# Opens a Ludoforge coordinator. Keep it as secret as a password.\n{fields}")
    }

    /// The coordinator's `host:port`.
    pub fn address(&self) -> &str {
        &self.address
    }

    /// The same access, by way of another `host:port` if one is given.
    pub fn at(self, address: Option<&str>) -> Result<Self, InputError> {
        let Some(address) = address else { return Ok(self) };
        let moved = Self { address: address.into(), ..self };
        moved.endpoint().map_err(|bad| InputError::new(format!("--address {address}"), bad))?;
        Ok(moved)
    }

    /// The same coordinator, with another token.
    #[must_use]
    pub fn with_token(self, token: &str) -> Self {
        Self { token: token.into(), ..self }
    }

    /// Looks the address up afresh, and connects.
    pub async fn connect(&self) -> Result<Connection, Status> {
        let invalid = |invalid: Invalid| Status::invalid_argument(invalid.to_string());
        let bearer = self.bearer().map_err(invalid)?;
        let channel = open_channel(self.endpoint().map_err(invalid)?).await.map_err(|error| {
            let cause = root_cause(&error);
            let cure = if cause.contains("certificate") {
                "Copy its access file again, or check that this is the right coordinator"
            } else {
                "Check that it is running, and that it listens on and advertises an address that \
                 this machine can reach"
            };
            let address = &self.address;
            Status::unavailable(format!(
                "cannot reach the coordinator at {address}: {cause}. {cure}"
            ))
        })?;
        Ok(InterceptedService::new(channel, bearer))
    }

    fn endpoint(&self) -> Result<Endpoint, Invalid> {
        let endpoint = Endpoint::from_shared(format!("https://{}", self.address.trim()))
            .ok()
            .filter(|endpoint| endpoint.uri().port().is_some())
            .ok_or_else(|| Invalid::new("address", "write it as host:port"))?;
        if !self.certificate.contains("-----END CERTIFICATE-----") {
            return Err(Invalid::new("certificate", "is not whole; copy the access file again"));
        }
        let name = self.server_name.trim();
        if name.is_empty() || !name.chars().all(|c| c.is_ascii_alphanumeric() || "-_.:".contains(c))
        {
            return Err(Invalid::new(
                "server_name",
                "is not a host's name; copy the access file again",
            ));
        }
        let tls = ClientTlsConfig::new()
            .ca_certificate(Certificate::from_pem(&self.certificate))
            .domain_name(name)
            .timeout(CONNECT_TIMEOUT);
        let endpoint = endpoint
            .connect_timeout(CONNECT_TIMEOUT)
            // Each frame is a write and a wake-up, and by default holds only 16 KiB.
            .max_frame_size(FULL_BATCH_BYTES as u32)
            .http2_keep_alive_interval(SILENCE)
            .keep_alive_timeout(SILENCE);
        endpoint.tls_config(tls).map_err(|error| {
            let cause = root_cause(&error);
            Invalid::new("certificate", format!("{cause}; copy the access file again"))
        })
    }

    fn bearer(&self) -> Result<Bearer, Invalid> {
        let mut header = AsciiMetadataValue::try_from(format!("Bearer {}", self.token.trim()))
            .map_err(|_| Invalid::new("token", "is damaged; copy the access file again"))?;
        header.set_sensitive(true);
        Ok(Bearer(header))
    }
}

/// Boxed so that the whole of HTTP/2 is compiled once, here, and not in each crate that connects.
fn open_channel(endpoint: Endpoint) -> BoxFuture<Channel, tonic::transport::Error> {
    Box::pin(async move { endpoint.connect().await })
}

/// Adds a token to each call.
#[derive(Clone)]
pub struct Bearer(AsciiMetadataValue);

impl Interceptor for Bearer {
    fn call(&mut self, mut request: Request<()>) -> Result<Request<()>, Status> {
        request.metadata_mut().insert("authorization", self.0.clone());
        Ok(request)
    }
}

fn root_cause(error: &(dyn Error + 'static)) -> String {
    error.source().map_or_else(|| error.to_string(), root_cause)
}

/// A status as a sentence for people.
pub fn describe(status: &Status) -> String {
    match status.source() {
        Some(cause) => format!("lost the connection to the coordinator: {}", root_cause(cause)),
        None => status.message().to_owned(),
    }
}
