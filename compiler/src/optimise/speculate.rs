//! Speculates that numbers of unknown type are fixnums, floats or integers of 64 bits, and that nothing overflows.
//!
//! A function gets *speculations*, which are checks of the guesses. Behind them its arithmetic has known types: it
//! is tested once, needs no slow paths, and keeps floats in registers. When a speculation fails, the call goes on at
//! the same point in a *fallback*, an unchanged copy of the function. A speculation may therefore fail for any
//! reason without changing what the program does.

use std::collections::BTreeMap;

use cranelift_entity::{EntityRef, PrimaryMap, SecondaryMap};
use rustc_hash::{FxHashMap, FxHashSet};
use scvc_core::table::Op;

use super::guess::{Guess, Guesses};
use super::{clean, infer, results, wrap};
use crate::ir::*;

/// A larger function is not worth compiling twice.
const LARGEST: usize = 2500;

const IS_FIXNUM: Test = Test::Among(Kinds::FIXNUM);
const IS_FLOAT: Test = Test::Among(Kinds::FLOAT);

/// The speculations that share a point to fall back to.
#[derive(Default)]
struct Checkpoint {
    operands: Vec<(Local, Test)>,
    /// The result of the arithmetic that follows, if that has to be a fixnum.
    result: Option<Local>,
}

/// By block, and by the position of the instruction that they stand before.
type Checkpoints = BTreeMap<(BlockId, usize), Checkpoint>;

pub fn speculate(unit: &mut Unit) {
    let mut guesses = Guesses::of(unit);
    for id in unit.callees_first() {
        let function = &unit.functions[id];
        if function.size() > LARGEST {
            continue;
        }
        let checkpoints = Planner::new(unit, id, &mut guesses).checkpoints();
        if checkpoints.is_empty() {
            continue;
        }
        let (mut fallback, points) = split(function, &checkpoints);
        let fallback_id = unit.functions.next_key();
        unit.functions[id] =
            with_speculations(&fallback, fallback_id, points.into_iter().zip(checkpoints.into_values()));
        clean(unit, id);
        infer::infer_alone(unit, id);
        results::keep_conventions(unit, id);
        if unit.functions[id].speculations().next().is_some() {
            fallback.is_fallback = true;
            unit.functions.push(fallback);
        }
    }
}

struct Planner<'a> {
    function: &'a Function,
    graph: Graph,
    loops: SecondaryMap<BlockId, Option<BlockId>>,
    guesses: PrimaryMap<Local, Guess>,
    /// The locals that may be an exact zero though they are guessed to be floats. Inference finds
    /// out more about those than a speculation could.
    derived: FxHashSet<Local>,
    /// The results of arithmetic.
    computed: FxHashSet<Local>,
    /// The locals that an integer of 64 bits may flow to.
    wide: FxHashSet<Local>,
    /// The results of which only the low 64 bits count, so that they need not be fixnums.
    masked: FxHashSet<Local>,
    homes: FxHashMap<Local, BlockId>,
    checkpoints: Checkpoints,
}

impl<'a> Planner<'a> {
    fn new(unit: &'a Unit, id: FunctionId, guesses: &mut Guesses) -> Self {
        let function = &unit.functions[id];
        let graph = Graph::of(function);
        let from_exact = function.passed().filter(|(_, atom)| matches!(atom, Atom::Fixnum(_))).map(|(local, _)| local);
        let homes = function.blocks.iter().flat_map(|(id, block)| block.definitions().map(move |local| (local, id)));
        let mut derived: FxHashSet<Local> =
            from_exact.chain(function.arithmetic().filter_map(|(.., result)| result)).collect();
        for (parameter, argument) in function.passed() {
            if argument
                .local()
                .is_some_and(|local| derived.contains(&local) && function.types[local].may_be(Kinds::FIXNUM))
            {
                derived.insert(parameter);
            }
        }
        Planner {
            function,
            loops: graph.loops(),
            graph,
            guesses: function.types.keys().map(|local| guesses.get(id, local)).collect(),
            computed: function.arithmetic().filter_map(|(.., result)| result).collect(),
            wide: function.types.keys().filter(|&local| guesses.is_wide(id, local)).collect(),
            masked: wrap::candidates(function, &unit.tables),
            derived,
            homes: homes.collect(),
            checkpoints: Checkpoints::new(),
        }
    }

