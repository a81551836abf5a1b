//! Successive halving: finding the best of several players without playing the worst for long.

/// Returns the best `places` of `field`, the best first. Of equals, the earlier is better.
///
/// `play` is given a round's number and its players, and returns the total of each one's merit.
/// Each round drops the worse half, so `play` can afford twice the deals in the next.
pub(super) fn race<Player: Copy>(
    field: &[Player],
    places: usize,
    mut play: impl FnMut(usize, &[Player]) -> Vec<f64>,
) -> Vec<Player> {
    let mut standings: Vec<(Player, f64)> = field.iter().map(|&player| (player, 0.0)).collect();
    let mut round = 0;
    loop {
        let players: Vec<Player> = standings.iter().map(|&(player, _)| player).collect();
        if players.len() <= places {
            return players;
        }

        for ((_, total), merit) in standings.iter_mut().zip(play(round, &players)) {
            *total += merit;
        }
        standings.sort_by(|a, b| b.1.total_cmp(&a.1));
        standings.truncate((players.len() / 2).max(places));
        round += 1;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_field_halves_and_merit_carries_over() {
        let mut fields = Vec::new();
        let winners = race(&[1, 2, 3, 4, 5, 6, 7, 8, 9], 2, |round, players| {
            fields.push(players.to_vec());
            let merit = |&player| {
                if round == 1 && player == 7 {
                    1.5
                } else {
                    f64::from(player) / (1.0 + 99.0 * round as f64)
                }
            };
            players.iter().map(merit).collect()
        });
        assert_eq!(fields, [vec![1, 2, 3, 4, 5, 6, 7, 8, 9], vec![9, 8, 7, 6]]);
        assert_eq!(winners, [9, 7]);
    }
}
