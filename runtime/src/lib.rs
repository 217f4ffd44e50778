//! The runtime that is linked into every compiled program: values, the collector, and the
//! primitives that are too long to compile inline. [`scvc_abi`] says how compiled code uses it.

mod arithmetic;
mod boundary;
mod counts;
mod drawing;
mod equality;
mod faults;
mod global;
mod hashing;
mod heap;
mod kinds;
mod ports;
mod primitives;
mod program;
mod stop;
mod stopwatch;
mod table;
#[cfg(test)]
mod tests;
mod value;
