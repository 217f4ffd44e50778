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

use crate::functions::function_enum;
use crate::{Datum, Failure};

pub type Outcome = Result<Datum, Failure>;

/// Calls a macro with every shared primitive, each written `Variant: function(a b)` with a name per operand.
#[macro_export]
macro_rules! for_each_shared {
    ($callback:ident) => {
        $callback! {
            Magnitude: magnitude(z)  Angle: angle(z)  MakePolar: make_polar(size angle)  ComplexExp: complex_exp(z)
            ComplexLog: complex_log(z)  ComplexSin: complex_sin(z)  ComplexCos: complex_cos(z)
            ComplexTan: complex_tan(z)  ComplexAsin: complex_asin(z)  ComplexAcos: complex_acos(z)
            ComplexAtan: complex_atan(z)  LogOfMagnitude: log_of_magnitude(z)
            Power: power(base exponent)  Gcd: gcd(a b)  Lcm: lcm(a b)  FloatNumerator: float_numerator(x)
            FloatDenominator: float_denominator(x)
            NumberToString: number_to_string(z radix)  StringToNumber: string_to_number(text radix)
            FloatToBits: float_to_bits(x single)  BitsToFloat: bits_to_float(n single)

            IsAlphabetic: is_alphabetic(c)  IsNumeric: is_numeric(c)  IsWhitespace: is_whitespace(c)
            IsBlank: is_blank(c)  IsUpperCase: is_upper_case(c)  IsLowerCase: is_lower_case(c)  IsGraphic: is_graphic(c)
            CharUpcase: char_upcase(c)  CharDowncase: char_downcase(c)  CharFoldcase: char_foldcase(c)
            CharCategory: char_category(c)  IsOfClass: is_of_class(c class)

            StringUpcase: string_upcase(text)  StringDowncase: string_downcase(text)
            StringFoldcase: string_foldcase(text)  StringTitlecase: string_titlecase(text)
            NameLess: name_less(a b)  BytesLess: bytes_less(a b)  FormatArity: format_arity(template)
            StringToKeyword: string_to_keyword(text)  StringToPath: string_to_path(text)
            NameToString: name_to_string(name)  StringToUtf8: string_to_utf8(text)
            Utf8ToString: utf8_to_string(bytes instead)  Latin1ToString: latin1_to_string(bytes)

            RegexpFault: regexp_fault(source perl)  MakeRegexp: make_regexp(source perl)
            MakeByteRegexp: make_byte_regexp(source perl)  IsPerlRegexp: is_perl_regexp(regexp)
            RegexpQuote: regexp_quote(text)  RegexpLookbehind: regexp_lookbehind(regexp)
            RegexpMatches: regexp_matches(regexp text)  FillInBytes: fill_in_bytes(template groups)
            FillIn: fill_in(template groups)  StringTrim: string_trim(text separator repeat left right)
            StringSplit: string_split(text separator repeat trim)  StringReplace: string_replace(text old new all)
        }
    };
}

macro_rules! on_data {
    ($($variant:ident: $function:ident($($operand:ident)*))*) => {
        function_enum! {
            /// A primitive on plain data.
            Shared { $($variant: $function($($operand)*))* }
        }

        /// The functions themselves, on Rust's own types, which the runtime calls without making data.
        pub mod typed {
            pub use super::{characters::*, numbers::*, patterns::*, text::*};
        }

        $(
            #[inline]
            pub fn $function(operands: &[Datum]) -> Outcome {
                let [$($operand),*] = operands else { return Err(unchecked_operand()) };
                typed::$function($(Operand::of($operand).ok_or_else(unchecked_operand)?),*).outcome()
            }
        )*

        impl Shared {
            pub fn apply(self, operands: &[Datum]) -> Outcome {
                match self {
                    $(Self::$variant => $function(operands)),*
                }
            }
        }
    };
}

for_each_shared!(on_data);

/// Roughly how many bytes a call will make beyond the size of its operands, for a caller on a budget.
pub fn growth(function: Shared, operands: &[Datum]) -> usize {
    match (function, operands) {
        (Shared::Power, [Datum::Number(base), Datum::Number(exponent)])
            if base.is_exact() && exponent.is_exact_integer() =>
        {
            let (real, imaginary) = base.parts();
            let parts = [real.numerator(), real.denominator(), imaginary.numerator(), imaginary.denominator()];
            let bits: u64 = parts.iter().map(|part| part.abs().integer_length().saturating_sub(1)).sum();
            ((bits + u64::from(!base.is_real())) as f64 * exponent.to_f64().abs() / 4.0) as usize
        }
        _ => 0,
    }
}
