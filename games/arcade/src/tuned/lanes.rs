//! Sixty-four bytes, and sixty-four truths, with the few operations that the kernel needs.

use std::ops::{Add, BitAnd, BitOr, Not, Sub};

use crate::engine::Series;

pub(super) const LANES: usize = Series::WAVE;
/// The floats in the widest vector.
pub(super) const ROW: usize = 16;
/// The columns that [`Backend::transpose`] keeps.
pub(super) const COLUMNS: usize = 12;

/// Keeps a value within as few cache lines as it can be.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(super) struct Aligned<T>(pub(super) T);

pub(super) type Row = Aligned<[f32; ROW]>;

/// An instruction set. Each operation works lane by lane, and arithmetic wraps.
pub(super) trait Backend: Copy {
    type Bytes: Copy;
    type Mask: Copy;
    /// A [`Row`] in registers. No operation on them is fused, and none meets a NaN.
    type Floats: Copy;
    /// Whether [`lookup`](Self::lookup) is an instruction. If not, moves are worked out without it.
    const SHUFFLES: bool = true;

    fn from_array(bytes: [u8; LANES]) -> Self::Bytes;
    fn to_array(bytes: Self::Bytes) -> [u8; LANES];
    fn splat(byte: u8) -> Self::Bytes;
    fn add(a: Self::Bytes, b: Self::Bytes) -> Self::Bytes;
    fn sub(a: Self::Bytes, b: Self::Bytes) -> Self::Bytes;
    fn and(a: Self::Bytes, b: Self::Bytes) -> Self::Bytes;
    fn or(a: Self::Bytes, b: Self::Bytes) -> Self::Bytes;
    /// Unsigned.
    fn min(a: Self::Bytes, b: Self::Bytes) -> Self::Bytes;
    /// Signed.
    fn saturating_add(a: Self::Bytes, b: Self::Bytes) -> Self::Bytes;
    fn abs(a: Self::Bytes) -> Self::Bytes;
    fn shift_right(a: Self::Bytes, bits: u8) -> Self::Bytes;
    /// The entry at the low four bits of the index. If its top bit is set, the result may be 0
    /// instead, so an index has that bit only where the entry is 0 too.
    fn lookup(table: &[u8; 16], index: Self::Bytes) -> Self::Bytes;
    fn equal(a: Self::Bytes, b: Self::Bytes) -> Self::Mask;
    /// Signed.
    fn greater(a: Self::Bytes, b: Self::Bytes) -> Self::Mask;
    fn select(mask: Self::Mask, yes: Self::Bytes, no: Self::Bytes) -> Self::Bytes;
    fn both(a: Self::Mask, b: Self::Mask) -> Self::Mask;
    fn either(a: Self::Mask, b: Self::Mask) -> Self::Mask;
    fn not(mask: Self::Mask) -> Self::Mask;
    /// A bit for each lane, the first lowest.
    fn bits(mask: Self::Mask) -> u64;

    #[inline(always)]
    fn any(mask: Self::Mask) -> bool {
        Self::bits(mask) != 0
    }

    fn from_row(row: Row) -> Self::Floats;
    fn to_row(floats: Self::Floats) -> Row;
    fn sum(a: Self::Floats, b: Self::Floats) -> Self::Floats;
    fn product(a: Self::Floats, b: Self::Floats) -> Self::Floats;
    fn quotient(a: Self::Floats, b: Self::Floats) -> Self::Floats;
    fn lesser(a: Self::Floats, b: Self::Floats) -> Self::Floats;
    fn larger(a: Self::Floats, b: Self::Floats) -> Self::Floats;
    /// The first columns of a square of floats, as rows.
    fn transpose(rows: &[Row; ROW]) -> [Row; COLUMNS];
}

#[derive(Clone, Copy)]
pub(super) struct Bytes<B: Backend>(B::Bytes);

#[derive(Clone, Copy)]
pub(super) struct Mask<B: Backend>(B::Mask);

/// A vector, or one byte that stands for itself in every lane.
pub(super) trait Operand<B: Backend>: Copy {
    fn lanes(self) -> B::Bytes;
}

