//! A batch's tasks as they travel. Siblings differ in few bytes, so most go as patches.
//!
//! A packed task starts with a little-endian `u16`. After 0 comes the whole task. Any other number
//! counts back to an earlier task of the batch with the same length. Then, for each 64 words of 8
//! bytes, come a `u64` with a bit for each word that differs, and those words. The bytes after the
//! last whole word end it.

use std::borrow::Cow;

use bytes::Bytes;

const WORD_BYTES: usize = 8;
const WORDS_A_MASK: usize = u64::BITS as usize;
const WHOLE: [u8; 2] = [0; 2];
/// How many lengths have their latest task remembered.
const LENGTHS: usize = 256;

/// Packs each task of a batch.
pub fn pack(tasks: &[&[u8]]) -> Vec<Bytes> {
    let mut buffer = Vec::with_capacity(tasks.iter().map(|task| WHOLE.len() + task.len()).sum());
    let mut bounds = Vec::with_capacity(tasks.len());
    let mut latest = [0; LENGTHS];

    for (at, task) in tasks.iter().enumerate() {
        let start = buffer.len();
        let base = std::mem::replace(&mut latest[task.len() % LENGTHS], at);
        let back = u16::try_from(at - base).ok();
        let back = back.filter(|&back| back > 0 && tasks[base].len() == task.len());
        if let Some(back) = back {
            buffer.extend(back.to_le_bytes());
            write_patch(tasks[base], task, &mut buffer);
        }
        if back.is_none() || buffer.len() - start > task.len() {
            buffer.truncate(start);
            buffer.extend(WHOLE);
            buffer.extend_from_slice(task);
        }
        bounds.push(start..buffer.len());
    }

    let buffer = Bytes::from(buffer);
    bounds.into_iter().map(|bounds| buffer.slice(bounds)).collect()
}

/// The tasks that went into [`pack`], unless they are damaged.
pub fn unpack(packed: &[Bytes]) -> Option<Vec<Cow<'_, [u8]>>> {
    let mut tasks: Vec<Cow<[u8]>> = Vec::with_capacity(packed.len());
    for one in packed {
        let (&back, rest) = one.split_first_chunk()?;
        tasks.push(match usize::from(u16::from_le_bytes(back)) {
            0 => rest.into(),
            back => patched(&tasks[tasks.len().checked_sub(back)?], rest)?.into(),
        });
    }
    Some(tasks)
}

fn write_patch(base: &[u8], task: &[u8], patch: &mut Vec<u8>) {
    let (words, tail) = task.as_chunks::<WORD_BYTES>();
    let (olds, _) = base.as_chunks();
    for (words, olds) in words.chunks(WORDS_A_MASK).zip(olds.chunks(WORDS_A_MASK)) {
        let pairs = words.iter().zip(olds);
        let mask = pairs.rfold(0, |mask, (word, old)| mask << 1 | u64::from(word != old));
        patch.extend(mask.to_le_bytes());
        set_bits(mask).for_each(|at| patch.extend(words[at]));
    }
    patch.extend_from_slice(tail);
}

fn patched(base: &[u8], mut patch: &[u8]) -> Option<Vec<u8>> {
    let mut task = base.to_vec();
    let (words, tail) = task.as_chunks_mut::<WORD_BYTES>();
    let mut next_word = || patch.split_off(..WORD_BYTES)?.try_into().ok();
    for words in words.chunks_mut(WORDS_A_MASK) {
        for at in set_bits(u64::from_le_bytes(next_word()?)) {
            *words.get_mut(at)? = next_word()?;
        }
    }
    (tail.len() == patch.len()).then(|| tail.copy_from_slice(patch))?;
    Some(task)
}

fn set_bits(mut mask: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = mask.trailing_zeros() as usize;
        mask &= mask.checked_sub(1)?;
        Some(lowest)
    })
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::Seed;

    #[test]
    fn any_batch_comes_back_the_same_and_barely_grows() {
        let rng = &mut Seed(1).rng();
        for changes in [0, 1, 10, 1000] {
            let task = |_| {
                let length = [0, 1, 8, 15, 256 + 15, 512, 513, 1100][rng.random_range(0..8)];
                let mut task = vec![7; length];
                for _ in 0..changes.min(length) {
                    task[rng.random_range(0..length)] = rng.random();
                }
                task
            };
            let tasks: Vec<Vec<u8>> = (0..200).map(task).collect();
            let packed = pack(&Vec::from_iter(tasks.iter().map(Vec::as_slice)));
            assert_eq!(unpack(&packed).unwrap(), tasks);
            assert!(packed.iter().zip(&tasks).all(|(one, task)| one.len() <= task.len() + 2));
        }
    }

    #[test]
    fn a_sibling_travels_as_its_difference_and_a_damaged_one_is_refused() {
        let first = [1; 100];
        let mut second = [1; 100];
        second[50] = 2;
        let [whole, patch] = <[Bytes; 2]>::try_from(pack(&[&first, &second])).unwrap();
        assert_eq!((whole.len(), patch.len()), (2 + 100, 2 + 8 + 8 + 4));

        assert_eq!(unpack(std::slice::from_ref(&patch)), None);
        for length in 0..patch.len() {
            assert_eq!(unpack(&[whole.clone(), patch.slice(..length)]), None, "{length}");
        }
        let past_the_end = [&[1, 0], &(1_u64 << 12).to_le_bytes()[..], &[0; 12]].concat();
        assert_eq!(unpack(&[whole, past_the_end.into()]), None);
    }
}
