//! Writes the user's files, and never over one that we did not write or that was edited since.
//!
//! Each folder that we write to gets a record of the files that we put there. The Python package
//! keeps the same record by the same rules, in `_written.py`.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use ludoforge_kind::input::InputError;
use ludoforge_platform::files;
use ludoforge_platform::lock::FolderLock;
use ring::digest::{SHA256, digest};
use serde::{Deserialize, Serialize};

use crate::print;

const RECORD_FILE: &str = ".ludoforge-files";
const RECORD_FORMAT: u32 = 1;
/// A message names this many files, and counts the rest.
const FILES_NAMED: usize = 3;

/// Contents by path within a folder.
pub type Files = BTreeMap<String, Vec<u8>>;

#[derive(Serialize, Deserialize)]
struct Record {
    format: u32,
    files: BTreeMap<String, Entry>,
}

#[derive(Serialize, Deserialize)]
struct Entry {
    /// The job or the command that the file came from. No other may replace it.
    writer: String,
    /// What we wrote. While a file is being replaced, either of two may be on the disk.
    sha256: Vec<String>,
    /// The file is older than the record, so a difference may be an edit or an older release's way.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    unverified: bool,
}

/// What to do about one path.
#[derive(Clone, Copy, PartialEq)]
enum Step {
    /// The disk is already as we want it.
    Nothing,
    /// Write the file, or remove it if it is no longer wanted.
    Change,
    /// The user has edited it, and we have nothing new to put there.
    Keep,
    /// Move it out of the way first, since it may have been edited.
    SetAside,
    Refuse(&'static str),
}

/// A folder, as one job or command writes to it. Other processes wait until it is dropped.
#[doc(hidden)]
pub struct Writer {
    folder: PathBuf,
    name: String,
    record: Record,
    _lock: Option<FolderLock>,
}

impl Writer {
    /// `name` is the job or the command, such as `job 0a1b2c3d4e` or `arcade learn`.
    pub fn open(folder: &Path, name: &str) -> Result<Self> {
        let here = Path::new(".").join(folder);
        fs::create_dir_all(&here).with_context(|| cannot_write(folder))?;
        // Not every file system locks folders. There, a race may drop an entry, but never a file.
        let lock = FolderLock::take(&here).ok();

        let record = read_record(&folder.join(RECORD_FILE))?;
        Ok(Self { folder: folder.to_owned(), name: name.to_owned(), record, _lock: lock })
    }

    /// Whether the record knows of this file.
    pub fn has_entry(&self, path: &str) -> bool {
        self.record.files.contains_key(path)
    }

    /// Whether the record has this file as this writer's.
    pub fn owns(&self, path: &str) -> bool {
        self.record.files.get(path).is_some_and(|entry| entry.writer == self.name)
    }

    /// Takes on a file that is older than the record. `written` is what we believe we wrote.
    pub fn adopt(&mut self, path: &str, written: Option<&[u8]>, is_certain: bool) {
        let sha256 = written.map(sha256).into_iter().collect();
        let entry = Entry { writer: self.name.clone(), sha256, unverified: !is_certain };
        self.record.files.entry(path.to_owned()).or_insert(entry);
    }

    /// Writes `files` in their order, and removes this writer's other files that are `stale`.
    ///
    /// If that would lose anything, it changes nothing at all.
    pub fn write(mut self, files: &[(&str, &[u8])], stale: impl Fn(&str) -> bool) -> Result<()> {
        let unwanted: Vec<String> = (self.record.files.iter())
            .filter(|(path, entry)| entry.writer == self.name && stale(path))
            .map(|(path, _)| path.clone())
            .collect();
        let wanted = files.iter().map(|&(path, contents)| (path, Some(contents)));
        let mut steps = Vec::new();
        for (path, contents) in wanted.chain(unwanted.iter().map(|path| (&**path, None))) {
            steps.push((path, contents, self.step(path, contents)?));
        }
        let paths = |step| steps.iter().filter(move |it| it.2 == step).map(|it| it.0);

        if let Some(&(_, _, step @ Step::Refuse(reason))) =
            steps.iter().find(|(_, _, step)| matches!(step, Step::Refuse(_)))
        {
            return Err(refusal(&self.listed(paths(step)), reason, "--out").into());
        }
        self.set_aside(&paths(Step::SetAside).collect::<Vec<_>>())?;

        // Whenever a crash comes, the record knows each file as ours.
        for &(path, contents, step) in &steps {
            if let (Some(contents), Step::Change | Step::SetAside) = (contents, step) {
                self.adopt(path, None, true);
                let entry = self.record.files.get_mut(path).expect("it was just adopted");
                entry.sha256.push(sha256(contents));
                entry.writer.clone_from(&self.name);
            }
        }
        self.save()?;

        for &(path, contents, step) in &steps {
            self.carry_out(path, contents, step)?;
        }
        self.save()?;

        if paths(Step::Keep).next().is_some() {
            print::note(format!(
                "Left alone, since you may have edited it: {}.",
                self.listed(paths(Step::Keep))
            ));
        }
        Ok(())
    }

