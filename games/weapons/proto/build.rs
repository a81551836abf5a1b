//! Tells the build of `ludoforge-proto` where this kind's `.proto` file is.

fn main() -> Result<(), std::env::VarError> {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::metadata=proto_root={}", std::env::var("CARGO_MANIFEST_DIR")?);
    // The commands print these as JSON, under their field names.
    println!("cargo::metadata=serialize=Weapon WeaponsPlayer WeaponsStatistics WeaponsBallistics");
    Ok(())
}
