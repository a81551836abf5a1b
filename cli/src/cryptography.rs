//! The key exchanges that the cluster's TLS connections use.

use tokio_rustls::rustls::crypto::CryptoProvider;
use tokio_rustls::rustls::crypto::ring::{self, kx_group};

/// Keeps to the two that TLS 1.3 asks of everyone. If both sides have P-384, rustls picks that,
/// and it is so slow that thousands of workers time out while joining.
#[allow(deprecated, reason = "gRPC uses ring too, and the other providers need more build tools")]
pub(crate) fn install() {
    let kx_groups = vec![kx_group::X25519, kx_group::SECP256R1];
    // This fails only if a program that is built on ours has made its own choice.
    let _ = CryptoProvider { kx_groups, ..ring::default_provider() }.install_default();
}
