//! Where compiled code and Rust meet.
//!
//! Compiled code keeps the allocation pointer in a register, and unwinds by resetting the stack
//! pointer. The stubs here and in [`x86_64`] hide both from the rest of the runtime, whose
//! primitives are plain functions that give a value or a [`Failure`].

mod signals;
mod start;
#[cfg(target_arch = "x86_64")]
pub mod x86_64;

#[cfg(not(all(target_arch = "x86_64", target_os = "linux")))]
compile_error!("the runtime supports only Linux on x86-64");

use scvc_scalars::Failure;

use crate::heap::STATE;
use crate::program;
use crate::value::Value;

/// What a primitive may give.
pub trait Outcome {
    fn into_result(self) -> Result<Value, Failure>;
}

impl<T: Into<Value>> Outcome for T {
    #[inline(always)]
    fn into_result(self) -> Result<Value, Failure> {
        Ok(self.into())
    }
}

impl<T: Into<Value>> Outcome for Result<T, Failure> {
    #[inline(always)]
    fn into_result(self) -> Result<Value, Failure> {
        self.map(Into::into)
    }
}

/// Gives a primitive's value, or raises its failure.
///
/// # Safety
///
/// Only frames with nothing to drop may lie between this one and compiled code.
#[inline(always)]
pub unsafe fn finish(outcome: impl Outcome) -> Value {
    match outcome.into_result() {
        Ok(value) => value,
        // SAFETY: the failure has been dropped by now, and the caller vouches for the rest.
        Err(failure) => unsafe { x86_64::unwind(exception(failure)) },
    }
}

/// The exception for a failure at the place that is being served.
#[cold]
fn exception(failure: Failure) -> Value {
    let place = program::text(STATE.place.get()).map_or(Value::FALSE, Value::immutable_string);
    let message = Value::immutable_string(&failure.message);
    Value::new_struct(program::exception_number(failure.exception), &[message, place])
}

/// Exports functions on values as primitives: `export! { name(first second) }` makes the symbol
/// `scvc_name`, which calls `name(first, second)` as `abi` describes.
#[macro_export]
macro_rules! export {
    ($($name:ident($($operand:ident)*))*) => {$(
        const _: () = {
            extern "C" fn serve(_place: u32, $($operand: $crate::Value),*) -> $crate::Value {
                // SAFETY: this frame holds only values, and the stub's holds nothing.
                unsafe { $crate::finish($name($($operand),*)) }
            }

            #[unsafe(naked)]
            #[unsafe(export_name = concat!("scvc_", stringify!($name)))]
            unsafe extern "C" fn stub() {
                ::std::arch::naked_asm!(
                    "mov [rip + {state} + {top}], r15",
                    "mov [rip + {state} + {place}], edi",
                    "push rax",
                    "call {serve}",
                    "pop rcx",
                    "mov r15, [rip + {state} + {top}]",
                    "ret",
                    state = sym $crate::STATE,
                    top = const ::std::mem::offset_of!($crate::State, top),
                    place = const ::std::mem::offset_of!($crate::State, place),
                    serve = sym serve,
                )
            }
        };
    )*};
}
