//! The functions of the runtime that compiled code calls, other than those of the table of primitives.

/// Calls a macro with every [`Routine`].
#[macro_export]
macro_rules! for_each_routine {
    ($callback:ident) => {
        $callback! {
            // Called as a primitive is, with the symbol `scvc_` and the function's name.
            on_values {
                Add: add(a b)  Subtract: subtract(a b)  Multiply: multiply(a b)  Divide: divide(a b)  Negate: negate(a)
                Quotient: quotient(a b)  Remainder: remainder(a b)  Modulo: modulo(a b)  Abs: abs(a)  Min: min(a b)
                Max: max(a b)  Sqrt: sqrt(a)  Floor: floor(a)  Ceiling: ceiling(a)  Round: round(a)
                Truncate: truncate(a)  ToInexact: to_inexact(a)  ToExact: to_exact(a)  Less: less(a b)
                AtMost: at_most(a b)  NumberEqual: number_equal(a b)  AtLeast: at_least(a b)  Greater: greater(a b)
                Even: even(a)  Odd: odd(a)  BitAnd: bit_and(a b)  BitOr: bit_or(a b)  BitXor: bit_xor(a b)
                Shift: shift(a b)

                PrintResults: print_results(values)  ListToValues: list_to_values(list)
                ValuesToList: values_to_list(values)  MakeFloatVector: make_float_vector(length element)
                MakeByteVector: make_byte_vector(length element)
            }
            // Each has a signature of its own, which the crate's page gives.
            special {
                Start: scvc_start  Collect: scvc_collect  Preserving: scvc_preserving  Count: scvc_count
                Try: scvc_try  Raise: scvc_raise  Fail: scvc_fail
                CallMarked: scvc_call_marked  MarkedReturn: scvc_marked_return
                Eqv: scvc_eqv  Equal: scvc_equal  AcceptsKeywords: scvc_accepts_keywords
                IsList: scvc_is_list  IsInteger: scvc_is_integer  IsRational: scvc_is_rational
            }
        }
    };
}

macro_rules! declare {
    (on_values { $($variant:ident: $function:ident $operands:tt)* } special { $($special:ident: $symbol:ident)* }) => {
        /// A function of the runtime that has no row in the table of primitives.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Routine {
            $($variant,)*
            $($special,)*
        }

        impl Routine {
            pub const fn symbol(self) -> &'static str {
                match self {
                    $(Self::$variant => concat!("scvc_", stringify!($function)),)*
                    $(Self::$special => stringify!($symbol),)*
                }
            }
        }
    };
}

for_each_routine!(declare);
