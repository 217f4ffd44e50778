//! From the intermediate form to machine code, by way of Cranelift.
//!
//! The program's data is laid out first. After that each function is translated and compiled by
//! itself, so all processors share the work and the result does not depend on their number.
//!
//! Translation has two layers. [`emitter::Emitter`] knows how values are represented and writes the
//! instructions for one operation. [`function::Translator`] walks the blocks, and knows where each
//! local is held and when the collector may run.

mod arithmetic;
mod calls;
mod collection;
mod complex;
mod conditions;
mod data;
mod emitter;
mod fixnums;
mod floats;
mod frame;
mod function;
mod joins;
mod kinds;
mod literals;
mod machine;
mod object;
mod operand;
mod placement;
mod records;
mod speculation;
mod symbols;
mod unboxed;
mod wide;

use std::collections::{BTreeMap, BTreeSet};

use cranelift_codegen::isa::OwnedTargetIsa;
use scvc_core::Program;

use self::collection::Effects;
use self::data::Data;
use self::speculation::Point;
use self::unboxed::Unboxed;
use crate::backend::Fault;
use crate::ir::*;

/// What the translation of one function knows of the whole program.
struct Plan<'a> {
    unit: &'a Unit,
    target: OwnedTargetIsa,
    /// The functions that something refers to, in order.
    functions: Vec<FunctionId>,
    data: Data,
    effects: Effects,
    unboxed: Unboxed,
    /// For each fallback, the points that speculations lead to, in order.
    points: BTreeMap<FunctionId, Vec<Point>>,
    /// Whether the program seems to use floats, so that arithmetic on unknown numbers should
    /// handle them inline.
    expects_floats: bool,
    /// The same for complex numbers. Neither changes any result.
    expects_complex: bool,
}

impl<'a> Plan<'a> {
    fn new(unit: &'a Unit, program: &Program) -> Result<Self, Fault> {
        let unboxed = Unboxed::of(unit);
        let data = Data::of(unit, program, &unboxed);
        let called = unit.functions.values().flat_map(Function::direct_callees);
        let functions: BTreeSet<_> = called.chain(data.entries()).collect();
        let expects_floats = data.has_floats || unit.functions.values().any(Function::has_floats);
        let mut blocks: BTreeMap<FunctionId, BTreeSet<BlockId>> = BTreeMap::new();
        for speculation in unit.functions.values().flat_map(Function::speculations) {
            blocks.entry(speculation.fallback).or_default().insert(speculation.point);
        }
        let points = blocks.into_iter().map(|(id, blocks)| (id, Point::all(&unit.functions[id], blocks))).collect();
        Ok(Plan {
            unit,
            target: machine::target()?,
            points,
            functions: functions.into_iter().collect(),
            data,
            effects: Effects::of(unit),
            unboxed,
            expects_floats,
            expects_complex: complex::are_expected(unit),
        })
    }
}

pub fn clif_text(unit: &Unit, program: &Program) -> Result<String, Fault> {
    let plan = Plan::new(unit, program)?;
    let text = |&id: &FunctionId| {
        let translated = function::translate(&plan, id);
        let imports = translated.imports.iter().enumerate();
        let imports: String =
            imports.map(|(index, name)| format!("; u{}:{index} is {name}\n", symbols::IMPORTS)).collect();
        format!("; {}\n{imports}{}\n", unit.functions[id].name, translated.function)
    };
    Ok(plan.functions.iter().map(text).collect())
}

pub fn object(unit: &Unit, program: &Program) -> Result<Vec<u8>, Fault> {
    let plan = Plan::new(unit, program)?;
    let compiled = machine::compile_all(&plan)?;
    object::write(plan, &compiled)
}
