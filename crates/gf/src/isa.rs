//! The choice of instruction set at run time.

use std::fmt;
use std::str::FromStr;
use std::sync::atomic::{AtomicU8, Ordering};

/// A family of kernels. All give the same results.
///
/// The best one that the CPU has is used, unless the environment variable `STMOD_ISA` or
/// [`Isa::activate`] names another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Isa {
    /// Plain Rust, vectorised by the compiler for the build's target.
    Portable = 1,
    /// x86-64 with AVX2, FMA and BMI2.
    Avx2 = 2,
    /// x86-64 with AVX-512 (VBMI, VNNI, VPOPCNTDQ) and GFNI: Ice Lake, Zen 4 and later.
    Avx512 = 3,
    /// x86-64 with AVX-512 F, BW, DQ and VL: Skylake Xeons.
    Avx512Bw = 4,
    /// The same kernels, and one for VNNI: Cascade Lake and Cooper Lake.
    Avx512Vnni = 5,
    /// Any aarch64.
    Neon = 6,
    /// The same kernels, and one for dot products: Apple's M series, Graviton 2 and later.
    NeonDot = 7,
}

/// The discriminant of the active family, or 0 before the first use. Always one that is available.
static ACTIVE: AtomicU8 = AtomicU8::new(0);

impl Isa {
    const ALL: [Isa; 7] = [
        Isa::Portable,
        Isa::Neon,
        Isa::NeonDot,
        Isa::Avx2,
        Isa::Avx512Bw,
        Isa::Avx512Vnni,
        Isa::Avx512,
    ];

    /// The families that this CPU can run, slowest first.
    pub fn available() -> impl DoubleEndedIterator<Item = Isa> {
        Self::ALL.into_iter().filter(|isa| isa.is_available())
    }

    /// Whether this CPU can run the family.
    pub fn is_available(self) -> bool {
        #[cfg(target_arch = "x86_64")]
        {
            macro_rules! has {
                ($($feature:tt)*) => { $(std::is_x86_feature_detected!($feature))&&* };
            }
            match self {
                Isa::Portable => true,
                Isa::Neon | Isa::NeonDot => false,
                Isa::Avx2 => has!("avx2" "fma" "bmi1" "bmi2" "popcnt" "lzcnt"),
                Isa::Avx512Bw => {
                    Isa::Avx2.is_available() && has!("avx512f" "avx512bw" "avx512dq" "avx512vl")
                }
                Isa::Avx512Vnni => Isa::Avx512Bw.is_available() && has!("avx512vnni"),
                Isa::Avx512 => {
                    Isa::Avx512Vnni.is_available() && has!("avx512vbmi" "avx512vpopcntdq" "gfni")
                }
            }
        }
        #[cfg(target_arch = "aarch64")]
        match self {
            Isa::Portable => true,
            Isa::Neon => cfg!(all(target_feature = "neon", target_endian = "little")),
            Isa::NeonDot => {
                Isa::Neon.is_available() && std::arch::is_aarch64_feature_detected!("dotprod")
            }
            _ => false,
        }
        #[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
        {
            self == Isa::Portable
        }
    }

    /// The family in use. It is always available, which the kernels rely on.
    #[inline]
    pub fn active() -> Isa {
        match ACTIVE.load(Ordering::Relaxed) {
            1 => Isa::Portable,
            2 => Isa::Avx2,
            3 => Isa::Avx512,
            4 => Isa::Avx512Bw,
            5 => Isa::Avx512Vnni,
            6 => Isa::Neon,
            7 => Isa::NeonDot,
            _ => Self::choose(),
        }
    }

    #[cold]
    fn choose() -> Isa {
        let named = Self::from_environment().ok().flatten().filter(|isa| isa.is_available());
        let isa = named.or(Self::available().next_back()).unwrap_or(Isa::Portable);
        isa.activate();
        isa
    }

    /// The family that `STMOD_ISA` names, if it is set and not empty.
    ///
    /// The library passes over a name that is unknown or not available; a program can call this
    /// to tell its user.
    pub fn from_environment() -> Result<Option<Isa>, UnknownIsa> {
        let name = std::env::var_os("STMOD_ISA").filter(|name| !name.is_empty());
        name.map(|name| name.to_string_lossy().parse()).transpose()
    }

    /// Makes this the family of the whole process. Does nothing and returns `false` if the CPU
    /// lacks it.
    pub fn activate(self) -> bool {
        let available = self.is_available();
        if available {
            ACTIVE.store(self as u8, Ordering::Relaxed);
        }
        available
    }

    /// Runs `body`, compiled once for each family, in its version for the active one.
    ///
    /// Only code inlined into `body` profits, so mark the closure and what it calls
    /// `#[inline(always)]`.
    #[doc(hidden)]
    #[inline(always)]
    pub fn vectorise<R>(body: impl FnOnce() -> R) -> R {
        match Self::active() {
            // SAFETY: the active family is available, and these are its features.
            #[cfg(target_arch = "x86_64")]
            Isa::Avx512 => unsafe { with_avx512(body) },
            // SAFETY: as above.
            #[cfg(target_arch = "x86_64")]
            Isa::Avx512Bw | Isa::Avx512Vnni => unsafe { with_avx512bw(body) },
            // SAFETY: as above.
            #[cfg(target_arch = "x86_64")]
            Isa::Avx2 => unsafe { with_avx2(body) },
            _ => with_baseline(body),
        }
    }

    fn name(self) -> &'static str {
        match self {
            Isa::Portable => "portable",
            Isa::Avx2 => "avx2",
            Isa::Avx512 => "avx512",
            Isa::Avx512Bw => "avx512bw",
            Isa::Avx512Vnni => "avx512vnni",
            Isa::Neon => "neon",
            Isa::NeonDot => "neondot",
        }
    }
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2,fma,bmi1,bmi2,popcnt,lzcnt")]
#[target_feature(enable = "avx512f,avx512bw,avx512dq,avx512vl,avx512vbmi")]
#[target_feature(enable = "avx512vnni,avx512vpopcntdq,gfni")]
fn with_avx512<R>(body: impl FnOnce() -> R) -> R {
    body()
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2,fma,bmi1,bmi2,popcnt,lzcnt")]
#[target_feature(enable = "avx512f,avx512bw,avx512dq,avx512vl")]
fn with_avx512bw<R>(body: impl FnOnce() -> R) -> R {
    body()
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2,fma,bmi1,bmi2,popcnt,lzcnt")]
fn with_avx2<R>(body: impl FnOnce() -> R) -> R {
    body()
}

/// Out of line like the others, so that a caller does not pay for its stack frame.
#[inline(never)]
fn with_baseline<R>(body: impl FnOnce() -> R) -> R {
    body()
}

impl fmt::Display for Isa {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.name())
    }
}

/// A name that is not one of an [`Isa`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnknownIsa(String);

impl fmt::Display for UnknownIsa {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [others @ .., last] = Isa::ALL.map(Isa::name);
        write!(out, "unknown instruction set {:?}: choose {} or {last}", self.0, others.join(", "))
    }
}

impl std::error::Error for UnknownIsa {}

/// Reads `portable`, `neon`, `neondot`, `avx2`, `avx512bw`, `avx512vnni` or `avx512`, in either case.
impl FromStr for Isa {
    type Err = UnknownIsa;

    fn from_str(name: &str) -> Result<Isa, UnknownIsa> {
        let found = Self::ALL.into_iter().find(|isa| isa.name().eq_ignore_ascii_case(name));
        found.ok_or_else(|| UnknownIsa(name.to_owned()))
    }
}
