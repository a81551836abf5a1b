//! Compiles the .proto files with protox, so that building needs no system protoc.
//!
//! A kind's service is part of the same package. Its file is in a crate of its own, which this one
//! depends on and which passes its folder here as build metadata.

use std::error::Error;
use std::path::{Path, PathBuf};
use std::{env, fs};

/// The values that dependencies gave for one key.
fn metadata(key: &str) -> Vec<String> {
    let is_wanted = |name: &str| name.starts_with("DEP_LUDOFORGE_") && name.ends_with(key);
    let found = env::vars_os().filter(|(name, _)| name.to_str().is_some_and(is_wanted));
    found.filter_map(|(_, value)| value.into_string().ok()).collect()
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut roots = metadata("_PROTO_ROOT");
    roots.push(env::var("CARGO_MANIFEST_DIR")?);
    let mut files = Vec::new();
    for root in &roots {
        let folder = Path::new(root).join("ludoforge/v1");
        println!("cargo::rerun-if-changed={}", folder.display());
        for entry in fs::read_dir(folder)? {
            files.push(entry?.path());
        }
    }
    files.sort_by(|a, b| a.file_name().cmp(&b.file_name()));

    let mut compiler = protox::Compiler::new(roots)?;
    compiler.include_source_info(true).include_imports(true).open_files(files)?;
    let out = PathBuf::from(env::var("OUT_DIR")?);
    fs::write(out.join("descriptors.bin"), compiler.encode_file_descriptor_set())?;

    let mut builder =
        tonic_prost_build::configure().bytes(".").codec_path("crate::codec::WholeCodec");
    for message in metadata("_SERIALIZE").join(" ").split_whitespace() {
        let path = format!(".ludoforge.v1.{message}");
        builder = builder.message_attribute(path, "#[derive(serde::Serialize)]");
    }
    builder.compile_fds(compiler.file_descriptor_set())?;
    Ok(())
}
