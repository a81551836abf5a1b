//! Which vector instructions to use. Every choice gives the same bits.

use std::sync::LazyLock;

/// A family of vector instructions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    /// Whatever the compiler's default target has.
    Portable,
    /// AVX2, FMA, BMI1, BMI2, LZCNT and POPCNT.
    Avx2,
    /// All of [`Level::Avx2`], with AVX-512 F, BW, CD, DQ and VL.
    Avx512,
}

/// A [`Level`] that this processor is known to have, which is what makes calling a kernel sound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Simd(Level);

impl Simd {
    /// The path that runs everywhere.
    pub const PORTABLE: Self = Self(Level::Portable);

    /// The widest path that the processor has and `LUDOFORGE_SIMD` allows.
    pub fn best() -> Self {
        static BEST: LazyLock<Simd> =
            LazyLock::new(|| Simd(detect().min(ceiling().unwrap_or(Level::Portable))));
        *BEST
    }

    /// Every path that the processor has, narrowest first.
    pub fn available() -> impl Iterator<Item = Self> {
        let levels = [Level::Portable, Level::Avx2, Level::Avx512];
        levels.into_iter().filter(|&level| level <= detect()).map(Self)
    }

    /// The instructions that this path may use.
    pub fn level(self) -> Level {
        self.0
    }

    /// `portable`, `avx2` or `avx512`.
    pub fn name(self) -> &'static str {
        match self.0 {
            Level::Portable => "portable",
            Level::Avx2 => "avx2",
            Level::Avx512 => "avx512",
        }
    }
}

/// The widest level that `LUDOFORGE_SIMD` allows, or what is wrong with that variable.
pub fn ceiling() -> Result<Level, String> {
    let value = std::env::var("LUDOFORGE_SIMD").unwrap_or_default();
    match value.trim().to_lowercase().as_str() {
        "off" | "portable" => Ok(Level::Portable),
        "avx2" => Ok(Level::Avx2),
        "" | "auto" | "avx512" => Ok(Level::Avx512),
        _ => Err(format!("`{value}` is not a vector path; use off, avx2, avx512 or auto")),
    }
}

#[cfg(target_arch = "x86_64")]
fn detect() -> Level {
    macro_rules! has {
        ($($feature:tt),+) => { $(is_x86_feature_detected!($feature))&&+ };
    }
    if !has!("avx2", "fma", "bmi1", "bmi2", "lzcnt", "popcnt") {
        Level::Portable
    } else if has!("avx512f", "avx512bw", "avx512cd", "avx512dq", "avx512vl") {
        Level::Avx512
    } else {
        Level::Avx2
    }
}

#[cfg(not(target_arch = "x86_64"))]
fn detect() -> Level {
    Level::Portable
}