    fn checkpoints(mut self) -> Checkpoints {
        let cold = cold_blocks(self.function);
        for (id, block) in &self.function.blocks {
            if cold[id] || self.function.role == Role::TopLevel && self.loops[id].is_none() {
                continue;
            }
            // A speculation stands before the checks that it makes needless.
            let mut start = 0;
            for (position, Instruction { results, operation, operands }) in block.instructions.iter().enumerate() {
                match *operation {
                    Operation::Check(_) => continue,
                    Operation::Arithmetic(op) => self.bet_on(id, start, op, operands, Some(results[0])),
                    Operation::Wrapping(op) => {
                        self.masked.insert(results[0]);
                        self.bet_on(id, start, op, operands, Some(results[0]));
                    }
                    _ => {}
                }
                start = position + 1;
            }
            if let Exit::Branch { test, operands, .. } = &block.exit
                && let Some(op) = test.op()
            {
                self.bet_on(id, start, op, operands, None);
            }
        }
        self.checkpoints
    }

    fn guess(&self, atom: Atom) -> Guess {
        match atom {
            Atom::Float(_) => Guess::Float,
            Atom::Local(local) => match self.function.types[local] {
                known if !known.may_be(Kinds::FLOAT) => Guess::Fixnum,
                known if !known.may_be(Kinds::FIXNUM) => Guess::Float,
                _ => self.guesses[local],
            },
            _ => Guess::Fixnum,
        }
    }

    fn bet_on(&mut self, block: BlockId, position: usize, op: Op, operands: &[Atom], result: Option<Local>) {
        let has_float = operands.iter().any(|&operand| self.guess(operand) == Guess::Float);
        let on_floats = !takes_only_integers(op) && (has_float || matches!(op, Op::Sqrt | Op::Float(_) | Op::ToExact));
        let is_masked = result.is_some_and(|result| self.masked.contains(&result));
        let (on_bits, mut checkpoint) = (is_masked || takes_only_integers(op), Checkpoint::default());
        let mut has_wide = operands.iter().any(|operand| matches!(operand, Atom::Big(..)));
        for local in operands.iter().filter_map(|atom| atom.local()) {
            let is_surely_wide = self.function.types[local].form() == Form::U64 || self.masked.contains(&local);
            let is_wide = self.wide.contains(&local) && self.function.types[local].may_be(Kinds::BIG_U64);
            let test = match self.guess(Atom::Local(local)) {
                _ if is_surely_wide || is_wide && self.computed.contains(&local) => {
                    has_wide = true;
                    continue;
                }
                _ if is_wide && on_bits => Test::U64,
                Guess::Float if on_floats && op == Op::Sqrt => Test::Among(Kinds::PLUS_FLOAT),
                Guess::Float if on_floats && !self.derived.contains(&local) => IS_FLOAT,
                Guess::Float => continue,
                _ if on_floats || op == Op::Divide && self.guesses[local] == Guess::Open => continue,
                _ => IS_FIXNUM,
            };
            has_wide |= test == Test::U64;
            if self.is_in_doubt(local, test) {
                checkpoint.operands.push((local, test));
                self.bet_before_loops(block, local, test);
            }
        }
        if let Some(result) = result {
            // The quotient of two integers may well be a fraction.
            let is_integer = if on_floats { op == Op::ToExact } else { !matches!(op, Op::Divide | Op::ToInexact) };
            self.guesses[result] = if is_integer {
                Guess::Fixnum
            } else if on_floats {
                Guess::Float
            } else {
                self.guesses[result]
            };
            if has_wide && !on_floats {
                self.wide.insert(result);
            } else if is_integer && !is_masked && self.is_in_doubt(result, IS_FIXNUM) {
                checkpoint.result = Some(result);
            }
        }
        if !checkpoint.operands.is_empty() || checkpoint.result.is_some() {
            let entry = self.checkpoints.entry((block, position)).or_default();
            entry.operands.extend(checkpoint.operands);
            entry.result = checkpoint.result;
        }
    }

