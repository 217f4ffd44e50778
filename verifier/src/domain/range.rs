//! Intervals of the number line, infinities included. Arithmetic on them rounds outwards, so the
//! exact result of an operation on members always lies in the result.

/// Up to this size a float can hold every integer.
pub const LAST_SAFE_INTEGER: f64 = (1u64 << 53) as f64;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bound {
    pub at: f64,
    /// Whether the number `at` itself is left out.
    pub open: bool,
}

impl Bound {
    pub const fn closed(at: f64) -> Bound {
        Bound { at, open: false }
    }

    pub const fn open(at: f64) -> Bound {
        Bound { at, open: true }
    }

    fn negate(self) -> Bound {
        // Subtracting never gives a negative zero.
        Bound { at: 0.0 - self.at, ..self }
    }

    /// Whether, as a lower bound, this admits more than `other`.
    fn is_below(self, other: Bound) -> bool {
        self.at < other.at || (self.at == other.at && !self.open && other.open)
    }

    fn lowest(self, other: Bound) -> Bound {
        if other.is_below(self) { other } else { self }
    }

    fn highest(self, other: Bound) -> Bound {
        if self.is_below(other) { other } else { self }
    }

    /// A lower bound from a rounded result and the true result less it.
    fn rounded_down(at: f64, error: f64, open: bool) -> Bound {
        if error < 0.0 { Bound::open(at.next_down()) } else { Bound { at: at + 0.0, open } }
    }

    fn sum_below(self, other: Bound) -> Bound {
        let (sum, open) = (self.at + other.at, self.open || other.open);
        if sum.is_nan() {
            Bound::closed(f64::NEG_INFINITY)
        } else if self.at.is_infinite() || other.at.is_infinite() {
            let reached = |bound: Bound| bound.at.is_infinite() && !bound.open;
            Bound { at: sum, open: !reached(self) && !reached(other) }
        } else if sum.is_infinite() {
            Bound::open(sum.next_down())
        } else {
            let part = sum - self.at;
            Bound::rounded_down(sum, (self.at - (sum - part)) + (other.at - part), open)
        }
    }

    fn product_below(self, other: Bound) -> Bound {
        const TOO_SMALL_TO_ROUND_WELL: f64 = 1e-280;
        if self.at == 0.0 || other.at == 0.0 {
            return Bound { at: 0.0, open: self != Bound::closed(0.0) && other != Bound::closed(0.0) };
        }
        let product = self.at * other.at;
        if self.at.is_infinite() || other.at.is_infinite() {
            let reached = |bound: Bound| bound.at.is_infinite() && !bound.open;
            Bound { at: product, open: !reached(self) && !reached(other) }
        } else if product.is_infinite() {
            Bound::open(product.next_down())
        } else if product.abs() < TOO_SMALL_TO_ROUND_WELL {
            Bound::open(if product.is_sign_positive() { 0.0 } else { -2.0 * TOO_SMALL_TO_ROUND_WELL })
        } else {
            Bound::rounded_down(product, self.at.mul_add(other.at, -product), self.open || other.open)
        }
    }

