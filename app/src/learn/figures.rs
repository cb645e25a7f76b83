//! Numbers as the course prints them.

/// Three decimals where a check by hand needs them: for a small number, and for one that ends there, such as 12.375.
pub fn number(value: f64) -> String {
    let thousandths = (1000.0 * value).round();
    let ends_there = (1000.0 * value - thousandths).abs() < 1e-2;
    if thousandths % 10.0 == 0.0 || value.abs() >= 1000.0 || !(ends_there || value.abs() < 10.0) {
        return solver_core::figures::number(value);
    }
    format!("{value:.3}").replace('-', "−")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn eighths_are_printed_whole_and_noise_is_not() {
        let printed = [0.375, -12.375, 1.0 / 3.0, 136.0 + 1.0 / 3.0, 0.5, -1e-7, 54_321.0].map(number);
        assert_eq!(printed, ["0.375", "−12.375", "0.333", "136.33", "0.5", "0", "54,321"]);
    }
}
