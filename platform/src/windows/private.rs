//! Privacy by an access list that names this user and the system, and inherits nothing.

use std::fs::{File, Metadata};
use std::io::{self, ErrorKind};
use std::path::Path;
use std::ptr;

use windows_permissions::utilities::current_process_sid;
use windows_permissions::{LocalBox, SecurityDescriptor};
use winsafe::co::{DISPOSITION, FILE_ATTRIBUTE, GENERIC, SE};
use winsafe::{CreateDirectory, HFILE, SECURITY_ATTRIBUTES, SECURITY_DESCRIPTOR, SysResult};

use super::machine::io_error;

/// In the language of access lists: an entry passes to the files and the folders within.
const INHERITED: &str = "OICI";

pub(crate) fn create_new_folder(path: &Path) -> io::Result<()> {
    create(path, INHERITED, |name, private| CreateDirectory(name, Some(private)))
}

pub(crate) fn open(path: &Path) -> io::Result<File> {
    let created = create(path, "", |name, private| {
        let (new, plain) = (DISPOSITION::CREATE_NEW, FILE_ATTRIBUTE::NORMAL);
        HFILE::CreateFile(name, GENERIC::WRITE, None, Some(private), new, plain, None, None, None)
            .map(drop)
    });
    match created {
        Err(cause) if cause.kind() != ErrorKind::AlreadyExists => Err(cause),
        _ => File::options().write(true).open(path),
    }
}

/// Its access list keeps us out of anyone else's.
pub(crate) fn is_ours(_: &Metadata) -> bool {
    true
}

/// It has the list from the start, so nobody can open it now and read it later.
fn create(
    path: &Path,
    inheritance: &str,
    make: impl FnOnce(&str, &SECURITY_ATTRIBUTES) -> SysResult<()>,
) -> io::Result<()> {
    let user = current_process_sid()?;
    let text = format!("D:(A;{inheritance};FA;;;{user})(A;{inheritance};FA;;;SY)");
    let parsed: LocalBox<SecurityDescriptor> = text.parse()?;
    let list = parsed.dacl().ok_or(ErrorKind::InvalidData)?;

    let mut descriptor = SECURITY_DESCRIPTOR {
        Revision: 1,
        Sbz1: 0,
        Control: SE::DACL_PRESENT | SE::DACL_PROTECTED,
        Owner: ptr::null_mut(),
        Group: ptr::null_mut(),
        Sacl: ptr::null_mut(),
        Dacl: ptr::from_ref(list).cast_mut().cast(),
    };
    let mut attributes = SECURITY_ATTRIBUTES::default();
    attributes.set_lpSecurityDescriptor(Some(&mut descriptor));

    make(path.to_str().ok_or(ErrorKind::InvalidFilename)?, &attributes).map_err(io_error)
}

#[cfg(test)]
pub(crate) fn is_private(path: &Path) -> bool {
    use windows_permissions::constants::{SeObjectType, SecurityInformation};
    use windows_permissions::wrappers::GetNamedSecurityInfo;

    let sort = SeObjectType::SE_FILE_OBJECT;
    let descriptor = GetNamedSecurityInfo(path, sort, SecurityInformation::Dacl).unwrap();
    let list = descriptor.dacl().unwrap();
    let allowed = [current_process_sid().unwrap().to_string(), "S-1-5-18".to_owned()];
    let mut entries = (0..list.len()).map(|index| list.get_ace(index).unwrap());
    entries.all(|entry| allowed.contains(&entry.sid().unwrap().to_string()))
}