    /// The least integer that this lower bound admits, where a float can hold it.
    fn to_integer(self) -> Bound {
        if self.at.abs() >= LAST_SAFE_INTEGER {
            self
        } else {
            Bound::closed(if self.open { self.at.floor() + 1.0 } else { self.at.ceil() + 0.0 })
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Range {
    pub low: Bound,
    pub high: Bound,
}

impl Default for Range {
    fn default() -> Self {
        Range::EMPTY
    }
}

impl Range {
    pub const ALL: Range = Range::between(f64::NEG_INFINITY, f64::INFINITY);
    pub const FINITE: Range = Range { low: Bound::open(f64::NEG_INFINITY), high: Bound::open(f64::INFINITY) };
    pub const EMPTY: Range = Range { low: Bound::open(f64::INFINITY), high: Bound::open(f64::NEG_INFINITY) };
    /// No list, vector or string is longer than the memory that a process can address.
    pub const LENGTHS: Range = Range::between(0.0, (1u64 << 48) as f64);

    pub const fn between(low: f64, high: f64) -> Range {
        Range { low: Bound::closed(low), high: Bound::closed(high) }
    }

    pub fn point(at: f64) -> Range {
        Range::between(at + 0.0, at + 0.0)
    }

    /// The tightest range around an integer.
    pub fn integer(integer: i128) -> Range {
        let near = integer as f64;
        match (near as i128).cmp(&integer) {
            std::cmp::Ordering::Equal if integer != i128::MAX => Range::point(near),
            std::cmp::Ordering::Less => Range { low: Bound::open(near), high: Bound::open(near.next_up()) },
            _ => Range { low: Bound::open(near.next_down()), high: Bound::open(near) },
        }
    }

    pub const fn from(low: Bound) -> Range {
        Range { low, ..Range::ALL }
    }

    pub const fn up_to(high: Bound) -> Range {
        Range { high, ..Range::ALL }
    }

    pub const fn at_least(low: f64) -> Range {
        Range::from(Bound::closed(low))
    }

    pub const fn at_most(high: f64) -> Range {
        Range::up_to(Bound::closed(high))
    }

    pub fn is_empty(self) -> bool {
        self.low.at > self.high.at || (self.low.at == self.high.at && (self.low.open || self.high.open))
    }

    pub fn as_point(self) -> Option<f64> {
        (self.low == self.high && !self.low.open).then_some(self.low.at)
    }

    /// The one integer in the range, if that is all it holds.
    pub fn as_integer(self) -> Option<i128> {
        self.as_point().filter(|at| at.fract() == 0.0 && at.abs() < 1e30).map(|at| at as i128)
    }

    pub fn contains(self, number: f64) -> bool {
        Range::point(number).within(self)
    }

    pub fn within(self, other: Range) -> bool {
        self.is_empty() || (!self.low.is_below(other.low) && !self.high.negate().is_below(other.high.negate()))
    }

    /// The greatest absolute value.
    pub fn magnitude(self) -> f64 {
        self.low.at.abs().max(self.high.at.abs())
    }

    pub fn join(self, other: Range) -> Range {
        if self.is_empty() || other.is_empty() {
            return if self.is_empty() { other } else { self };
        }
        Range { low: self.low.lowest(other.low), high: self.high.negate().lowest(other.high.negate()).negate() }
    }

    pub fn meet(self, other: Range) -> Range {
        Range { low: self.low.highest(other.low), high: self.high.negate().highest(other.high.negate()).negate() }
    }

    /// With its bounds included: where its members lie once rounded to floats.
    pub fn closed(self) -> Range {
        Range::between(self.low.at, self.high.at)
    }

    /// With each infinity taken for a finite number beyond all floats.
    pub fn on_the_line(self) -> Range {
        let low = |low: Bound| if low.at.is_infinite() { Bound::open(low.at.min(f64::MAX)) } else { low };
        if self.is_empty() { self } else { Range { low: low(self.low), high: low(self.high.negate()).negate() } }
    }

    /// The way back: with the infinity on each side that has no bound.
    pub fn with_infinities(self) -> Range {
        let reach = |bound: Bound| if bound.at.is_infinite() { Bound::closed(bound.at) } else { bound };
        if self.is_empty() { self } else { Range { low: reach(self.low), high: reach(self.high) } }
    }

    /// Without a number that is one of its bounds. A `hole` that is not a point changes nothing.
    pub fn without_end(mut self, hole: Range) -> Range {
        self.low.open |= hole.as_point() == Some(self.low.at);
        self.high.open |= hole.as_point() == Some(self.high.at);
        self
    }

    /// Narrowed to its integers.
    pub fn integers(self) -> Range {
        Range { low: self.low.to_integer(), high: self.high.negate().to_integer().negate() }
    }

    pub fn negate(self) -> Range {
        Range { low: self.high.negate(), high: self.low.negate() }
    }

    pub fn abs(self) -> Range {
        self.join(self.negate()).meet(Range::from(self.low.highest(self.high.negate()).highest(Bound::closed(0.0))))
    }

    /// Applies an operation on lower bounds, and its mirror image on upper bounds.
    fn each_end(self, other: Range, below: impl Fn(Bound, Bound) -> Bound) -> Range {
        Range { low: below(self.low, other.low), high: below(self.high.negate(), other.high.negate()).negate() }
    }

    pub fn add(self, other: Range) -> Range {
        self.each_end(other, Bound::sum_below)
    }

    pub fn multiply(self, other: Range) -> Range {
        let least = |first: Range| {
            let corners = [(first.low, other.high), (first.high, other.low), (first.high, other.high)];
            corners.into_iter().map(|(a, b)| a.product_below(b)).fold(first.low.product_below(other.low), Bound::lowest)
        };
        Range { low: least(self), high: least(self.negate()).negate() }
    }

    /// The reciprocals of a range that leaves out zero.
    pub fn reciprocal(self) -> Range {
        if self.high.at <= 0.0 && self.low.at < 0.0 {
            return self.negate().reciprocal().negate();
        }
        if self.low.at < 0.0 || self.low == Bound::closed(0.0) {
            return Range::ALL;
        }
        let invert = |bound: Bound, outwards: fn(f64) -> f64| {
            let at = 1.0 / bound.at;
            let exact = bound.at == 0.0 || bound.at.is_infinite() || at.mul_add(bound.at, -1.0) == 0.0;
            if exact { Bound { at, ..bound } } else { Bound::open(outwards(at)) }
        };
        Range { low: invert(self.high, f64::next_down), high: invert(self.low, f64::next_up) }
    }

    pub fn minimum(self, other: Range) -> Range {
        self.join(other).meet(Range::up_to(self.meet(other).high))
    }

    pub fn maximum(self, other: Range) -> Range {
        self.join(other).meet(Range::from(self.meet(other).low))
    }

    /// The images under a function that never falls and is computed exactly on floats.
    pub fn map(self, rising: fn(f64) -> f64) -> Range {
        let image = |bound: Bound| if bound.at.is_infinite() { bound } else { Bound::closed(rising(bound.at) + 0.0) };
        Range { low: image(self.low), high: image(self.high) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const POSITIVE: Range = Range { low: Bound::open(0.0), high: Bound::open(f64::INFINITY) };

    #[test]
    fn sums_round_outwards() {
        let sum = Range::point(LAST_SAFE_INTEGER).add(Range::point(1.0));
        assert_eq!(sum, Range { low: Bound::closed(LAST_SAFE_INTEGER), high: Bound::open(LAST_SAFE_INTEGER + 2.0) });
        assert_eq!(Range::point(2.0).add(Range::point(3.0)), Range::point(5.0));
    }

    #[test]
    fn products_keep_strict_signs_and_reach_zero_only_by_a_zero() {
        assert_eq!(POSITIVE.multiply(POSITIVE), POSITIVE);
        assert_eq!(POSITIVE.multiply(POSITIVE.negate()), POSITIVE.negate());
        assert!(POSITIVE.multiply(Range::between(0.0, 1.0)).contains(0.0));
    }

    #[test]
    fn reciprocals_need_a_sign() {
        assert_eq!(POSITIVE.reciprocal(), POSITIVE);
        assert_eq!(Range::between(-4.0, -2.0).reciprocal(), Range::between(-0.5, -0.25));
        assert_eq!(Range::between(0.0, 2.0).reciprocal(), Range::ALL);
    }

    #[test]
    fn an_integer_that_no_float_holds_lies_strictly_between_two() {
        let range = Range::integer((1 << 60) - 1);
        assert_eq!(range.high, Bound::open((1u64 << 60) as f64));
        assert_eq!(range.integers(), range);
    }
}
