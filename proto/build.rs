//! Compiles the .proto files with protox, so that building needs no system protoc.

use std::error::Error;
use std::path::PathBuf;
use std::{env, fs};

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=ludoforge");
    let files = fs::read_dir("ludoforge/v1")?.map(|entry| Ok(entry?.path()));
    let mut files = files.collect::<std::io::Result<Vec<_>>>()?;
    files.sort();

    let mut compiler = protox::Compiler::new(["."])?;
    compiler.include_source_info(true).include_imports(true).open_files(files)?;
    let out = PathBuf::from(env::var("OUT_DIR")?);
    fs::write(out.join("descriptors.bin"), compiler.encode_file_descriptor_set())?;
    // The command line prints these as JSON, under their field names.
    let printed = ["Weapon", "WeaponsPlayer", "WeaponsStatistics", "WeaponsBallistics"];
    let builder = printed.into_iter().fold(tonic_prost_build::configure(), |builder, message| {
        builder.message_attribute(format!(".ludoforge.v1.{message}"), "#[derive(serde::Serialize)]")
    });
    builder.bytes(".").compile_fds(compiler.file_descriptor_set())?;
    Ok(())
}
