//! Functions, their blocks and their instructions.

use cranelift_entity::{EntityRef, PrimaryMap, SecondaryMap};
use scvc_core::table::Op;
use smallvec::SmallVec;

use super::*;

pub type Atoms = SmallVec<[Atom; 3]>;

/// A length, shift or exponent up to this fails only when memory is all but full.
const MODEST_SIZE: i64 = 64;

#[derive(Clone, Debug)]
pub struct Function {
    pub name: String,
    pub role: Role,
    /// Between passes: all reachable, in reverse postorder, so that only loops jump backwards. No
    /// block leads to the first, and the target of a branch has no other predecessor and no parameters.
    pub blocks: PrimaryMap<BlockId, Block>,
    /// What each local may hold where it is defined.
    pub types: PrimaryMap<Local, Type>,
    pub results: Vec<Type>,
    /// Whether results are returned in the [`Form`] of their types.
    pub unboxed_results: bool,
    /// Whether it is never called, but entered in the middle when a speculation of its original fails.
    pub is_fallback: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// Only ever called directly, so its signature may change.
    Internal,
    /// An entry of a closure, which anything may call.
    Entry,
    /// A part of the top level, which runs once.
    TopLevel,
}

#[derive(Clone, Debug, Default)]
pub struct Block {
    pub parameters: Vec<Local>,
    pub instructions: Vec<Instruction>,
    pub exit: Exit,
}

#[derive(Clone, Debug)]
pub struct Instruction {
    pub results: SmallVec<[Local; 2]>,
    pub operation: Operation,
    pub operands: Atoms,
}

/// How a block ends.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Exit {
    Jump(BlockId, Atoms),
    Branch {
        test: Test,
        operands: Atoms,
        yes: BlockId,
        no: BlockId,
    },
    Return(Atoms),
    TailCall(Callee, Atoms),
    #[default]
    Unreachable,
}

impl Function {
    pub const START: BlockId = BlockId(0);

    /// A function with one empty block, which takes this many values of any type.
    pub fn new(name: String, role: Role, parameters: usize) -> Function {
        let types: PrimaryMap<Local, Type> = std::iter::repeat_n(Type::ANY, parameters).collect();
        let start = Block { parameters: types.keys().collect(), ..Block::default() };
        let blocks = std::iter::once(start).collect();
        Function { name, role, blocks, types, results: vec![Type::RESULTS], unboxed_results: false, is_fallback: false }
    }

    pub fn parameters(&self) -> &[Local] {
        &self.blocks[Function::START].parameters
    }

    pub fn result_forms(&self) -> Vec<Form> {
        self.results.iter().map(|known| if self.unboxed_results { known.form() } else { Form::Word }).collect()
    }

    pub fn new_block(&mut self) -> BlockId {
        self.blocks.push(Block::default())
    }

    pub fn new_parameter(&mut self, block: BlockId, known: Type) -> Local {
        let local = self.types.push(known);
        self.blocks[block].parameters.push(local);
        local
    }

    /// Adds an instruction with one result to the end of a block.
    pub fn compute(&mut self, block: BlockId, operation: Operation, operands: &[Atom], known: Type) -> Atom {
        let result = self.types.push(known);
        self.blocks[block].instructions.push(Instruction::new(&[result], operation, operands));
        Atom::Local(result)
    }

    pub fn instructions(&self) -> impl Iterator<Item = &Instruction> {
        self.blocks.values().flat_map(|block| &block.instructions)
    }

    /// Every call, in tail position or not, with its operands.
    pub fn calls(&self) -> impl Iterator<Item = (Callee, &Atoms)> {
        self.blocks.values().flat_map(Block::calls)
    }

    /// The same, each with its block and its position there. A tail call is past the instructions.
    pub fn call_sites(&self) -> impl Iterator<Item = (BlockId, usize, Callee, &[Atom])> {
        self.blocks.iter().flat_map(|(id, block)| {
            let inner =
                block.instructions.iter().enumerate().filter_map(move |(position, next)| match next.operation {
                    Operation::Call(callee) => Some((id, position, callee, &next.operands[..])),
                    _ => None,
                });
            inner.chain(match &block.exit {
                Exit::TailCall(callee, operands) => Some((id, block.instructions.len(), *callee, &operands[..])),
                _ => None,
            })
        })
    }

