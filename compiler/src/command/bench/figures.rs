//! A summary of repeated timings that one disturbed run does not move.

/// The median counts as settled when its standard error is below this share of it.
const TOLERANCE: f64 = 0.01;

/// For normal noise, the standard error of a median is this many half interquartile ranges, over
/// the root of the number of runs.
const ERROR_PER_SPREAD: f64 = 1.86;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Figures {
    pub runs: usize,
    pub median: f64,
    /// Half the interquartile range, as a share of the median.
    pub spread: f64,
}

impl Figures {
    /// There must be at least one sample.
    pub fn of(samples: &[f64]) -> Figures {
        let mut sorted = samples.to_vec();
        sorted.sort_by(f64::total_cmp);
        let quantile = |share: f64| {
            let rank = share * (sorted.len() - 1) as f64;
            let (below, above) = (sorted[rank.floor() as usize], sorted[rank.ceil() as usize]);
            below + (above - below) * rank.fract()
        };
        let median = quantile(0.5);
        Figures { runs: sorted.len(), median, spread: (quantile(0.75) - quantile(0.25)) / 2.0 / median }
    }

    pub fn has_settled(self) -> bool {
        ERROR_PER_SPREAD * self.spread / (self.runs as f64).sqrt() < TOLERANCE
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_outlier_moves_neither_median_nor_spread() {
        let expected = Figures { runs: 5, median: 8.0, spread: 0.125 };
        assert_eq!(Figures::of(&[9.0, 6.0, 10.0, 8.0, 7.0]), expected);
        assert_eq!(Figures::of(&[9.0, 6.0, 900.0, 8.0, 7.0]), expected);
    }

    #[test]
    fn more_runs_settle_the_same_spread() {
        assert!(!Figures::of(&[98.0, 100.0, 102.0].repeat(3)).has_settled());
        assert!(Figures::of(&[98.0, 100.0, 102.0].repeat(6)).has_settled());
    }
}
