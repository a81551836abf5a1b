//! The rank test of Mann and Whitney (1947), and Holm's allowance for many tests (1979).

use std::f64::consts::SQRT_2;

use ludoforge_evolve::math::erfc;

/// Up to this many values in all, every way to deal them out is counted.
const MOST_FOR_EXACT: usize = 50;

pub(crate) struct RankTest {
    /// That a value of the first sample is above one of the second, with a tie as a half.
    pub(crate) win_chance: f64,
    /// Two-sided.
    pub(crate) p: f64,
}

/// Neither sample may be empty.
pub(crate) fn mann_whitney(first: &[f64], second: &[f64]) -> RankTest {
    let ranks = doubled_ranks(&[first, second].concat());
    let sum: usize = ranks[..first.len()].iter().sum();

    let m = first.len() as f64;
    let n = second.len() as f64;
    let u = (sum as f64 - m * (m + 1.0)) / 2.0;
    let p = match ranks.len() <= MOST_FOR_EXACT {
        true => exact_p(&ranks, first.len(), sum),
        false => normal_p(&ranks, m, u),
    };
    RankTest { win_chance: u / (m * n), p: p.min(1.0) }
}

/// Equal values share the mean of their ranks, which is whole once it is doubled.
fn doubled_ranks(values: &[f64]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..values.len()).collect();
    order.sort_by(|&a, &b| values[a].total_cmp(&values[b]));

    let mut ranks = vec![0; values.len()];
    let mut below = 0;
    for equals in order.chunk_by(|&a, &b| values[a] == values[b]) {
        equals.iter().for_each(|&at| ranks[at] = 2 * below + equals.len() + 1);
        below += equals.len();
    }
    ranks
}

/// Twice the share of all choices of `count` ranks whose sum is as far out as `sum`, on its side.
fn exact_p(ranks: &[usize], count: usize, sum: usize) -> f64 {
    let total: usize = ranks.iter().sum();
    // By how many are chosen, and then by their sum.
    let mut ways = vec![vec![0.0; total + 1]; count + 1];
    ways[0][0] = 1.0;
    for &rank in ranks {
        for chosen in (0..count).rev() {
            let (fewer, more) = ways.split_at_mut(chosen + 1);
            more[0][rank..].iter_mut().zip(&fewer[chosen]).for_each(|(to, from)| *to += from);
        }
    }

    let add = |ways: &[f64]| ways.iter().sum::<f64>();
    2.0 * add(&ways[count][..=sum]).min(add(&ways[count][sum..])) / add(&ways[count])
}

/// With the usual corrections, for ties and for continuity.
fn normal_p(ranks: &[usize], m: f64, u: f64) -> f64 {
    let all = ranks.len() as f64;
    let n = all - m;
    let from_middle = ranks.iter().map(|&rank| (rank as f64 - all - 1.0) / 2.0);
    let variance = m * n / (all * (all - 1.0)) * from_middle.map(|it| it * it).sum::<f64>();
    if variance == 0.0 {
        return 1.0;
    }
    erfc(((u - m * n / 2.0).abs() - 0.5) / variance.sqrt() / SQRT_2)
}

pub(crate) fn adjust_by_holm(p_values: &[f64]) -> Vec<f64> {
    let mut order: Vec<usize> = (0..p_values.len()).collect();
    order.sort_by(|&a, &b| p_values[a].total_cmp(&p_values[b]));

    let mut adjusted = vec![0.0; p_values.len()];
    let mut highest = 0.0_f64;
    for (place, at) in order.into_iter().enumerate() {
        highest = highest.max((p_values.len() - place) as f64 * p_values[at]);
        adjusted[at] = highest.min(1.0);
    }
    adjusted
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn samples_that_do_not_overlap_are_two_of_all_the_ways_to_deal_them() {
        let apart = mann_whitney(&[6.0, 7.0, 8.0, 9.0, 10.0], &[1.0, 2.0, 3.0, 4.0, 5.0]);
        assert_eq!((apart.win_chance, apart.p), (1.0, 2.0 / 252.0));

        for count in [3, 40] {
            let same = mann_whitney(&vec![1.0; count], &vec![1.0; count]);
            assert_eq!((same.win_chance, same.p), (0.5, 1.0));
        }
    }

    #[test]
    fn holm_is_hardest_on_the_smallest_and_keeps_their_order() {
        assert_eq!(adjust_by_holm(&[0.25, 0.0625, 0.1875]), [0.375, 0.1875, 0.375]);
    }
}
