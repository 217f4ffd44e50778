//! L'Ecuyer's generator MRG32k3a, seeded so that it gives Racket's sequence.

use std::time::{SystemTime, UNIX_EPOCH};

const MODULI: [i64; 2] = [4_294_967_087, 4_294_944_443];

/// The last three values of each of the two recurrences, newest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C)]
pub struct Generator([i64; 6]);

impl Generator {
    pub fn from_seed(seed: u32) -> Generator {
        let mut generator =
            Generator([1_062_452_522, 2_961_816_100, 342_112_271, 2_854_655_037, 3_321_940_838, 3_542_344_109]);
        generator.stir(seed & 0xFFFF);
        generator.stir(seed >> 16);
        generator
    }

    pub fn from_clock() -> Generator {
        let now = SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default();
        Generator::from_seed(now.as_nanos() as u32)
    }

    pub fn state(&self) -> [usize; 6] {
        self.0.map(|value| value as usize)
    }

    /// Takes six numbers, each below its recurrence's modulus. Any others are made to fit.
    pub fn set_state(&mut self, state: impl Iterator<Item = usize>) {
        for (index, value) in state.take(6).enumerate() {
            self.0[index] = (value % MODULI[index / 3] as usize) as i64;
        }
    }

    /// Mixes half a seed into the state with a multiply-with-carry generator.
    fn stir(&mut self, mut carry: u32) {
        let mut half_word = || {
            let low = carry & 0xFFFF;
            carry = 30903 * low + (carry >> 16);
            low
        };
        for (index, value) in self.0.iter_mut().enumerate() {
            // The first value of each recurrence is kept above zero, so that it cannot get stuck there.
            let least = u32::from(index % 3 == 0);
            let modulus = MODULI[index / 3] as u32 - least;
            let word = ((half_word() << 16) + half_word()) % modulus;
            *value = i64::from(least + (*value as u32).wrapping_add(word) % modulus);
        }
    }

    fn step(&mut self) -> u64 {
        let [a, b, c, d, e, f] = self.0;
        let first = (1_403_580 * b - 810_728 * c).rem_euclid(MODULI[0]);
        let second = (527_612 * d - 1_370_589 * f).rem_euclid(MODULI[1]);
        self.0 = [first, a, b, second, d, e];
        (first - second).rem_euclid(MODULI[0]) as u64
    }

    /// Above zero and below one.
    pub fn next_float(&mut self) -> f64 {
        (self.step() + 1) as f64 * (1.0 / (MODULI[0] + 1) as f64)
    }

    /// `limit` is from 1 to 4294967087.
    pub fn next_below(&mut self, limit: u64) -> u64 {
        let limit = limit.clamp(1, MODULI[0] as u64);
        let width = MODULI[0] as u64 / limit;
        loop {
            let choice = self.step() / width;
            if choice < limit {
                return choice;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Generator;

    #[test]
    fn seeds_give_rackets_sequence() {
        let state = [3209841598, 3220835767, 980844300, 2343419010, 1614657533, 63914873];
        assert_eq!(Generator::from_seed(2147483647), Generator(state));
        let mut generator = Generator::from_seed(42);
        assert_eq!(generator.next_float(), 0.07337258110323383);
        assert_eq!(generator.next_below(100), 8);
        assert_eq!(generator.next_below(4294967087), 4216266317);
    }
}