    /// `wanted` is nothing for a file that is to go.
    fn step(&self, path: &str, wanted: Option<&[u8]>) -> Result<Step> {
        let place = self.folder.join(path);
        let found = match fs::symlink_metadata(&place) {
            Err(error) if error.kind() == ErrorKind::NotFound => return Ok(Step::Change),
            Ok(about) if about.is_file() || place.is_file() => read(&place)?,
            _ if wanted.is_none() => return Ok(Step::Keep),
            _ => return Ok(Step::Refuse("not a plain file")),
        };
        if wanted == Some(&found) {
            return Ok(Step::Nothing);
        }
        let is_link = place.is_symlink();
        if found.is_empty() && !is_link {
            return Ok(Step::Change);
        }

        let Some(entry) = self.record.files.get(path) else {
            return Ok(Step::Refuse("not known to be Ludoforge's own output"));
        };
        let wrote = |contents| entry.sha256.contains(&sha256(contents));
        Ok(if entry.writer != self.name && !wanted.is_some_and(wrote) {
            Step::Refuse("the output of another job or command")
        } else if wrote(&found) && !is_link {
            Step::Change
        } else if wanted.is_some_and(wrote) {
            Step::Keep
        } else if entry.unverified {
            Step::SetAside
        } else if wanted.is_none() {
            Step::Keep
        } else {
            Step::Refuse("edited since Ludoforge wrote it")
        })
    }

    fn carry_out(&mut self, path: &str, wanted: Option<&[u8]>, step: Step) -> Result<()> {
        let place = self.folder.join(path);
        match (wanted, step) {
            (Some(_), Step::Keep) => return Ok(()),
            (Some(contents), Step::Change | Step::SetAside) => write_whole(&place, contents)?,
            (None, Step::Change) if place.exists() => {
                fs::remove_file(&place).with_context(|| cannot_write(&place))?;
            }
            _ => {}
        }

        self.record.files.remove(path);
        if wanted.is_some() {
            self.adopt(path, wanted, true);
        }
        Ok(())
    }

    /// Moves files into a new folder, `earlier-1` or the next number that is free.
    fn set_aside(&self, paths: &[&str]) -> Result<()> {
        if paths.is_empty() {
            return Ok(());
        }
        let mut folders = (1..).map(|number| self.folder.join(format!("earlier-{number}")));
        let aside = folders.find(|it| it.symlink_metadata().is_err()).expect("there is no end");

        for path in paths {
            let target = aside.join(path);
            fs::create_dir_all(target.parent().unwrap_or(&aside))
                .and_then(|()| files::rename(&self.folder.join(path), &target))
                .with_context(|| cannot_write(&target))?;
        }
        print::note(format!(
            "{} had no record of its files. In case you edited them, those that were replaced are in {}.",
            self.folder.display(),
            aside.display()
        ));
        Ok(())
    }

    fn save(&self) -> Result<()> {
        let text = serde_json::to_string_pretty(&self.record)? + "\n";
        write_whole(&self.folder.join(RECORD_FILE), text.as_bytes())
    }

    /// The first few of `paths`, for a message.
    fn listed<'a>(&self, mut paths: impl Iterator<Item = &'a str>) -> String {
        let located = |path| self.folder.join(path).display().to_string();
        let named = paths.by_ref().take(FILES_NAMED).map(located).collect::<Vec<_>>().join(", ");
        match paths.count() {
            0 => named,
            more => format!("{named} and {more} more"),
        }
    }
}

fn refusal(files: &str, reason: &str, flag: &str) -> InputError {
    let cure = format!("move it away and repeat the command, or give {flag} another path");
    InputError::new(files, format!("{reason}, so nothing was written; {cure}"))
}

