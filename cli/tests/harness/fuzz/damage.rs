//! Damage to an input. Most of it keeps the syntax, so that it reaches the checks behind that.

use std::ops::Range;

use ludoforge_kind::Rng;
use rand::RngExt;
use rand::seq::IndexedRandom;

const NUMBERS: &str = "0 1 2 3 7 -1 -0.0 0.5 2.0 127 128 255 256 257 1000 65535 65536 1000000 \
    268435455 536870913 2147483647 -2147483648 2147483649 4294967295 4294967296 9007199254740993 \
    9223372036854775807 -9223372036854775808 18446744073709551615 1e-320 1e-9 1e39 -1e39 1e300 \
    1.7976931348623157e308 -1.7976931348623157e308 1e999 nan inf -Infinity";
const VALUES: [&str; 12] = [
    "",
    "null",
    "true",
    "false",
    "[]",
    "{}",
    "[[]]",
    "\"\"",
    "é",
    "\\u0000",
    "\u{1f600}",
    "<b>&amp;",
];

pub(crate) fn damaged(sample: &[u8], samples: &[&[u8]], rng: &mut Rng) -> Vec<u8> {
    let mut input = sample.to_vec();
    for _ in 0..*[1, 1, 1, 2, 2, 3, 6].choose(rng).unwrap() {
        let other = samples.choose(rng).unwrap();
        let (place, replacement) = change(&input, other, rng);
        input.splice(place, replacement);
    }
    input
}

/// A part of the input, and what to put in its place. `other` is a sample to borrow from.
fn change(input: &[u8], other: &[u8], rng: &mut Rng) -> (Range<usize>, Vec<u8>) {
    let is_in_number = |byte: u8| byte.is_ascii_digit() || matches!(byte, b'-' | b'.');
    let is_in_word = |byte: u8| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'-');
    let is_in_item = |byte: u8| !b",\n[]{}".contains(&byte);
    let is_in_line = |byte: u8| byte != b'\n';
    let numbers: Vec<_> = NUMBERS.split_whitespace().collect();

    match rng.random_range(0..16) {
        0..6 => (run(input, is_in_number, rng), numbers.choose(rng).unwrap().as_bytes().into()),
        6 => (run(input, is_in_number, rng), rng.random_range(0..70).to_string().into()),
        7 => (run(input, is_in_word, rng), VALUES.choose(rng).unwrap().as_bytes().into()),
        8 | 9 => (run(input, is_in_word, rng), other[run(other, is_in_word, rng)].into()),
        10 => (run(input, is_in_item, rng), other[run(other, is_in_item, rng)].into()),
        11 => (run(input, is_in_line, rng), Vec::new()),
        12 => {
            let at = run(input, is_in_line, rng).start;
            (at..at, [&other[run(other, is_in_line, rng)], b"\n"].concat())
        }
        13 => {
            let place = stretch(input, 40, rng);
            (place.clone(), input[place].repeat(*[0, 0, 2, 200].choose(rng).unwrap()))
        }
        14 => (stretch(input, 1, rng), other[stretch(other, 1, rng)].into()),
        _ => (stretch(input, 2, rng), vec![rng.random(); rng.random_range(0..3)]),
    }
}

/// One of the longest runs of bytes that `belongs` holds for, or else nothing at the start.
fn run(input: &[u8], belongs: fn(u8) -> bool, rng: &mut Rng) -> Range<usize> {
    let is_inside = |at: usize| input.get(at).is_some_and(|&byte| belongs(byte));
    let from = rng.random_range(0..=input.len());
    let Some(inside) = (from..input.len()).chain(0..from).find(|&at| is_inside(at)) else {
        return 0..0;
    };
    let start = (0..inside).rfind(|&at| !is_inside(at)).map_or(0, |before| before + 1);
    start..(inside..).find(|&at| !is_inside(at)).unwrap()
}

fn stretch(input: &[u8], longest: usize, rng: &mut Rng) -> Range<usize> {
    let start = rng.random_range(0..=input.len());
    start..input.len().min(start + rng.random_range(1..=longest))
}
