//! What a function refers to outside itself: the program's data, other functions and the runtime.

use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{
    self as clif, AbiParam, ExtFuncData, ExternalName, FuncRef, GlobalValueData, Inst, InstBuilder, Signature,
    UserExternalName, Value,
};
use cranelift_codegen::isa::CallConv;
use rustc_hash::FxHashMap;
use scvc_abi::{Routine, state};

use super::data::Offset;
use super::emitter::Emitter;

/// The namespaces of the names that a function refers to.
pub const FUNCTIONS: u32 = 0;
pub const IMPORTS: u32 = 1;
pub const DATA: u32 = 2;
const STATE: u32 = 3;

#[derive(Default)]
pub struct Symbols {
    /// The names in the namespace [`IMPORTS`], by index.
    pub imports: Vec<&'static str>,
    /// By namespace and index.
    callees: FxHashMap<(u32, u32), FuncRef>,
}

pub fn signature(call_conv: CallConv, parameters: &[clif::Type], results: &[clif::Type]) -> Signature {
    let passed = |types: &[clif::Type]| types.iter().copied().map(AbiParam::new).collect();
    Signature { params: passed(parameters), returns: passed(results), call_conv }
}

impl Emitter<'_> {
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
        let symbol = self.builder.create_global_value(symbol);
        self.ins().symbol_value(I64, symbol)
    }

    fn name(&mut self, namespace: u32, index: u32) -> ExternalName {
        ExternalName::user(self.builder.func.declare_imported_user_function(UserExternalName { namespace, index }))
    }

    pub fn callee(&mut self, namespace: u32, index: u32, signature: impl FnOnce() -> Signature) -> FuncRef {
        if !self.symbols.callees.contains_key(&(namespace, index)) {
            let (name, signature) = (self.name(namespace, index), self.builder.import_signature(signature()));
            let callee =
                self.builder.import_function(ExtFuncData { name, signature, colocated: true, patchable: false });
            self.symbols.callees.insert((namespace, index), callee);
        }
        self.symbols.callees[&(namespace, index)]
    }

    /// A function of the runtime or of the C library.
    fn import(&mut self, name: &'static str, signature: Signature) -> FuncRef {
        let signatures = &self.builder.func.dfg;
        let is_same = |index: &usize| {
            let callee = self.symbols.callees[&(IMPORTS, *index as u32)];
            self.symbols.imports[*index] == name
                && signatures.signatures[signatures.ext_funcs[callee].signature] == signature
        };
        let index = (0..self.symbols.imports.len()).find(is_same).unwrap_or_else(|| {
            self.symbols.imports.push(name);
            self.symbols.imports.len() - 1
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
    /// so, since Cranelift would move them to their argument registers on the hot path already.
    pub fn put_aside(&mut self, values: &[Value]) -> Value {
        let free = self.ins().get_pinned_reg(I64);
        values.iter().zip((0..).step_by(8)).for_each(|(&value, offset)| self.store(value, free, offset));
        free
    }

    /// Calls the runtime without disturbing any register, so that the hot path around a cold call
    /// pays nothing for it.
    pub fn call_preserving(&mut self, routine: Routine, arguments: &[Value]) -> Value {
        let address = self.routine_address(routine);
        self.put_aside(&[&[address], arguments].concat());
        self.call_import(Routine::Preserving.symbol(), CallConv::PreserveAll, &[], &[]);
        self.read_state(state::RESULT)
    }

    pub fn results(&self, call: Inst) -> Vec<Value> {
        self.builder.inst_results(call).to_vec()
    }
}
