//! Tests of the runtime on its own, on a real heap but without compiled code.

mod arithmetic;
mod collector;
mod equality;
mod tables;

use std::cell::Cell;
use std::sync::{Mutex, MutexGuard, Once, PoisonError};

use scvc_abi::{Array, NO_TEXT, Program, StructType, struct_style};

use crate::heap::{self, Roots, Sweep};
use crate::value::Value;
use crate::{ports, program};

const OPAQUE: u16 = 0;
const TRANSPARENT: u16 = 1;
const PROXY: u16 = 2;
const SET: u16 = 3;

fn array<T>(items: Vec<T>) -> Array<T> {
    Array { count: items.len(), start: items.leak().as_mut_ptr() }
}

/// A turn at the one heap, with some roots.
pub struct Turn {
    roots: [Cell<Value>; 64],
    seed: Cell<u64>,
    _lock: MutexGuard<'static, ()>,
}

pub fn turn() -> Turn {
    static LOCK: Mutex<()> = Mutex::new(());
    static STARTED: Once = Once::new();
    let lock = LOCK.lock().unwrap_or_else(PoisonError::into_inner);
    STARTED.call_once(|| {
        let styles = [struct_style::OPAQUE, struct_style::TRANSPARENT, struct_style::PROXY, struct_style::SET];
        let program = Program {
            entry: std::ptr::null(),
            texts: array(Vec::new()),
            roots: array(Vec::new()),
            names: array(Vec::new()),
            struct_types: array(
                (1..).zip(styles).map(|(end, style)| StructType { name: NO_TEXT, style, end }).collect(),
            ),
            predefined_structs: array(Vec::new()),
            checks: array(Vec::new()),
            frames: array(Vec::new()),
        };
        // SAFETY: its tables are valid, and nothing runs its entry.
        unsafe { program::install(Box::leak(Box::new(program))) };
        heap::start();
    });
    Turn { roots: [const { Cell::new(Value::ZERO) }; 64], seed: Cell::new(0x5EED), _lock: lock }
}

impl Turn {
    fn minor(&self) {
        heap::collect(self);
    }

    fn major(&self) {
        heap::request_major();
        heap::collect(self);
    }

    /// SplitMix64.
    fn random(&self) -> u64 {
        self.seed.set(self.seed.get().wrapping_add(0x9E37_79B9_7F4A_7C15));
        let mixed = (self.seed.get() ^ self.seed.get() >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        mixed ^ mixed >> 31
    }

    fn below(&self, bound: usize) -> usize {
        self.random() as usize % bound
    }
}

impl Roots for Turn {
    fn update(&self, visit: &mut impl FnMut(Value) -> Value) {
        self.roots.iter().for_each(|root| root.set(visit(root.get())));
    }

    fn sweep(&self, sweep: &Sweep) {
        ports::sweep(sweep);
    }

    fn stack_size(&self) -> usize {
        0
    }
}

fn int(integer: i64) -> Value {
    Value::fixnum(integer)
}
