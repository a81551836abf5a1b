//! The commands that need only files.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::Result;
use ludoforge_kind::Catalog;
use ludoforge_kind::engine::kind_of;
use ludoforge_kind::input::{Document, InputError, read_text};
use ludoforge_network::Network;
use ludoforge_ships::{Assessment, Hull, Judge, Ships, Taste, read_genome};
use serde::Serialize;
use serde_json::Value;

use ludoforge_host::print::{self, Format};
use ludoforge_host::written::OutputFile;

#[derive(clap::Args)]
struct JobFlag {
    /// Take the settings of this ships job, such as an output folder's job.toml
    #[arg(long, value_name = "FILE")]
    job: Option<PathBuf>,
}

impl JobFlag {
    fn judge(&self) -> Result<Judge, InputError> {
        let Some(path) = &self.job else { return Ok(Judge::default()) };
        let job = Document::read(path)?;
        let wrong_kind = || InputError::new(path.display(), "is not a ships job; give one that is");
        let fields: serde_json::Value = job.deserialize()?;
        if fields["kind"].as_str().is_some_and(|kind| !kind.trim().eq_ignore_ascii_case("ships")) {
            return Err(wrong_kind());
        }

        let plan = ludoforge_ships::add_to(Catalog::default()).plan(&job)?;
        Ok(kind_of::<Ships>(&*plan).ok_or_else(wrong_kind)?.judge().clone())
    }
}

#[derive(clap::Args)]
struct Standards {
    #[command(flatten)]
    job: JobFlag,
    /// Weigh the properties by this taste file [default: the job's, or the paper's five equally]
    #[arg(long, value_name = "FILE")]
    taste: Option<PathBuf>,
}

impl Standards {
    fn judge(&self) -> Result<Judge, InputError> {
        let judge = self.job.judge()?;
        let taste = self.taste.as_deref().map(Taste::read).transpose()?;
        Ok(taste.map(|taste| judge.with_taste(taste)).unwrap_or(judge))
    }
}

#[derive(clap::Args)]
pub(crate) struct Score {
    /// A hull file: JSON with `points`, and any `attachments`
    hull: PathBuf,
    #[command(flatten)]
    standards: Standards,
    #[command(flatten)]
    format: Format,
}

impl Score {
    pub(super) fn run(self) -> Result<()> {
        let judge = self.standards.judge()?;
        let assessment = judge.assess(&Hull::read(&self.hull)?);
        self.format.print(&assessment, || {
            let Some(fitness) = assessment.fitness else { return verdict(&assessment) };
            let rows = judge.taste().weights().filter_map(|(name, weight)| {
                let score = assessment.scores.get(name).or(assessment.other_scores.get(name))?;
                let weight = if weight > 0.0 { format!("{weight:.3}") } else { String::new() };
                Some([name.to_owned(), format!("{score:.3}"), weight])
            });
            let table = print::table(["PROPERTY", "SCORE", "WEIGHT"], rows);
            format!("F = {fitness:.3}, {}\n\n{table}", verdict(&assessment))
        })
    }
}

fn verdict(assessment: &Assessment) -> String {
    let complaints: Vec<_> =
        assessment.violations.iter().map(|broken| broken.constraint.complaint()).collect();
    if assessment.feasible {
        "feasible".into()
    } else {
        format!("infeasible: {}", complaints.join("; "))
    }
}

#[derive(clap::Args)]
pub(crate) struct Rank {
    /// Hull files, or folders of them. An output folder stands for its best/
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    standards: Standards,
    #[command(flatten)]
    format: Format,
}

#[derive(Serialize)]
struct Ranked {
    file: String,
    #[serde(flatten)]
    assessment: Assessment,
}

impl Rank {
    pub(super) fn run(self) -> Result<()> {
        let judge = self.standards.judge()?;
        let mut ranked = Vec::new();
        for path in &self.paths {
            let files = if path.is_dir() { hull_files(path)? } else { vec![path.clone()] };
            for file in files {
                let assessment = judge.assess(&Hull::read(&file)?);
                ranked.push(Ranked { file: file.display().to_string(), assessment });
            }
        }
        let merit = |it: &Ranked| {
            f64::from(it.assessment.feasible) * 2.0 + it.assessment.fitness.unwrap_or(-1.0)
        };
        ranked.sort_by(|a, b| merit(b).total_cmp(&merit(a)));
        let row = |Ranked { file, assessment }: &Ranked| {
            let fitness = assessment.fitness.map(|fitness| format!("{fitness:.3}"));
            [fitness.unwrap_or_default(), file.clone(), verdict(assessment)]
        };
        self.format.print(&ranked, || print::table(["F", "HULL", "STATE"], ranked.iter().map(row)))
    }
}

/// A folder's JSON files, less our other sorts. A damaged file stays in, so that it is reported.
fn hull_files(folder: &Path) -> Result<Vec<PathBuf>, InputError> {
    let is_output = folder.join("results.json").is_file() && folder.join("best").is_dir();
    let folder = if is_output { folder.join("best") } else { folder.to_owned() };
    let fail = |problem: String| InputError::new(folder.display(), problem);
    let entries = fs::read_dir(&folder).and_then(|list| list.map(|it| Ok(it?.path())).collect());
    let mut files: Vec<PathBuf> =
        entries.map_err(|error| fail(format!("{error}; check that you may read it")))?;
    files.retain(|file| {
        let is_json = file.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("json"));
        // macOS leaves a hidden `._` twin beside each file that it copies.
        let is_hidden =
            file.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."));
        is_json && !is_hidden && file.is_file() && !is_genome_or_taste(file)
    });
    files.sort();
    match files.is_empty() {
        true => Err(fail("has no hull files; name a folder that has some, ending in .json".into())),
        false => Ok(files),
    }
}

fn is_genome_or_taste(file: &Path) -> bool {
    let json = read_text(file).ok().and_then(|text| serde_json::from_str::<Value>(&text).ok());
    json.is_some_and(|json| json.get("links").or(json.get("weights")).is_some())
}

#[derive(clap::Args)]
pub(crate) struct Grow {
    /// A ship's genome file
    genome: PathBuf,
    #[command(flatten)]
    job: JobFlag,
    /// Print JSON, as it does anyway
    #[arg(long)]
    json: bool,
}

impl Grow {
    pub(super) fn run(self) -> Result<()> {
        print::line(self.job.judge()?.grow(&read_genome(&self.genome)?).to_json().trim_end())
    }
}

#[derive(clap::Args)]
pub(crate) struct Draw {
    /// A hull file, or with --network a genome file
    file: PathBuf,
    /// Draw a genome's network
    #[arg(long)]
    network: bool,
    /// Write the hull here as a transparent PNG, and print nothing
    #[arg(long, value_name = "FILE", conflicts_with = "network")]
    png: Option<PathBuf>,
}

impl Draw {
    pub(super) fn run(self) -> Result<()> {
        if let Some(png) = &self.png {
            let sprite = Hull::read(&self.file)?.to_png();
            return OutputFile::new(png, "ships draw", "--png").write(&sprite);
        }

        let picture = match self.network {
            true => Network::read(&self.file)?.to_svg(),
            false => Hull::read(&self.file)?.to_svg(),
        };
        print::line(picture.into_string())
    }
}
