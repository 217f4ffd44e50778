//! One symbol for each function of `scvc_scalars::shared`, so that a program links only those it uses.

use scvc_scalars::{Datum, Failure, shared};

use crate::value::Value;

macro_rules! export_shared {
    ($($name:ident($($operand:ident)*))*) => {$(
        fn $name($($operand: Value),*) -> Result<Datum, Failure> {
            shared::$name(&[$($operand.to_datum()),*])
        }

        crate::export! { $name($($operand)*) }
    )*};
}

scvc_scalars::for_each_shared!(export_shared);
