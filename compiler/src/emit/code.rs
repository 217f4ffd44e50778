//! Writing Cranelift's instructions: blocks, branches, addresses and calls out of compiled code.

use cranelift_codegen::cursor::{Cursor, FuncCursor};
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{
    self as clif, AbiParam, Block, BlockArg, ExtFuncData, ExternalName, FuncRef, GlobalValueData, Inst, InstBuilder,
    MemFlagsData, Signature, StackSlot, StackSlotData, StackSlotKind, TrapCode, UserExternalName, Value,
};
use cranelift_codegen::isa::CallConv;
use cranelift_entity::EntitySet;
use rustc_hash::FxHashMap;
use scvc_abi::{Routine, state};

use super::Plan;
use super::data::Offset;

/// The namespaces of the names that a function refers to.
pub const FUNCTIONS: u32 = 0;
pub const IMPORTS: u32 = 1;
pub const DATA: u32 = 2;
const STATE: u32 = 3;

pub const UNREACHABLE: TrapCode = TrapCode::unwrap_user(1);
pub const TRUSTED: MemFlagsData = MemFlagsData::new().with_notrap();

pub struct Translated {
    pub function: clif::Function,
    /// The symbols of the namespace [`IMPORTS`].
    pub imports: Vec<&'static str>,
}

pub struct Code<'a> {
    pub plan: &'a Plan<'a>,
    pub imports: Vec<&'static str>,
    /// Whether the way here may have allocated since its last poll.
    pub allocated: bool,
    cursor: FuncCursor<'a>,
    callees: FxHashMap<(u32, u32), FuncRef>,
    slots: Vec<StackSlot>,
    /// The blocks that something leads to.
    targeted: EntitySet<Block>,
}

pub fn signature(call_conv: CallConv, parameters: &[clif::Type], results: &[clif::Type]) -> Signature {
    let passed = |types: &[clif::Type]| types.iter().copied().map(AbiParam::new).collect();
    Signature { params: passed(parameters), returns: passed(results), call_conv }
}

impl<'a> Code<'a> {
    /// Starts the first block, and gives the function's parameters.
    pub fn new(function: &'a mut clif::Function, plan: &'a Plan<'a>) -> (Self, Vec<Value>) {
        let (start, declared) = (function.dfg.make_block(), function.signature.params.clone());
        let mut code = Code {
            plan,
            imports: Vec::new(),
            allocated: false,
            cursor: FuncCursor::new(function),
            callees: FxHashMap::default(),
            slots: Vec::new(),
            targeted: EntitySet::new(),
        };
        code.resume(start);
        let parameters = declared.iter().map(|parameter| code.parameter(start, parameter.value_type)).collect();
        (code, parameters)
    }