    fn is_in_doubt(&self, local: Local, test: Test) -> bool {
        let (known, (wanted, _)) = (self.function.types[local], test.bounds().expect("it tests a type"));
        known.may_be(wanted.kinds) && !known.is_within(&wanted)
    }

    /// Tests a value once before a loop that would otherwise test it on every iteration.
    fn bet_before_loops(&mut self, block: BlockId, local: Local, test: Test) {
        let Some(header) = self.loops[block] else { return };
        let parameter = self.function.blocks[header].parameters.iter().position(|&parameter| parameter == local);
        let (entries, latches): (Vec<BlockId>, Vec<BlockId>) =
            self.graph.predecessors[header].iter().partition(|&&from| from < header);
        let passed = |from: BlockId| {
            parameter.map_or(Atom::Local(local), |index| self.function.blocks[from].exit.operands()[index])
        };
        let is_counted = |from| passed(from).local().is_some_and(|next| next != local && self.derived.contains(&next));
        let is_number = self.function.types[local].is(Kinds::NUMBER) || latches.iter().any(|&from| is_counted(from));
        let is_always_used = latches.iter().all(|&from| self.graph.dominates(block, from));
        if parameter.is_none() && self.homes[&local] >= header || !is_number && !is_always_used {
            return;
        }
        let test = if test == IS_FIXNUM || test == Test::U64 { test } else { IS_FLOAT };
        let entering = entries.into_iter().filter_map(|from| Some((from, passed(from).local()?)));
        for (from, local) in entering.collect::<Vec<_>>() {
            if self.is_in_doubt(local, test) && (test != IS_FLOAT || !self.derived.contains(&local)) {
                let end = self.function.blocks[from].instructions.len();
                self.checkpoints.entry((from, end)).or_default().operands.push((local, test));
                self.bet_before_loops(from, local, test);
            }
        }
    }
}

/// A copy in which a block without parameters starts at each checkpoint, and those blocks.
fn split(function: &Function, checkpoints: &Checkpoints) -> (Function, Vec<BlockId>) {
    let (mut blocks, mut numbers, mut points) =
        (PrimaryMap::new(), SecondaryMap::with_default(Function::START), Vec::new());
    let mut ends = Vec::new();
    for (id, block) in &function.blocks {
        numbers[id] = blocks.next_key();
        let (mut parameters, mut start) = (block.parameters.clone(), 0);
        for (&(_, position), _) in checkpoints.range((id, 0)..=(id, usize::MAX)) {
            let point = BlockId::new(blocks.len() + 1);
            let instructions = block.instructions[std::mem::replace(&mut start, position)..position].to_vec();
            blocks.push(Block {
                parameters: std::mem::take(&mut parameters),
                instructions,
                exit: Exit::Jump(point, Atoms::new()),
            });
            points.push(point);
        }
        ends.push(blocks.push(Block {
            parameters,
            instructions: block.instructions[start..].to_vec(),
            exit: block.exit.clone(),
        }));
    }
    ends.into_iter().for_each(|end| blocks[end].exit.retarget(|target| numbers[target]));
    (Function { blocks, ..function.clone() }, points)
}

/// A speculation's further operands are the locals that the fallback needs at its point.
fn with_speculations(
    fallback: &Function,
    id: FunctionId,
    checkpoints: impl Iterator<Item = (BlockId, Checkpoint)>,
) -> Function {
    let live = Liveness::of(fallback, &Graph::of(fallback), |_| true).at_start;
    let mut function = fallback.clone();
    for (point, Checkpoint { operands, result }) in checkpoints {
        let speculation = |(local, test)| {
            let check = Check { test, wanted: true, failure: Some(Otherwise::FallBack(id, point)) };
            let operands: Atoms = [local].iter().chain(&live[point]).copied().map(Atom::Local).collect();
            Instruction::new(&[], Operation::Check(check), &operands)
        };
        let instructions = &mut function.blocks[point].instructions;
        if let Some(position) = instructions
            .iter()
            .position(|instruction| instruction.results.first() == result.as_ref() && result.is_some())
        {
            instructions.insert(position + 1, speculation((instructions[position].results[0], IS_FIXNUM)));
        }
        instructions.splice(..0, operands.into_iter().map(speculation));
    }
    function
}