impl<B: Backend> Operand<B> for Bytes<B> {
    #[inline(always)]
    fn lanes(self) -> B::Bytes {
        self.0
    }
}

impl<B: Backend> Operand<B> for u8 {
    #[inline(always)]
    fn lanes(self) -> B::Bytes {
        B::splat(self)
    }
}

impl<B: Backend> Bytes<B> {
    #[inline(always)]
    pub(super) fn splat(byte: u8) -> Self {
        Self(B::splat(byte))
    }

    #[inline(always)]
    pub(super) fn from_array(bytes: [u8; LANES]) -> Self {
        Self(B::from_array(bytes))
    }

    #[inline(always)]
    pub(super) fn to_array(self) -> [u8; LANES] {
        B::to_array(self.0)
    }

    #[inline(always)]
    pub(super) fn min(self, other: impl Operand<B>) -> Self {
        Self(B::min(self.0, other.lanes()))
    }

    #[inline(always)]
    pub(super) fn saturating_add(self, other: Self) -> Self {
        Self(B::saturating_add(self.0, other.0))
    }

    #[inline(always)]
    pub(super) fn abs(self) -> Self {
        Self(B::abs(self.0))
    }

    #[inline(always)]
    pub(super) fn shift_right(self, bits: u8) -> Self {
        Self(B::shift_right(self.0, bits))
    }

    /// Doubled so many times.
    #[inline(always)]
    pub(super) fn shift_left(mut self, bits: u8) -> Self {
        for _ in 0..bits {
            self = self + self;
        }
        self
    }

    /// Uses each lane as an index. See [`Backend::lookup`].
    #[inline(always)]
    pub(super) fn look_up(self, table: &[u8; 16]) -> Self {
        Self(B::lookup(table, self.0))
    }

    #[inline(always)]
    pub(super) fn equals(self, other: impl Operand<B>) -> Mask<B> {
        Mask(B::equal(self.0, other.lanes()))
    }

    #[inline(always)]
    pub(super) fn above(self, other: impl Operand<B>) -> Mask<B> {
        Mask(B::greater(self.0, other.lanes()))
    }

    #[inline(always)]
    pub(super) fn below(self, other: impl Operand<B>) -> Mask<B> {
        Mask(B::greater(other.lanes(), self.0))
    }

    /// One more where `mask` holds.
    #[inline(always)]
    pub(super) fn count(self, mask: Mask<B>) -> Self {
        self - mask.select(u8::MAX, 0)
    }
}

impl<B: Backend> Mask<B> {
    #[inline(always)]
    pub(super) fn splat(truth: bool) -> Self {
        Bytes::splat(truth.into()).equals(1)
    }

    #[inline(always)]
    pub(super) fn select(self, yes: impl Operand<B>, no: impl Operand<B>) -> Bytes<B> {
        Bytes(B::select(self.0, yes.lanes(), no.lanes()))
    }

    #[inline(always)]
    pub(super) fn any(self) -> bool {
        B::any(self.0)
    }

    #[inline(always)]
    pub(super) fn bits(self) -> u64 {
        B::bits(self.0)
    }
}

macro_rules! operators {
    ($($name:ident $method:ident $on_bytes:ident $($on_masks:ident)?;)+) => {$(
        impl<B: Backend, Other: Operand<B>> $name<Other> for Bytes<B> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Other) -> Self {
                Self(B::$on_bytes(self.0, other.lanes()))
            }
        }

        $(impl<B: Backend> $name for Mask<B> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(B::$on_masks(self.0, other.0))
            }
        })?
    )+};
}

operators! {
    Add add add;
    Sub sub sub;
    BitAnd bitand and both;
    BitOr bitor or either;
}

impl<B: Backend> Not for Mask<B> {
    type Output = Self;

    #[inline(always)]
    fn not(self) -> Self {
        Self(B::not(self.0))
    }
}

/// Marks each function of a backend for inlining.
macro_rules! inlined {
    ($($function:item)+) => { $(#[inline(always)] $function)+ };
}

pub(super) use inlined;
