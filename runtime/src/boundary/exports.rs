//! A symbol for each function that the lists in `scvc_scalars` and `scvc_abi` name.
//!
//! A listed function that is missing, or takes another number of operands, is a compile error here.
//! Each has a symbol of its own, so that a program links only those that it uses.

use std::arch::naked_asm;
use std::mem::offset_of;

use scvc_scalars::shared;

use super::x86_64::*;
use crate::arithmetic::*;
use crate::counts::*;
use crate::drawing::bitmaps::*;
use crate::drawing::images::*;
use crate::drawing::raster::*;
use crate::drawing::world::*;
use crate::equality::*;
use crate::heap::{STATE, State};
use crate::kinds::*;
use crate::ports::files::*;
use crate::ports::input::*;
use crate::ports::output::*;
use crate::ports::position::*;
use crate::ports::*;
use crate::primitives::lists::*;
use crate::primitives::overrides::*;
use crate::primitives::procedures::*;
use crate::primitives::proxies::*;
use crate::primitives::random::*;
use crate::primitives::regexps::*;
use crate::primitives::strings::*;
use crate::primitives::system::*;
use crate::primitives::tolerance::*;
use crate::primitives::vectors::*;
use crate::table::*;
use crate::value::{Operand, Scratch, Value};

/// Makes the symbol `scvc_NAME`, which compiled code calls as `scvc_abi` describes.
macro_rules! export {
    ($name:ident($($operand:ident)*) => $outcome:expr) => {
        const _: () = {
            extern "C" fn serve(_place: u32, $($operand: Value),*) -> Value {
                let outcome = super::Outcome::into_result($outcome);
                // SAFETY: this frame holds only values, and the stub's holds nothing.
                unsafe { super::finish(outcome) }
            }

            #[unsafe(naked)]
            #[unsafe(export_name = concat!("scvc_", stringify!($name)))]
            unsafe extern "C" fn stub() {
                naked_asm!(
                    "mov [rip + {state} + {top}], r15",
                    "mov [rip + {state} + {place}], edi",
                    "push rax",
                    "call {serve}",
                    "pop rcx",
                    "mov r15, [rip + {state} + {top}]",
                    "ret",
                    state = sym STATE,
                    top = const offset_of!(State, top),
                    place = const offset_of!(State, place),
                    serve = sym serve,
                )
            }
        };
    };
}

macro_rules! on_values {
    ($($variant:ident: $name:ident($($operand:ident)*))*) => {
        $(export!($name($($operand)*) => self::$name($($operand),*));)*
    };
}

macro_rules! on_data {
    ($($variant:ident: $name:ident($($operand:ident)*))*) => {
        $(export!($name($($operand)*) => shared::typed::$name($(Operand::of($operand, &mut Scratch::new())),*));)*
    };
}

macro_rules! routines {
    (on_values { $($list:tt)* } special { $($variant:ident: $symbol:ident)* }) => {
        on_values!($($list)*);
        $(const _: () = _ = $symbol;)*
    };
}

scvc_scalars::for_each_runtime_function!(on_values);
scvc_scalars::for_each_shared!(on_data);
scvc_abi::for_each_routine!(routines);
