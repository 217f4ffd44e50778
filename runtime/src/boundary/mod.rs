//! Where compiled code and Rust meet.
//!
//! Compiled code keeps the allocation pointer in a register, and unwinds by resetting the stack
//! pointer. The stubs here and in [`x86_64`] hide both from the rest of the runtime, whose
//! primitives are plain functions that give a value or a [`Failure`].

mod exports;
mod signals;
mod start;
#[cfg(target_arch = "x86_64")]
pub mod x86_64;

#[cfg(not(all(target_arch = "x86_64", target_os = "linux")))]
compile_error!("the runtime supports only Linux on x86-64");

use scvc_scalars::Failure;

use crate::heap::STATE;
use crate::value::Value;
use crate::{counts, program};

/// What a primitive may give.
trait Outcome {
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
unsafe fn finish(outcome: Result<Value, Failure>) -> Value {
    match outcome {
        Ok(value) => value,
        // SAFETY: the failure has been dropped by now, and the caller vouches for the rest.
        Err(failure) => unsafe { x86_64::unwind(exception(failure)) },
    }
}

/// The exception for a failure at the place that is being served.
#[cold]
fn exception(failure: Failure) -> Value {
    counts::count_failure();
    let place = program::text(STATE.place.get()).map_or(Value::FALSE, Value::immutable_string);
    let message = Value::immutable_string(&failure.message);
    Value::new_struct(program::exception_number(failure.exception), &[message, place])
}