    pub fn ins(&mut self) -> impl InstBuilder<'_> {
        self.cursor.ins()
    }

    pub fn function(&mut self) -> &mut clif::Function {
        self.cursor.func
    }

    pub fn type_of(&self, value: Value) -> clif::Type {
        self.cursor.func.dfg.value_type(value)
    }

    pub fn current(&self) -> Block {
        self.cursor.current_block().expect("a block is open")
    }

    /// A block that is as cold as the present one.
    pub fn block(&mut self) -> Block {
        self.block_with(self.cursor.func.layout.is_cold(self.current()))
    }

    pub fn cold_block(&mut self) -> Block {
        self.block_with(true)
    }

    pub fn block_with(&mut self, is_cold: bool) -> Block {
        let block = self.cursor.func.dfg.make_block();
        if is_cold {
            self.cursor.func.layout.set_cold(block);
        }
        block
    }

    pub fn parameter(&mut self, block: Block, held_as: clif::Type) -> Value {
        self.cursor.func.dfg.append_block_param(block, held_as)
    }

    /// Goes on at the end of a block.
    pub fn resume(&mut self, block: Block) {
        if !self.cursor.func.layout.is_block_inserted(block) {
            self.cursor.func.layout.append_block(block);
        }
        self.cursor.goto_bottom(block);
    }

    pub fn is_targeted(&self, block: Block) -> bool {
        self.targeted.contains(block)
    }

    pub fn jump(&mut self, target: Block, arguments: &[Value]) {
        self.targeted.insert(target);
        self.ins().jump(target, &arguments.iter().copied().map(BlockArg::Value).collect::<Vec<_>>());
    }

    /// Cranelift would put the moves for a branch out of cold code among the hot blocks, so such a
    /// branch goes by way of a cold block of its own.
    pub fn fork(&mut self, condition: Value, yes: Block, no: Block) {
        let is_cold = |this: &Self, block| this.cursor.func.layout.is_cold(block);
        let warms = |this: &Self, target| is_cold(this, this.current()) && !is_cold(this, target);
        let steps = [yes, no].map(|target| if warms(self, target) { self.cold_block() } else { target });
        self.ins().brif(condition, steps[0], &[], steps[1], &[]);
        for (step, target) in steps.into_iter().zip([yes, no]) {
            self.targeted.insert(target);
            if step != target {
                self.resume(step);
                self.jump(target, &[]);
            }
        }
    }

    /// Goes on only where the condition holds.
    pub fn require(&mut self, condition: Value, otherwise: Block) {
        let next = self.block();
        self.fork(condition, next, otherwise);
        self.resume(next);
    }

    /// Goes on only where the condition does not hold.
    pub fn divert(&mut self, condition: Value, target: Block) {
        let next = self.block();
        self.fork(condition, target, next);
        self.resume(next);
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
            self.slots.push(self.cursor.func.create_sized_stack_slot(StackSlotData::new(
                StackSlotKind::ExplicitSlot,
                8,
                3,
            )));
        }
        self.slots[number]
    }

    pub fn data_address(&mut self, offset: Offset) -> Value {
        self.address(DATA, offset)
    }

    /// Reads one of the runtime's variables.
    pub fn read_state(&mut self, offset: i32) -> Value {
        let state = self.address(STATE, 0);
        self.load(state, offset)
    }

    /// Each use gets a name of its own, or Cranelift would hold the address in a register between them.
    fn address(&mut self, namespace: u32, offset: Offset) -> Value {
        let name = self.name(namespace, 0);
        let symbol = GlobalValueData::Symbol { name, offset: i64::from(offset).into(), colocated: true, tls: false };
        let symbol = self.cursor.func.create_global_value(symbol);
        self.ins().symbol_value(I64, symbol)
    }

    fn name(&mut self, namespace: u32, index: u32) -> ExternalName {
        ExternalName::user(self.cursor.func.declare_imported_user_function(UserExternalName { namespace, index }))
    }

    pub fn callee(&mut self, namespace: u32, index: u32, signature: impl FnOnce() -> Signature) -> FuncRef {
        if !self.callees.contains_key(&(namespace, index)) {
            let (name, signature) = (self.name(namespace, index), self.cursor.func.import_signature(signature()));
            let callee =
                self.cursor.func.import_function(ExtFuncData { name, signature, colocated: true, patchable: false });
            self.callees.insert((namespace, index), callee);
        }
        self.callees[&(namespace, index)]
    }

    /// A function of the runtime or of the C library.
    fn import(&mut self, name: &'static str, signature: Signature) -> FuncRef {
        let signatures = &self.cursor.func.dfg;
        let is_same = |index: &usize| {
            let callee = self.callees[&(IMPORTS, *index as u32)];
            self.imports[*index] == name && signatures.signatures[signatures.ext_funcs[callee].signature] == signature
        };
        let index = (0..self.imports.len()).find(is_same).unwrap_or_else(|| {
            self.imports.push(name);
            self.imports.len() - 1
        });
        self.callee(IMPORTS, index as u32, || signature)
    }

    pub fn call_import(
        &mut self,
        name: &'static str,
        convention: CallConv,
        arguments: &[Value],
        results: &[clif::Type],
    ) -> Inst {
        let parameters: Vec<_> = arguments.iter().map(|&argument| self.type_of(argument)).collect();
        let callee = self.import(name, signature(convention, &parameters, results));
        self.ins().call(callee, arguments)
    }

    pub fn call_c(&mut self, name: &'static str, arguments: &[Value], results: &[clif::Type]) -> Vec<Value> {
        let call = self.call_import(name, CallConv::SystemV, arguments, results);
        self.results(call)
    }

    pub fn call_routine(&mut self, routine: Routine, arguments: &[Value], results: &[clif::Type]) -> Vec<Value> {
        self.call_c(routine.symbol(), arguments, results)
    }

    pub fn routine_address(&mut self, routine: Routine) -> Value {
        let callee = self.import(routine.symbol(), Signature::new(CallConv::SystemV));
        self.ins().func_addr(I64, callee)
    }

    /// Writes values to the free part of the nursery, and gives its address. Cold code passes values
    /// so, since Cranelift would move them to their argument registers on the hot way already.
    pub fn put_aside(&mut self, values: &[Value]) -> Value {
        let free = self.ins().get_pinned_reg(I64);
        values.iter().zip((0..).step_by(8)).for_each(|(&value, offset)| self.store(value, free, offset));
        free
    }

    /// Calls the runtime without disturbing any register, so that the hot way around a cold call
    /// pays nothing for it.
    pub fn call_preserving(&mut self, routine: Routine, arguments: &[Value]) -> Value {
        let address = self.routine_address(routine);
        self.put_aside(&[&[address], arguments].concat());
        self.call_import(Routine::Preserving.symbol(), CallConv::PreserveAll, &[], &[]);
        self.read_state(state::RESULT)
    }

    pub fn results(&self, call: Inst) -> Vec<Value> {
        self.cursor.func.dfg.inst_results(call).to_vec()
    }
}
