//! One linear fact about a few unknowns. Rows have a fixed width, so deriving one allocates nothing.

pub const COLUMNS: usize = 20;

/// A constant plus a multiple of each unknown.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Row {
    pub factors: [i32; COLUMNS],
    pub constant: i128,
    /// As an inequality: whether the sum is above zero, not merely at least zero.
    pub strict: bool,
}

impl Row {
    pub(super) fn unit(column: usize, factor: i32, constant: i128) -> Row {
        let mut row = Row { constant, ..Row::default() };
        row.factors[column] = factor;
        row
    }

    pub(super) fn columns(&self) -> impl Iterator<Item = usize> + '_ {
        (0..COLUMNS).filter(|&column| self.factors[column] != 0)
    }

    pub(super) fn is_constant(&self) -> bool {
        self.factors == [0; COLUMNS]
    }

    pub(super) fn is_integral(&self, integers: u32) -> bool {
        self.columns().all(|column| integers >> column & 1 == 1)
    }

    pub fn negate(&self) -> Row {
        Row { factors: self.factors.map(|factor| -factor), constant: -self.constant, strict: self.strict }
    }

    /// The sum of positive multiples of two rows in which `column`, where their signs differ,
    /// cancels. `None` if the numbers grow too large.
    pub(super) fn cancel(&self, other: &Row, column: usize) -> Option<Row> {
        const LARGEST_FACTOR: i64 = 1 << 30;
        const LARGEST_CONSTANT: i128 = 1 << 90;
        let (mine, theirs) = (i64::from(other.factors[column].abs()), i64::from(self.factors[column].abs()));
        let constant =
            self.constant.checked_mul(mine.into())?.checked_add(other.constant.checked_mul(theirs.into())?)?;
        let mut sum = Row { factors: [0; COLUMNS], constant, strict: self.strict || other.strict };
        let mut largest = 0;
        for (index, factor) in sum.factors.iter_mut().enumerate() {
            let wide = i64::from(self.factors[index]) * mine + i64::from(other.factors[index]) * theirs;
            largest = largest.max(wide.abs());
            *factor = wide as i32;
        }
        (largest < LARGEST_FACTOR && constant.abs() < LARGEST_CONSTANT).then_some(sum)
    }

    /// Divides an inequality by the common divisor of its factors. Over the integers, "above zero"
    /// is "at least one", and the constant may be rounded down.
    pub(super) fn reduce(&mut self, integers: u32) {
        let whole = self.is_integral(integers);
        if whole && self.strict {
            (self.constant, self.strict) = (self.constant - 1, false);
        }
        let divisor = self.columns().fold(0, |divisor, column| num_integer::gcd(divisor, self.factors[column]));
        if divisor > 1 && (whole || self.constant % i128::from(divisor) == 0) {
            self.factors = self.factors.map(|factor| factor / divisor);
            self.constant = self.constant.div_euclid(divisor.into());
        }
    }
}
