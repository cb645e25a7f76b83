//! Whether one entrant did better than another, by more than chance would give.

use solver_core::figures::{counted, hundredths};

/// Student's t for an interval of 95%, from one degree of freedom on. Past these, the last is on the safe side.
const T: [f64; 11] = [12.71, 4.31, 3.19, 2.78, 2.58, 2.45, 2.37, 2.31, 2.27, 2.23, 2.21];

/// The geometric mean of `ratios`, and the ends of its interval. `None` for fewer than two.
fn interval(ratios: &[f64]) -> Option<[f64; 3]> {
    let (count, t) = (ratios.len() as f64, T[ratios.len().checked_sub(2)?.min(T.len() - 1)]);
    let mean = ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / count;
    let variance = ratios.iter().map(|ratio| (ratio.ln() - mean).powi(2)).sum::<f64>() / (count - 1.0);
    let reach = t * (variance / count).sqrt();
    Some([mean, mean - reach, mean + reach].map(f64::exp))
}

/// Each pair is the figure before and after, where less is better. `merit` completes "it is twice".
pub fn in_words(pairs: &[(f64, f64)], merit: &str) -> String {
    let ratios: Vec<f64> = pairs.iter().map(|(before, after)| before.max(1e-6) / after.max(1e-6)).collect();
    let Some(figures @ [_, low, high]) = interval(&ratios) else {
        return "Too few held-out instances were solved to tell a gain from chance.".to_owned();
    };
    let verdict = if low > 1.0 {
        "A gain"
    } else if high < 1.0 {
        "A loss"
    } else {
        "A tie"
    };
    let ([mean, low, high], count) = (figures.map(hundredths), counted(pairs.len(), "instance", "instances"));
    format!("{verdict}: on {count}, after is {mean} times {merit} as before (95% interval: {low} to {high}).")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_gain_within_its_spread_is_a_tie() {
        let verdict =
            |afters: &[f64]| in_words(&afters.iter().map(|&after| (1.0, after)).collect::<Vec<_>>(), "as fast");
        assert_eq!(
            verdict(&[0.5, 0.5, 0.4]),
            "A gain: on 3 instances, after is 2.15 times as fast as before (95% interval: 1.56 to 2.97)."
        );
        assert!(verdict(&[0.5, 1.1, 0.7]).starts_with("A tie") && verdict(&[2.0, 2.1]).starts_with("A loss"));
        assert!(verdict(&[1.0, 1.0]).starts_with("A tie") && verdict(&[0.5]).starts_with("Too few"));
    }
}
