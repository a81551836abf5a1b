//! Where the access files go.

use std::path::{Path, PathBuf};

use ludoforge_proto::v1::Role;

pub(crate) const ACCESS_FOLDER: &str = "access";

/// Where a coordinator with the data folder `data` writes a role's access file.
pub fn access_file(data: &Path, role: Role) -> PathBuf {
    data.join(ACCESS_FOLDER).join(format!("{}.toml", role.name()))
}