    /// With its fallback.
    pub fn direct_callees(&self) -> impl Iterator<Item = FunctionId> {
        let target = |(callee, _)| if let Callee::Direct(target) = callee { Some(target) } else { None };
        self.calls().filter_map(target).chain(self.speculations().map(|speculation| speculation.fallback))
    }

    pub fn speculations(&self) -> impl Iterator<Item = Speculation> {
        self.instructions().filter_map(Instruction::speculation)
    }

    /// Every operation on numbers, with its operands, and its result unless it is a test.
    pub fn arithmetic(&self) -> impl Iterator<Item = (Op, &[Atom], Option<Local>)> {
        self.blocks.values().flat_map(|block| {
            let inner = block.instructions.iter().filter_map(|next| match next.operation {
                Operation::Arithmetic(op) | Operation::Wrapping(op) => {
                    Some((op, &next.operands[..], Some(next.results[0])))
                }
                _ => None,
            });
            let test = if let Exit::Branch { test, .. } = block.exit { test.op() } else { None };
            inner.chain(test.map(|op| (op, block.exit.operands(), None)))
        })
    }

    pub fn has_loop(&self) -> bool {
        self.blocks.iter().any(|(id, block)| block.exit.targets().any(|target| target <= id))
    }

    pub fn has_floats(&self) -> bool {
        self.types.values().any(|known| known.is(Kinds::FLOAT))
    }

    pub fn operands(&self) -> impl Iterator<Item = Atom> {
        self.blocks.values().flat_map(Block::operands)
    }

    pub fn each_operand_mut(&mut self, mut visit: impl FnMut(&mut Atom)) {
        self.blocks.values_mut().for_each(|block| block.each_operand_mut(&mut visit));
    }

    /// Puts atoms in the place of locals. A replacement may itself have one.
    pub fn substitute(&mut self, replacements: &SecondaryMap<Local, Option<Atom>>) {
        self.each_operand_mut(|atom| *atom = atom.replaced(replacements));
    }

    /// Drops the parameters of blocks that are not to be kept, and what jumps pass for them.
    pub fn retain_parameters(&mut self, keep: impl Fn(Local) -> bool) {
        for id in self.block_range() {
            if let Exit::Jump(target, arguments) = &self.blocks[id].exit {
                let pairs = self.blocks[*target].parameters.iter().zip(arguments);
                let kept = pairs.filter(|(parameter, _)| keep(**parameter)).map(|(_, argument)| *argument).collect();
                self.blocks[id].exit = Exit::Jump(*target, kept);
            }
        }
        self.blocks.values_mut().skip(1).for_each(|block| block.parameters.retain(|&parameter| keep(parameter)));
    }

    /// Each parameter of a block with each atom that some jump passes for it.
    pub fn passed(&self) -> impl Iterator<Item = (Local, Atom)> {
        let jumps = self.blocks.values().filter_map(|block| match &block.exit {
            Exit::Jump(target, arguments) => Some((&self.blocks[*target].parameters, arguments)),
            _ => None,
        });
        jumps.flat_map(|(parameters, arguments)| parameters.iter().copied().zip(arguments.iter().copied()))
    }

    pub fn has_code(&self) -> bool {
        let start = &self.blocks[Function::START];
        !start.instructions.is_empty() || start.exit != Exit::Unreachable
    }

    /// Roughly how much code it makes.
    pub fn size(&self) -> usize {
        self.blocks.values().map(Block::size).sum()
    }

    pub fn block_range(&self) -> impl DoubleEndedIterator<Item = BlockId> + use<> {
        (0..self.blocks.len()).map(BlockId::new)
    }
}

impl Block {
    pub fn calls(&self) -> impl Iterator<Item = (Callee, &Atoms)> {
        let inner = self.instructions.iter().filter_map(|instruction| match instruction.operation {
            Operation::Call(callee) => Some((callee, &instruction.operands)),
            _ => None,
        });
        inner.chain(match &self.exit {
            Exit::TailCall(callee, operands) => Some((*callee, operands)),
            _ => None,
        })
    }

