//! What a browser shows to be let in.
//!
//! A link or a cookie holds a *key*: a hash of a role's token. It opens the studio and not gRPC,
//! and it stops working when that token is rotated.

use base64::Engine;
use base64::prelude::BASE64_URL_SAFE_NO_PAD;
use ludoforge_coordinator::LocalHandle;
use ludoforge_proto::v1::Role;
use ring::hmac;
use subtle::ConstantTimeEq;

pub(crate) enum Keys {
    Cluster(LocalHandle),
    /// An operator's token that lasts as long as the process.
    Own(String),
}

impl Keys {
    pub(crate) fn fresh() -> Self {
        Self::Own(format!("{:032x}{:032x}", rand::random::<u128>(), rand::random::<u128>()))
    }

    fn tokens(&self) -> Vec<(Role, String)> {
        match self {
            Self::Cluster(coordinator) => coordinator.tokens(),
            Self::Own(token) => vec![(Role::Operator, token.clone())],
        }
    }

    /// The role that a key or a token opens, and its token. A worker's opens nothing.
    pub(crate) fn open(&self, shown: &str) -> Option<(Role, String)> {
        let is_shown = |secret: &str| bool::from(secret.as_bytes().ct_eq(shown.as_bytes()));
        let mut tokens = self.tokens().into_iter().filter(|(role, _)| *role != Role::Worker);
        tokens.find(|(_, token)| is_shown(token) || is_shown(&key(token)))
    }

    pub(crate) fn key_of(&self, role: Role) -> String {
        let current = self.tokens().into_iter().rfind(|(its, _)| *its == role);
        current.map(|(_, token)| key(&token)).unwrap_or_default()
    }
}

pub(crate) fn key(token: &str) -> String {
    let tag = hmac::sign(&hmac::Key::new(hmac::HMAC_SHA256, token.as_bytes()), b"ludoforge studio");
    BASE64_URL_SAFE_NO_PAD.encode(&tag.as_ref()[..24])
}
