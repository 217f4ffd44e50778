//! Writing one function, an instruction at a time.

use rustc_hash::FxHashMap;
use scvc_core::VarId;

use crate::ir::*;

pub struct Builder {
    pub function: Function,
    /// Where the next instruction goes.
    pub block: BlockId,
    /// The value of each variable in scope, or its cell.
    pub variables: FxHashMap<VarId, Atom>,
}

impl Builder {
    pub fn new(name: String, role: Role, parameters: usize) -> Builder {
        Builder {
            function: Function::new(name, role, parameters),
            block: Function::START,
            variables: FxHashMap::default(),
        }
    }

    pub fn parameters(&self) -> Vec<Atom> {
        self.function.parameters().iter().copied().map(Atom::Local).collect()
    }

    /// A measure of how much has been written.
    pub fn written(&self) -> usize {
        self.function.types.len() + self.function.blocks.len()
    }

    pub fn compute(&mut self, operation: Operation, operands: &[Atom]) -> Atom {
        let may_be_many = matches!(
            operation,
            Operation::Call(_)
                | Operation::MarkedCall(_)
                | Operation::Make(Layout::Values(_))
                | Operation::Service(Service::ListToValues)
        );
        self.function.compute(self.block, operation, operands, if may_be_many { Type::RESULTS } else { Type::ANY })
    }

    /// Adds an instruction that has no result, and gives void.
    pub fn perform(&mut self, operation: Operation, operands: &[Atom]) -> Atom {
        self.push(Instruction::new(&[], operation, operands));
        Atom::VOID
    }

    pub fn push(&mut self, instruction: Instruction) {
        self.function.blocks[self.block].instructions.push(instruction);
    }

    pub fn load(&mut self, field: Field, record: Atom) -> Atom {
        self.compute(Operation::Load(field), &[record])
    }

    pub fn list(&mut self, items: &[Atom], tail: Atom) -> Atom {
        items.iter().rfold(tail, |rest, &item| self.compute(Operation::Make(Layout::Pair), &[item, rest]))
    }

    /// Takes this many items off a list that is known to have them.
    pub fn take(&mut self, list: &mut Atom, count: usize) -> Vec<Atom> {
        let next = |_| {
            let item = self.load(Field::CAR, *list);
            *list = self.load(Field::CDR, *list);
            item
        };
        (0..count).map(next).collect()
    }

    pub fn end(&mut self, exit: Exit) {
        self.function.blocks[self.block].exit = exit;
    }

    pub fn jump(&mut self, target: BlockId, arguments: &[Atom]) {
        self.end(Exit::Jump(target, arguments.into()));
    }

    /// Goes on where the test holds, and gives the block for where it does not.
    pub fn fork(&mut self, test: Test, operands: &[Atom]) -> BlockId {
        let (yes, no) = (self.function.new_block(), self.function.new_block());
        self.end(Exit::Branch { test, operands: operands.into(), yes, no });
        self.block = yes;
        no
    }

    /// Goes on only where the test holds, and jumps to `otherwise` where it does not.
    pub fn continue_if(&mut self, test: Test, operands: &[Atom], otherwise: BlockId, arguments: &[Atom]) {
        let no = self.fork(test, operands);
        self.function.blocks[no].exit = Exit::Jump(otherwise, arguments.into());
    }

    /// A new join point, with its parameters.
    pub fn meeting<const COUNT: usize>(&mut self) -> (BlockId, [Atom; COUNT]) {
        let block = self.function.new_block();
        (block, std::array::from_fn(|_| Atom::Local(self.function.new_parameter(block, Type::RESULTS))))
    }
}