    pub fn each_call_mut(&mut self, mut visit: impl FnMut(&mut Callee, &mut Atoms)) {
        for instruction in &mut self.instructions {
            if let Operation::Call(callee) = &mut instruction.operation {
                visit(callee, &mut instruction.operands);
            }
        }
        if let Exit::TailCall(callee, operands) = &mut self.exit {
            visit(callee, operands);
        }
    }

    pub fn operands(&self) -> impl Iterator<Item = Atom> {
        self.instructions.iter().flat_map(|instruction| &instruction.operands).chain(self.exit.operands()).copied()
    }

    pub fn each_operand_mut(&mut self, visit: impl FnMut(&mut Atom)) {
        let inner = self.instructions.iter_mut().flat_map(|instruction| &mut instruction.operands);
        inner.chain(self.exit.operands_mut()).for_each(visit);
    }

    /// The locals that must be available when it runs.
    pub fn needs(&self) -> impl Iterator<Item = Local> {
        let passed = self.exit.operands().iter().filter_map(|atom| atom.local());
        self.instructions.iter().flat_map(Instruction::needs).chain(passed)
    }

    pub fn definitions(&self) -> impl Iterator<Item = Local> {
        self.parameters.iter().chain(self.instructions.iter().flat_map(|instruction| &instruction.results)).copied()
    }

    pub fn size(&self) -> usize {
        let exit = usize::from(matches!(self.exit, Exit::Branch { .. } | Exit::TailCall(..)));
        exit + self.instructions.iter().filter(|instruction| !instruction.is_assumption()).count()
    }
}

impl Instruction {
    pub fn new(results: &[Local], operation: Operation, operands: &[Atom]) -> Instruction {
        Instruction { results: results.into(), operation, operands: operands.into() }
    }

    pub fn is_assumption(&self) -> bool {
        matches!(self.operation, Operation::Check(Check { failure: None, .. }))
    }

    /// Whether it must run even if nothing uses its result. An operation that refuses a great size
    /// must: the refusal is an exception, and what follows may rely on the size being possible.
    pub fn has_effect(&self) -> bool {
        let may_be_refused = |size: usize| !matches!(self.operands[size], Atom::Fixnum(..=MODEST_SIZE));
        self.operation.has_effect() || self.operation.size_operand().is_some_and(may_be_refused)
    }

    pub fn speculation(&self) -> Option<Speculation> {
        match self.operation {
            Operation::Check(Check { test, failure: Some(Otherwise::FallBack(fallback, point)), .. }) => {
                Some(Speculation { test, fallback, point })
            }
            _ => None,
        }
    }

    /// The locals that must be available when it runs. An assumption never runs, so it needs none.
    pub fn needs(&self) -> impl Iterator<Item = Local> {
        self.operands.iter().filter(|_| !self.is_assumption()).filter_map(|atom| atom.local())
    }
}

impl Exit {
    pub fn operands(&self) -> &[Atom] {
        match self {
            Exit::Jump(_, operands)
            | Exit::Branch { operands, .. }
            | Exit::Return(operands)
            | Exit::TailCall(_, operands) => operands,
            Exit::Unreachable => &[],
        }
    }

    pub fn operands_mut(&mut self) -> &mut [Atom] {
        match self {
            Exit::Jump(_, operands)
            | Exit::Branch { operands, .. }
            | Exit::Return(operands)
            | Exit::TailCall(_, operands) => operands,
            Exit::Unreachable => &mut [],
        }
    }

    pub fn targets(&self) -> impl DoubleEndedIterator<Item = BlockId> + use<> {
        let targets = match *self {
            Exit::Jump(target, _) => [Some(target), None],
            Exit::Branch { yes, no, .. } => [Some(yes), Some(no)],
            _ => [None, None],
        };
        targets.into_iter().flatten()
    }

    pub fn retarget(&mut self, mut rename: impl FnMut(BlockId) -> BlockId) {
        match self {
            Exit::Jump(target, _) => *target = rename(*target),
            Exit::Branch { yes, no, .. } => (*yes, *no) = (rename(*yes), rename(*no)),
            _ => {}
        }
    }
}
