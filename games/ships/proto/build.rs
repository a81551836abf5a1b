//! Tells the build of `ludoforge-proto` where this kind's `.proto` file is.

fn main() -> Result<(), std::env::VarError> {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::metadata=proto_root={}", std::env::var("CARGO_MANIFEST_DIR")?);
    Ok(())
}
