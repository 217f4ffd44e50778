//! The [`Emitter`], and its shorthands for branches, loads and stores.

use cranelift_codegen::ir::condcodes::{CondCode, IntCC};
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{
    self as clif, Block, BlockArg, InstBuilder, InstructionData, MemFlagsData, StackSlot, StackSlotData, StackSlotKind,
    TrapCode, Value,
};
use cranelift_frontend::{FuncInstBuilder, FunctionBuilder, FunctionBuilderContext};
use rustc_hash::FxHashMap;

use super::Plan;
use super::symbols::Symbols;

pub const UNREACHABLE: TrapCode = TrapCode::unwrap_user(1);
pub const TRUSTED: MemFlagsData = MemFlagsData::new().with_notrap();

pub struct Translated {
    pub function: clif::Function,
    /// The symbols of the namespace [`IMPORTS`](super::symbols::IMPORTS).
    pub imports: Vec<&'static str>,
}

/// Writes the instructions for one operation at a time. It knows how values are represented.
pub struct Emitter<'a> {
    pub builder: FunctionBuilder<'a>,
    pub plan: &'a Plan<'a>,
    pub symbols: Symbols,
    /// Whether the path to here may have allocated since its last poll.
    pub allocated: bool,
    /// For the fixnums that were made by tagging an integer, that integer. Cranelift cannot tell that no bit was lost.
    pub untagged: FxHashMap<Value, Value>,
    /// The targets of the branch that is being written, if the first should come right after it.
    pub placed: Option<[Block; 2]>,
    slots: Vec<StackSlot>,
}

/// Builds a function. `body` starts in its entry block, and is given its parameters.
pub fn build(
    plan: &Plan,
    mut function: clif::Function,
    body: impl for<'a> FnOnce(Emitter<'a>, Vec<Value>) -> Emitter<'a>,
) -> Translated {
    let mut context = FunctionBuilderContext::new();
    let mut builder = FunctionBuilder::new(&mut function, &mut context);
    let entry = builder.create_block();
    builder.append_block_params_for_function_params(entry);
    builder.switch_to_block(entry);
    builder.ensure_inserted_block();
    let parameters = builder.block_params(entry).to_vec();
    let emitter = Emitter {
        builder,
        plan,
        symbols: Symbols::default(),
        allocated: false,
        untagged: FxHashMap::default(),
        placed: None,
        slots: Vec::new(),
    };
    let Emitter { mut builder, symbols, .. } = body(emitter, parameters);
    builder.seal_all_blocks();
    builder.finalize(plan.target.frontend_config());
    Translated { function, imports: symbols.imports }
}

impl<'a> Emitter<'a> {
    pub fn ins(&mut self) -> FuncInstBuilder<'_, 'a> {
        self.builder.ins()
    }

    pub fn type_of(&self, value: Value) -> clif::Type {
        self.builder.func.dfg.value_type(value)
    }

    fn is_in_cold_block(&self) -> bool {
        self.builder.current_block().is_some_and(|block| self.builder.func.layout.is_cold(block))
    }

    /// A block that is as cold as the present one.
    pub fn block(&mut self) -> Block {
        self.block_with(self.is_in_cold_block())
    }

    pub fn cold_block(&mut self) -> Block {
        self.block_with(true)
    }

    pub fn block_with(&mut self, is_cold: bool) -> Block {
        let block = self.builder.create_block();
        if is_cold {
            self.builder.set_cold_block(block);
        }
        block
    }

    /// Switches to a block that will get no further predecessor, and says whether it has any.
    pub fn switch_if_reachable(&mut self, block: Block) -> bool {
        self.builder.seal_block(block);
        self.builder.switch_to_block(block);
        !self.builder.is_unreachable()
    }

    /// Switches to a block whose predecessors each pass one value, and gives that value.
    pub fn join(&mut self, block: Block, form: clif::Type) -> Value {
        self.builder.switch_to_block(block);
        self.builder.append_block_param(block, form)
    }

    pub fn jump(&mut self, target: Block, arguments: &[Value]) {
        self.ins().jump(target, &arguments.iter().copied().map(BlockArg::Value).collect::<Vec<_>>());
    }

    /// Cranelift would put the moves for a branch out of cold code among the hot blocks, so such an
    /// edge is split by a cold block.
    pub fn fork(&mut self, condition: Value, yes: Block, no: Block) {
        let warms = |this: &Self, target| this.is_in_cold_block() && !this.builder.func.layout.is_cold(target);
        let steps = [yes, no].map(|target| if warms(self, target) { self.cold_block() } else { target });
        if self.placed.is_some_and(|[near, distant]| yes == near || no == distant) {
            self.fork_to_first(condition, steps[0], steps[1]);
        } else {
            self.ins().brif(condition, steps[0], &[], steps[1], &[]);
        }
        for (step, target) in steps.into_iter().zip([yes, no]).filter(|(step, target)| step != target) {
            self.builder.switch_to_block(step);
            self.jump(target, &[]);
        }
    }

    /// Cranelift puts the second target of a branch right after it. This branches on the opposite condition, so that
    /// `yes` comes there.
    fn fork_to_first(&mut self, condition: Value, yes: Block, no: Block) {
        let graph = &self.builder.func.dfg;
        let opposite = match graph.value_def(condition).inst().map(|inst| graph.insts[inst]) {
            Some(InstructionData::IntCompare { cond, args: [a, b], .. }) => self.ins().icmp(cond.complement(), a, b),
            Some(InstructionData::FloatCompare { cond, args: [a, b], .. }) => self.ins().fcmp(cond.complement(), a, b),
            _ => self.is(condition, 0),
        };
        self.ins().brif(opposite, no, &[], yes, &[]);
    }

    /// Goes on only where the condition holds.
    pub fn require(&mut self, condition: Value, otherwise: Block) {
        let next = self.block();
        self.fork(condition, next, otherwise);
        self.builder.switch_to_block(next);
    }

    /// Goes on only where the condition does not hold.
    pub fn divert(&mut self, condition: Value, target: Block) {
        let next = self.block();
        self.fork(condition, target, next);
        self.builder.switch_to_block(next);
    }

    pub fn integer(&mut self, bits: i64) -> Value {
        self.ins().iconst(I64, bits)
    }

    pub fn is(&mut self, value: Value, bits: u64) -> Value {
        self.ins().icmp_imm_s(IntCC::Equal, value, bits as i64)
    }

    /// Whether the bits of a mask are all clear.
    pub fn lacks(&mut self, value: Value, mask: u64) -> Value {
        let bits = self.ins().band_imm_s(value, mask as i64);
        self.is(bits, 0)
    }

    /// Whether a value is from `low` to `high`.
    pub fn is_between(&mut self, value: Value, low: i64, high: i64) -> Value {
        if low == high {
            return self.is(value, low as u64);
        }
        let distance = self.ins().iadd_imm_s(value, low.wrapping_neg());
        self.ins().icmp_imm_s(IntCC::UnsignedLessThanOrEqual, distance, high.wrapping_sub(low))
    }

    pub fn load(&mut self, base: Value, offset: i32) -> Value {
        self.ins().load(I64, TRUSTED, base, offset)
    }

    pub fn store(&mut self, value: Value, base: Value, offset: i32) {
        self.ins().store(TRUSTED, value, base, offset);
    }

    /// A word of the frame that the collector can be told of.
    pub fn slot(&mut self, number: usize) -> StackSlot {
        while self.slots.len() <= number {
            self.slots.push(self.builder.create_sized_stack_slot(StackSlotData::new(
                StackSlotKind::ExplicitSlot,
                8,
                3,
            )));
        }
        self.slots[number]
    }
}
