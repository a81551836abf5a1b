//! Which vector instructions to use. Every choice gives the same bits.

use std::sync::LazyLock;

/// A family of vector instructions beyond those that the compiler's default target has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    /// None. On 64-bit ARM, that target has NEON.
    Portable,
    /// AVX2, FMA, BMI1, BMI2, LZCNT and POPCNT.
    Avx2,
    /// All of [`Level::Avx2`], with AVX-512 F, BW, CD, DQ and VL.
    Avx512,
}

/// A vector path that this processor is known to have, which is what makes calling a kernel sound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Simd(Path);

/// Narrowest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Path {
    Portable,
    Neon,
    Avx2,
    Avx512,
}

impl Simd {
    /// The path that runs everywhere.
    pub const PORTABLE: Self = Self(Path::Portable);

    /// The widest path that the processor has and `LUDOFORGE_SIMD` allows.
    pub fn best() -> Self {
        static BEST: LazyLock<Simd> = LazyLock::new(|| {
            let widest = widest_allowed().unwrap_or(Path::Portable);
            Simd::available().filter(|simd| simd.0 <= widest).last().unwrap_or(Simd::PORTABLE)
        });
        *BEST
    }

    /// Every path that the processor has, narrowest first.
    pub fn available() -> impl Iterator<Item = Self> {
        let paths = [Path::Portable, Path::Neon, Path::Avx2, Path::Avx512];
        paths.into_iter().filter(|&path| is_present(path)).map(Self)
    }

    /// The instructions that this path may use.
    pub fn level(self) -> Level {
        self.0.level()
    }

    /// Whether it is the path that is written for NEON. Its level is [`Level::Portable`].
    pub fn is_neon(self) -> bool {
        self.0 == Path::Neon
    }

    /// `portable`, `neon`, `avx2` or `avx512`.
    pub fn name(self) -> &'static str {
        match self.0 {
            Path::Portable => "portable",
            Path::Neon => "neon",
            Path::Avx2 => "avx2",
            Path::Avx512 => "avx512",
        }
    }
}

impl Path {
    fn level(self) -> Level {
        match self {
            Self::Portable | Self::Neon => Level::Portable,
            Self::Avx2 => Level::Avx2,
            Self::Avx512 => Level::Avx512,
        }
    }
}

/// The widest level that `LUDOFORGE_SIMD` allows, or what is wrong with that variable.
pub fn ceiling() -> Result<Level, String> {
    widest_allowed().map(Path::level)
}

fn widest_allowed() -> Result<Path, String> {
    let value = std::env::var("LUDOFORGE_SIMD").unwrap_or_default();
    match value.trim().to_lowercase().as_str() {
        "off" | "portable" => Ok(Path::Portable),
        "neon" => Ok(Path::Neon),
        "avx2" => Ok(Path::Avx2),
        "" | "auto" | "avx512" => Ok(Path::Avx512),
        _ => Err(format!("`{value}` is not a vector path; use off, neon, avx2, avx512 or auto")),
    }
}

fn is_present(path: Path) -> bool {
    macro_rules! has {
        ($($feature:tt),+) => {{
            #[cfg(target_arch = "x86_64")]
            let has_all = $(is_x86_feature_detected!($feature))&&+;
            #[cfg(not(target_arch = "x86_64"))]
            let has_all = false;
            has_all
        }};
    }
    match path {
        Path::Portable => true,
        Path::Neon => cfg!(all(target_arch = "aarch64", target_feature = "neon")),
        Path::Avx2 => has!("avx2", "fma", "bmi1", "bmi2", "lzcnt", "popcnt"),
        Path::Avx512 => {
            is_present(Path::Avx2)
                && has!("avx512f", "avx512bw", "avx512cd", "avx512dq", "avx512vl")
        }
    }
}
