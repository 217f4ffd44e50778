//! Ports. The object in the heap holds only the address of the port's state. That lives beside it, and is
//! dropped, which closes its file, when the collector finds the object dead.

pub mod files;
pub mod input;
pub mod output;
pub mod position;
pub mod standard;

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use scvc_abi::kind;
use scvc_scalars::Failure;

use self::input::Input;
use self::output::Output;
pub use self::standard::write_error_line;
use crate::global::Global;
use crate::heap::{Sweep, WeakMap};
use crate::value::Value;

/// The owners of the states.
type States<T> = RefCell<WeakMap<Rc<RefCell<T>>>>;

static INPUTS: Global<States<Input>> = Global(RefCell::new(WeakMap::new()));
static OUTPUTS: Global<States<Output>> = Global(RefCell::new(WeakMap::new()));

/// The current input, output and error port. Each is false until it is first needed.
static CURRENT: Global<[Cell<Value>; 3]> = Global([const { Cell::new(Value::FALSE) }; 3]);

/// The parameter `read-case-sensitive`.
static IS_CASE_SENSITIVE: Global<Cell<bool>> = Global(Cell::new(true));

pub fn roots() -> &'static [Cell<Value>] {
    &CURRENT[..]
}

pub fn sweep(sweep: &Sweep) {
    INPUTS.borrow_mut().sweep(sweep);
    OUTPUTS.borrow_mut().sweep(sweep);
}

fn open<T>(kind: u8, ports: &States<T>, state: T) -> Value {
    let state = Rc::new(RefCell::new(state));
    let port = Value::object(kind, &[Rc::as_ptr(&state) as u64]);
    ports.borrow_mut().get_or_insert_with(port, || state);
    crate::heap::count_outside(4 * size_of::<T>());
    port
}

fn open_input(input: Input) -> Value {
    open(kind::INPUT_PORT, &INPUTS, input)
}

fn open_output(output: Output) -> Value {
    open(kind::OUTPUT_PORT, &OUTPUTS, output)
}

#[inline(always)]
fn with_input<R>(port: Value, action: impl FnOnce(&mut Input) -> R) -> R {
    debug_assert!(port.kind() == kind::INPUT_PORT);
    // SAFETY: `open_input` put this address there, and `INPUTS` keeps the state for as long as the port lives.
    action(&mut unsafe { &*(port.words()[0] as *const RefCell<Input>) }.borrow_mut())
}

#[inline(always)]
fn with_output<R>(port: Value, action: impl FnOnce(&mut Output) -> R) -> R {
    debug_assert!(port.kind() == kind::OUTPUT_PORT);
    // SAFETY: as for an input port.
    action(&mut unsafe { &*(port.words()[0] as *const RefCell<Output>) }.borrow_mut())
}

pub fn name(port: Value) -> String {
    match port.kind() {
        kind::INPUT_PORT => with_input(port, |input| input.name().into()),
        _ => with_output(port, |output| output.name().into()),
    }
}

fn current(which: usize, standard: impl FnOnce() -> Value) -> Value {
    if !CURRENT[which].get().is_true() {
        CURRENT[which].set(standard());
    }
    CURRENT[which].get()
}

pub fn current_input_port() -> Value {
    current(0, || open_input(Input::standard()))
}

pub fn current_output_port() -> Value {
    current(1, || open_output(Output::standard()))
}

pub fn current_error_port() -> Value {
    current(2, || open_output(Output::error()))
}

pub fn set_input_port(port: Value) {
    CURRENT[0].set(port);
}

pub fn set_output_port(port: Value) {
    CURRENT[1].set(port);
}

pub fn set_error_port(port: Value) {
    CURRENT[2].set(port);
}

pub fn is_case_sensitive() -> bool {
    IS_CASE_SENSITIVE.get()
}

pub fn set_case_sensitive(sensitive: Value) {
    IS_CASE_SENSITIVE.set(sensitive.is_true());
}

/// Writes out what every port holds back, and gives the first failure.
pub fn flush_all() -> Result<(), Failure> {
    let standard = standard::flush().map_err(|error| output::write_failure(&error));
    OUTPUTS.borrow_mut().values().map(|output| output.borrow_mut().flush()).fold(standard, Result::and)
}

/// The same for a program that is cut short, perhaps in the middle of using a port.
pub fn rescue_output() {
    standard::flush().ok();
    if let Ok(mut outputs) = OUTPUTS.try_borrow_mut() {
        outputs.values().filter_map(|output| output.try_borrow_mut().ok()).for_each(|mut output| output.rescue());
    }
}