fn read_record(path: &Path) -> Result<Record> {
    #[derive(Deserialize)]
    struct Version {
        format: u32,
    }

    if !path.exists() {
        return Ok(Record { format: RECORD_FORMAT, files: BTreeMap::new() });
    }
    let text = read(path)?;
    let refuse = |problem| InputError::new(path.display(), problem).into();
    match serde_json::from_slice(&text) {
        Ok(Version { format }) if format > RECORD_FORMAT => Err(refuse(format!(
            "has format {format}, and this release reads formats up to {RECORD_FORMAT}; use the \
             release that wrote it, or a later one"
        ))),
        _ => serde_json::from_slice(&text).map_err(|error| {
            refuse(format!("is damaged: {error}; delete it, which loses no result"))
        }),
    }
}

/// Writes some files of the command `writer` into a folder.
pub fn write_files(folder: &Path, writer: &str, files: &Files) -> Result<()> {
    let files: Vec<_> = files.iter().map(|(path, contents)| (&**path, &**contents)).collect();
    Writer::open(folder, writer)?.write(&files, |_| false)
}

/// A file that the user named for one command's output.
pub struct OutputFile<'a> {
    path: &'a Path,
    writer: &'a str,
    flag: &'a str,
}

impl<'a> OutputFile<'a> {
    /// `writer` is the command, and `flag` is how it was given the path.
    pub fn new(path: &'a Path, writer: &'a str, flag: &'a str) -> Self {
        Self { path, writer, flag }
    }

    /// Refuses a file that [`write`](Self::write) could, so that long work need not come first.
    pub fn check(&self) -> Result<()> {
        self.open(&[]).map(drop)
    }

    /// Writes it, unless that would lose something.
    pub fn write(&self, contents: &[u8]) -> Result<()> {
        match self.open(contents)? {
            Some((writer, name)) => writer.write(&[(&name, contents)], |_| false),
            None => (File::options().append(true).open(self.path))
                .and_then(|mut stream| stream.write_all(contents))
                .with_context(|| cannot_write(self.path)),
        }
    }

    /// Its folder and its name there. A pipe or a device, such as /dev/stdout, has neither.
    fn open(&self, contents: &[u8]) -> Result<Option<(Writer, String)>> {
        let refuse =
            |reason| Err(refusal(&self.path.display().to_string(), reason, self.flag).into());
        let is_special = fs::metadata(self.path).is_ok_and(|it| !it.is_file() && !it.is_dir());
        if is_special || files::is_stream(self.path) {
            return Ok(None);
        }

        // The user named this link, so its target is the file that they mean.
        let target = match fs::read_link(self.path) {
            Ok(link) => files::canonicalize(self.path).unwrap_or(self.path.with_file_name(link)),
            Err(_) => self.path.to_owned(),
        };
        let (Some(folder), Some(name)) = (target.parent(), target.file_name()) else {
            return refuse("not a plain file");
        };
        let Some(name) = name.to_str().filter(|name| *name != RECORD_FILE) else {
            return refuse("not a name that Ludoforge can keep a record of");
        };

        let writer = Writer::open(folder, self.writer)?;
        match writer.step(name, Some(contents))? {
            Step::Nothing | Step::Change => Ok(Some((writer, name.to_owned()))),
            Step::Keep | Step::SetAside => refuse("edited since Ludoforge wrote it"),
            Step::Refuse(reason) => refuse(reason),
        }
    }
}

fn sha256(contents: &[u8]) -> String {
    digest(&SHA256, contents).as_ref().iter().map(|byte| format!("{byte:02x}")).collect()
}

fn read(path: &Path) -> Result<Vec<u8>> {
    fs::read(path).with_context(|| format!("cannot read {}; check that you may", path.display()))
}

fn cannot_write(path: &Path) -> String {
    format!("cannot write {}; check the path, and that the disk has room", path.display())
}

/// Writes a file, and its folders, so that an interruption leaves the old contents or the new.
fn write_whole(path: &Path, contents: &[u8]) -> Result<()> {
    let partial = path.with_file_name(format!(".partial-{:016x}", rand::random::<u64>()));
    let write = || -> io::Result<()> {
        path.parent().map_or(Ok(()), fs::create_dir_all)?;

        let mut file = File::create_new(&partial)?;
        if let Ok(old) = fs::metadata(path) {
            file.set_permissions(old.permissions())?;
        }
        file.write_all(contents)?;
        drop(file);
        files::rename(&partial, path)
    };
    write().inspect_err(|_| drop(fs::remove_file(&partial))).with_context(|| cannot_write(path))
}
