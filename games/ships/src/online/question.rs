//! How much a choice among some hulls would say about a taste.

use ludoforge_evolve::math::{exp, ln};

use super::preference::Draw;
use crate::taste::weighted_sum;

/// How a hull appeals to each of some drawn tastes.
pub(super) struct Appeal {
    /// Sharpness times F.
    logits: Vec<f64>,
    odds: Vec<f64>,
}

impl Appeal {
    pub(super) fn new(scores: &[f64], draws: &[Draw]) -> Self {
        let logit = |draw: &Draw| draw.sharpness * weighted_sum(&draw.weights, scores);
        let logits: Vec<f64> = draws.iter().map(logit).collect();
        Self { odds: logits.iter().copied().map(exp).collect(), logits }
    }
}

/// The mutual information between the taste and the choice among `hulls`, in nats. It is high when
/// each taste is sure of its favourite, and the tastes disagree.
pub(super) fn information(hulls: &[&Appeal]) -> f64 {
    let draws = hulls[0].odds.len();
    let mut chances = vec![0.0; hulls.len()];
    let mut doubt_within_tastes = 0.0;

    for draw in 0..draws {
        let total: f64 = hulls.iter().map(|hull| hull.odds[draw]).sum();
        let scale = total.recip();
        doubt_within_tastes += ln(total);
        for (hull, chance) in hulls.iter().zip(&mut chances) {
            *chance += scale * hull.odds[draw];
            doubt_within_tastes -= scale * hull.odds[draw] * hull.logits[draw];
        }
    }

    let chances = chances.into_iter().map(|chance| chance / draws as f64);
    let doubt: f64 = chances.map(|chance| -chance * ln(chance)).sum();
    doubt - doubt_within_tastes / draws as f64
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_choice_that_parts_two_tastes_is_worth_a_bit_and_one_they_agree_on_nothing() {
        let draws =
            [[1.0, 0.0], [0.0, 1.0]].map(|it| Draw { weights: it.into(), sharpness: 100.0 });
        let worth = |scores: [[f64; 2]; 2]| {
            information(&scores.map(|scores| Appeal::new(&scores, &draws)).each_ref())
        };
        assert!((worth([[1.0, 0.0], [0.0, 1.0]]) - std::f64::consts::LN_2).abs() < 1e-9);
        assert!(worth([[1.0, 1.0], [0.0, 0.5]]).abs() < 1e-9);
        assert!(worth([[0.5, 0.5], [0.5, 0.5]]).abs() < 1e-9);
    }
}
