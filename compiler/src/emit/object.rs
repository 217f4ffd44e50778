//! Puts compiled functions, the program's data and `main` into an object file.

use cranelift_codegen::Context;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{self as clif, InstBuilder, Signature};
use cranelift_codegen::isa::CallConv;
use cranelift_module::{DataDescription, DataId, FuncId, Linkage, Module, ModuleReloc, ModuleRelocTarget};
use cranelift_object::{ObjectBuilder, ObjectModule};
use rustc_hash::FxHashMap;
use scvc_abi::{Routine, state};

use super::data::{self, Data, Word};
use super::emitter::{self, Translated, UNREACHABLE};
use super::machine::{self, Compiled, fault};
use super::{Plan, symbols};
use crate::backend::Fault;
use crate::ir::FunctionId;

/// A loop that straddles lines of the cache can take twice as long, so code is placed alike in every build.
const FUNCTION_ALIGNMENT: u64 = 64;

struct Writer {
    module: ObjectModule,
    functions: FxHashMap<FunctionId, FuncId>,
    data: DataId,
    state: DataId,
}

pub fn write(mut plan: Plan, compiled: &[Compiled]) -> Result<Vec<u8>, Fault> {
    let main = machine::compile(main(&plan), &mut Context::new(), &*plan.target)?;
    let builder =
        ObjectBuilder::new(plan.target.clone(), "program", cranelift_module::default_libcall_names()).map_err(fault)?;
    let mut module = ObjectModule::new(builder);
    let data = module.declare_data("scvc.data", Linkage::Local, true, false).map_err(fault)?;
    let state = module.declare_data(state::STATE, Linkage::Import, true, false).map_err(fault)?;
    let mut writer = Writer { module, functions: FxHashMap::default(), data, state };
    for &id in &plan.functions {
        let name = format!("{}.{}", plan.unit.functions[id].name.replace(['\0', '@'], "_"), id.as_u32());
        let declared = writer.declare(&name, Linkage::Local)?;
        writer.functions.insert(id, declared);
    }
    for (id, function) in plan.functions.iter().zip(compiled) {
        writer.define(writer.functions[id], function)?;
    }
    let declared = writer.declare("main", Linkage::Export)?;
    writer.define(declared, &main)?;
    plan.data.add_frames(plan.functions.iter().zip(compiled).map(|(&id, function)| (id, &function.safepoints[..])));
    writer.define_data(&plan.data)?;
    writer.module.finish().emit().map_err(fault)
}

fn main(plan: &Plan) -> Translated {
    let mut function = clif::Function::new();
    function.signature = symbols::signature(CallConv::SystemV, &[I64, I64], &[]);
    emitter::build(plan, function, |mut code, mut arguments| {
        arguments.push(code.data_address(data::PROGRAM));
        code.call_routine(Routine::Start, &arguments, &[]);
        code.ins().trap(UNREACHABLE);
        code
    })
}

impl Writer {
    /// The code is compiled already, so the signature does not matter.
    fn declare(&mut self, name: &str, linkage: Linkage) -> Result<FuncId, Fault> {
        self.module.declare_function(name, linkage, &Signature::new(CallConv::SystemV)).map_err(fault)
    }

    fn define(&mut self, id: FuncId, function: &Compiled) -> Result<(), Fault> {
        let mut relocs = Vec::new();
        for reference in &function.references {
            let index = reference.name.index;
            let name: ModuleRelocTarget = match reference.name.namespace {
                symbols::FUNCTIONS => self.functions[&FunctionId::from_u32(index)].into(),
                symbols::IMPORTS => self.declare(function.imports[index as usize], Linkage::Import)?.into(),
                symbols::DATA => self.data.into(),
                _ => self.state.into(),
            };
            relocs.push(ModuleReloc { offset: reference.offset, kind: reference.kind, name, addend: reference.addend });
        }
        self.module.define_function_bytes(id, FUNCTION_ALIGNMENT, &function.bytes, &relocs).map_err(fault)
    }

    fn define_data(&mut self, data: &Data) -> Result<(), Fault> {
        let mut description = DataDescription::new();
        let itself = self.module.declare_data_in_data(self.data, &mut description);
        let mut bytes = Vec::with_capacity(8 * data.words.len());
        for word in &data.words {
            let offset = bytes.len() as u32;
            let mut bits = 0;
            match *word {
                Word::Bits(plain) => bits = plain,
                Word::Address(target) => description.write_data_addr(offset, itself, target.into()),
                Word::Code(id) => {
                    let function = self.module.declare_func_in_data(self.functions[&id], &mut description);
                    description.write_function_addr(offset, function);
                }
            }
            bytes.extend(bits.to_le_bytes());
        }
        description.define(bytes.into());
        description.set_align(16);
        self.module.define_data(self.data, &description).map_err(fault)
    }
}
