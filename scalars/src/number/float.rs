//! The functions on floats that compiled code takes straight from the C library.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum FloatFunction {
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
    Exp,
    Log,
    Sqrt,
    /// Takes two operands, as does the next.
    Atan2,
    Power,
}

impl FloatFunction {
    /// Its name in the C library.
    pub fn c_name(self) -> &'static str {
        match self {
            Self::Sin => "sin",
            Self::Cos => "cos",
            Self::Tan => "tan",
            Self::Asin => "asin",
            Self::Acos => "acos",
            Self::Atan => "atan",
            Self::Exp => "exp",
            Self::Log => "log",
            Self::Sqrt => "sqrt",
            Self::Atan2 => "atan2",
            Self::Power => "pow",
        }
    }

    pub fn apply(self, operands: &[f64]) -> f64 {
        let first = operands[0];
        match self {
            Self::Sin => first.sin(),
            Self::Cos => first.cos(),
            Self::Tan => first.tan(),
            Self::Asin => first.asin(),
            Self::Acos => first.acos(),
            Self::Atan => first.atan(),
            Self::Exp => first.exp(),
            Self::Log => first.ln(),
            Self::Sqrt => first.sqrt(),
            Self::Atan2 => first.atan2(operands[1]),
            Self::Power => first.powf(operands[1]),
        }
    }
}
