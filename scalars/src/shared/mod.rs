//! The primitives that work on plain data, which evaluator and runtime both call.
//!
//! To add one, write its function on Rust's own types, list it in [`for_each_shared`], and give it a
//! row in the table. A function may rely on the checks of its row. Strings and byte strings that it
//! gives are fresh and mutable.

mod characters;
mod convert;
mod numbers;
mod patterns;
mod text;

use convert::{Answer, Operand, unchecked_operand};

use crate::{Datum, Failure};

pub type Outcome = Result<Datum, Failure>;

/// Calls a macro with every shared primitive, each written `name(a b)` with a name per operand.
#[macro_export]
macro_rules! for_each_shared {
    ($callback:ident) => {
        $callback! {
            magnitude(z) angle(z) make_polar(size angle)
            complex_exp(z) complex_log(z) complex_sin(z) complex_cos(z) complex_tan(z)
            complex_asin(z) complex_acos(z) complex_atan(z) real_tanh(x) log_of_magnitude(z) power(base exponent)
            gcd(a b) lcm(a b) numerator(q) denominator(q) integer_sqrt(n) integer_length(n)
            number_to_string(z radix) string_to_number(text radix) float_to_bits(x single) bits_to_float(n single)

            is_alphabetic(c) is_numeric(c) is_whitespace(c) is_blank(c) is_upper_case(c) is_lower_case(c)
            is_graphic(c) char_upcase(c) char_downcase(c) char_foldcase(c) char_category(c) is_of_class(c class)

            string_upcase(text) string_downcase(text) string_foldcase(text) string_titlecase(text)
            string_contains(text part) format_arity(template)
            string_to_keyword(text) string_to_path(text) name_to_string(name)
            string_to_utf8(text) utf8_to_string(bytes instead) latin1_to_string(bytes) list_to_bytes(list)

            regexp_fault(source perl) make_regexp(source perl) is_perl_regexp(regexp) regexp_quote(text)
            regexp_matches(regexp text) regexp_search(regexp text start end all) fill_in(template groups)
            string_trim(text separator repeat left right) string_split(text separator repeat trim)
            string_replace(text old new all)
        }
    };
}

macro_rules! on_data {
    ($($function:ident($($operand:ident)*))*) => {
        mod typed {
            pub(super) use super::{characters::*, numbers::*, patterns::*, text::*};
        }

        $(
            #[inline]
            pub fn $function(operands: &[Datum]) -> Outcome {
                let [$($operand),*] = operands else { return Err(unchecked_operand()) };
                typed::$function($(Operand::of($operand).ok_or_else(unchecked_operand)?),*).outcome()
            }
        )*

        /// The function of that name.
        pub fn find(name: &str) -> Option<fn(&[Datum]) -> Outcome> {
            match name {
                $(stringify!($function) => Some($function),)*
                _ => None,
            }
        }
    };
}

for_each_shared!(on_data);

/// Roughly how many bytes a call will make beyond the size of its operands, for a caller on a budget.
pub fn growth(name: &str, operands: &[Datum]) -> usize {
    match (name, operands) {
        ("power", [Datum::Number(base), Datum::Number(exponent)]) if base.is_exact() && exponent.is_exact_integer() => {
            let (real, imaginary) = base.parts();
            let parts = [real.numerator(), real.denominator(), imaginary.numerator(), imaginary.denominator()];
            let bits: u64 = parts.iter().map(|part| part.abs().integer_length().saturating_sub(1)).sum();
            ((bits + u64::from(!base.is_real())) as f64 * exponent.to_f64().abs() / 4.0) as usize
        }
        _ => 0,
    }
}
