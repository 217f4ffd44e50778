//! Computes modulo 2^64 where a mask keeps only the low bits of a result, so that no big integer is made.
//!
//! The low 64 bits of a sum, difference, product, bitwise combination or left shift depend only on the low 64 bits of
//! its operands, in two's complement. So a result may lose its high bits if only such operations use it, and their
//! results likewise, until each chain ends in a *mask*: a `bitwise-and` with a number below 2^64, or the remainder by a
//! power of two up to that.

use rustc_hash::{FxHashMap, FxHashSet};
use scvc_core::table::Op;

use crate::analyse::Knowledge;
use crate::ir::*;

/// For the result of each arithmetic instruction, what is known there of its first and its last operand.
type Operands = FxHashMap<Local, [Type; 2]>;

pub fn wrap(function: &mut Function, tables: &Tables) {
    let mut known = operand_types(function, tables);
    for instruction in function.blocks.values_mut().flat_map(|block| &mut block.instructions) {
        if let Some(known) = instruction.results.first().and_then(|result| known.get_mut(result)) {
            normalise_mask(instruction, known, tables);
        }
    }
    let wrapping = masked(function, &known, false);
    let is_wrapping = |atom: &Atom| atom.local().is_some_and(|local| wrapping.contains(&local));
    for block in function.blocks.values_mut() {
        // What was known of the whole number is not true of its low bits.
        block.instructions.retain(|next| !(next.is_assumption() && next.operands.iter().any(is_wrapping)));
        for Instruction { results, operation, .. } in &mut block.instructions {
            if let Operation::Arithmetic(op) = *operation
                && wrapping.contains(&results[0])
            {
                (*operation, function.types[results[0]]) = (Operation::Wrapping(op), Type::U64);
            }
        }
    }
}

/// The results that [`wrap`] will change if their operands turn out to be natural numbers.
pub fn candidates(function: &Function, tables: &Tables) -> FxHashSet<Local> {
    masked(function, &operand_types(function, tables), true)
}

fn operand_types(function: &Function, tables: &Tables) -> Operands {
    let mut known = Operands::default();
    Knowledge::visit(tables, function, |knowledge, Instruction { results, operation, operands }| {
        if let Operation::Arithmetic(_) | Operation::Wrapping(_) = operation {
            known.insert(results[0], [operands[0], operands[operands.len() - 1]].map(|atom| knowledge.of(atom)));
        }
    });
    known
}

/// Writes a mask as a `bitwise-and` whose second operand is below 2^64.
fn normalise_mask(instruction: &mut Instruction, known: &mut [Type; 2], tables: &Tables) {
    let is_natural = !known[0].may_be(Kinds::BIG_NEGATIVE) && known[0].low >= 0;
    match instruction.operation {
        Operation::Arithmetic(Op::BitAnd) if known[0].is_u64() && !known[1].is_u64() => {
            instruction.operands.swap(0, 1);
            known.swap(0, 1);
        }
        Operation::Arithmetic(op @ (Op::Modulo | Op::Remainder)) if op == Op::Modulo || is_natural => {
            if let Some(mask) = mask_for(instruction.operands[1]).filter(|_| known[0].is(Kinds::INTEGER)) {
                (instruction.operation, instruction.operands[1]) = (Operation::Arithmetic(Op::BitAnd), mask);
                known[1] = tables.constant_type(mask);
            }
        }
        _ => {}
    }
}

/// One less than the divisor, if that is a power of two up to 2^64.
fn mask_for(divisor: Atom) -> Option<Atom> {
    let power = divisor.integer().filter(|&power| power.count_ones() == 1 && power <= 1 << 64)?;
    Atom::of_integer(power - 1)
}

/// The results that may be big, and of which nothing sees more than the low 64 bits. If it `is_hopeful`, it takes all
/// operands for natural numbers, and so all checks of their kinds for passed.
fn masked(function: &Function, known: &Operands, is_hopeful: bool) -> FxHashSet<Local> {
    let takes_integers = |result: Local| is_hopeful || known[&result].iter().all(|known| known.is(Kinds::INTEGER));
    // For each result that is still in question, the operands whose low bits it is made from.
    let mut sources: FxHashMap<Local, &[Atom]> = FxHashMap::default();
    let mut seen_whole: Vec<Atom> = function.blocks.values().flat_map(|block| block.exit.operands()).copied().collect();
    for instruction @ Instruction { results, operation, operands } in function.instructions() {
        // How many operands, from the first, count only by their low bits.
        let low = match *operation {
            Operation::Check(_) if instruction.is_assumption() => operands.len(),
            Operation::Check(Check { test: Test::Is(_), .. }) if is_hopeful => operands.len(),
            Operation::Wrapping(op) => low_operands(op, &known[&results[0]][1]),
            Operation::Arithmetic(Op::BitAnd) if known[&results[0]][1].is_u64() => 1,
            Operation::Arithmetic(Op::Modulo | Op::Remainder) if is_hopeful && mask_for(operands[1]).is_some() => 1,
            Operation::Arithmetic(op)
                if function.types[results[0]].may_be(Kinds::BIG) && takes_integers(results[0]) =>
            {
                let low = low_operands(op, &known[&results[0]][1]);
                sources.extend((low > 0).then(|| (results[0], &operands[..low])));
                low
            }
            _ => 0,
        };
        seen_whole.extend(&operands[low..]);
    }
    while let Some(atom) = seen_whole.pop() {
        seen_whole.extend(atom.local().and_then(|local| sources.remove(&local)).unwrap_or_default());
    }
    sources.into_keys().collect()
}

/// How many operands, from the first, give the low bits of the result by their own low bits.
fn low_operands(op: Op, last: &Type) -> usize {
    match op {
        Op::Add | Op::Subtract | Op::Multiply | Op::BitAnd | Op::BitOr | Op::BitXor => 2,
        Op::Negate => 1,
        Op::Shift if last.is_within(&Type::fixnums(0, 63)) => 1,
        _ => 0,
    }
}
