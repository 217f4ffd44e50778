//! Calls and returns, between compiled functions and to the runtime's primitives.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{Inst, InstBuilder, Signature, Value};
use cranelift_codegen::isa::CallConv;
use scvc_abi::{MARK_OFFSET, Routine, immediate};
use scvc_core::SiteId;

use super::data::entry_offset;
use super::emitter::Emitter;
use super::function::Translator;
use super::operand::{Operand, register_type};
use super::records::DESCRIPTOR;
use super::symbols;
use crate::ir::*;

/// The forms of a function's parameters and of its results.
pub struct Convention {
    pub parameters: Vec<Form>,
    pub results: Vec<Form>,
}

impl Convention {
    pub fn of(function: &Function) -> Convention {
        let form =
            |&local: &Local| if function.role == Role::Internal { function.types[local].form() } else { Form::Word };
        // A fallback takes the number of the point to start at.
        let parameters =
            if function.is_fallback { vec![Form::Word] } else { function.parameters().iter().map(form).collect() };
        Convention { parameters, results: function.result_forms() }
    }

    pub fn for_calling(callee: Callee, unit: &Unit) -> Convention {
        match callee {
            Callee::Direct(id) => Convention::of(&unit.functions[id]),
            Callee::Closure(entry) => {
                Convention { parameters: vec![Form::Word; entry.parameters()], results: vec![Form::Word] }
            }
        }
    }

    pub fn signature(&self) -> Signature {
        let types = |forms: &[Form]| forms.iter().copied().map(register_type).collect::<Vec<_>>();
        symbols::signature(CallConv::Tail, &types(&self.parameters), &types(&self.results))
    }
}

impl Translator<'_> {
    pub fn pass(&mut self, atoms: &[Atom], forms: &[Form]) -> Vec<Value> {
        let operands = self.fetch(atoms);
        operands.iter().zip(forms).map(|(operand, &form)| self.code.in_form(operand, form)).collect()
    }

    /// Passes values out of a function, or to the next iteration of a loop. The poll before either also covers
    /// the allocation of the numbers that are boxed after it.
    pub fn leave_with(&mut self, atoms: &[Atom], forms: &[Form]) -> Vec<Value> {
        let is_bare = |local| self.is_unboxed(local) && self.frame.held[&local].word.is_none();
        let is_boxed = |(atom, &form): (&Atom, _)| form == Form::Word && atom.local().is_some_and(is_bare);
        self.code.allocated |= atoms.iter().zip(forms).any(is_boxed);
        self.poll();
        self.pass(atoms, forms)
    }

    /// `dying` are the operands that nothing needs after the call.
    pub fn call(&mut self, callee: Callee, atoms: &[Atom], dying: &[Local]) -> Vec<Value> {
        let (effects, convention) = (&self.code.plan.effects, Convention::for_calling(callee, self.code.plan.unit));
        // Poll before the call, since a recursion may allocate for long before anything returns.
        if effects.collects(callee) && !self.frame.polled {
            self.poll();
        }
        let arguments = self.pass(atoms, &convention.parameters);
        self.release(dying);
        let call = |this: &mut Self| this.code.call(callee, &convention, &arguments, false);
        let call = if effects.collects(callee) { self.safepoint(call) } else { call(self) };
        self.code.allocated |= effects.owes_poll(callee);
        self.code.results(call)
    }

    pub fn marked_call(&mut self, entry: Entry, atoms: &[Atom], dying: &[Local]) -> Vec<Value> {
        if !self.frame.polled {
            self.poll();
        }
        let mut arguments = self.pass(atoms, &vec![Form::Word; atoms.len()]);
        let mark = arguments.pop().expect("the last operand is the mark");
        self.release(dying);
        let call = self.safepoint(|this| {
            let code = this.code.entry(arguments[0], entry);
            this.code.put_aside(&[code, mark]);
            this.code.call_import(Routine::CallMarked.symbol(), CallConv::Tail, &arguments, &[I64])
        });
        self.code.results(call)
    }

    pub fn tail_call(&mut self, callee: Callee, atoms: &[Atom]) {
        let convention = Convention::for_calling(callee, self.code.plan.unit);
        self.code.allocated |= self.code.plan.effects.owes_poll(callee);
        let arguments = self.leave_with(atoms, &convention.parameters);
        self.code.call(callee, &convention, &arguments, true);
    }

    pub fn attempt(&mut self, thunk: Atom, dying: &[Local]) -> Vec<Value> {
        let thunk = self.pass(&[thunk], &[Form::Word])[0];
        self.release(dying);
        let code = self.code.entry(thunk, Entry::Plain(0));
        let call = self.safepoint(|this| {
            this.code.call_import(Routine::Try.symbol(), CallConv::SystemV, &[code, thunk], &[I64; 2])
        });
        // The code that raised the exception may have allocated without polling.
        self.code.allocated = true;
        let results = self.code.results(call);
        let raised = self.code.ins().ishl_imm_s(results[1], i64::from(immediate::BOOLEAN_SHIFT));
        vec![results[0], self.code.ins().iadd_imm_s(raised, immediate::FALSE as i64)]
    }
}

impl Emitter<'_> {
    fn entry(&mut self, closure: Value, entry: Entry) -> Value {
        let descriptor = self.load(closure, DESCRIPTOR);
        self.load(descriptor, entry_offset(entry))
    }

    fn call(&mut self, callee: Callee, convention: &Convention, arguments: &[Value], is_tail: bool) -> Inst {
        match callee {
            Callee::Direct(id) => {
                let callee = self.callee(symbols::FUNCTIONS, id.as_u32(), || convention.signature());
                if is_tail { self.ins().return_call(callee, arguments) } else { self.ins().call(callee, arguments) }
            }
            Callee::Closure(entry) => {
                let code = self.entry(arguments[0], entry);
                let signature = self.builder.import_signature(convention.signature());
                match is_tail {
                    true => self.ins().return_call_indirect(signature, code, arguments),
                    false => self.ins().call_indirect(signature, code, arguments),
                }
            }
        }
    }

    /// Any caller's frame can be read, so this needs no branch.
    pub fn immediate_mark(&mut self) -> Value {
        let (frame, return_address) = (self.ins().get_frame_pointer(I64), self.ins().get_return_address(I64));
        let marked_return = self.routine_address(Routine::MarkedReturn);
        let is_marked = self.ins().icmp(IntCC::Equal, return_address, marked_return);
        let callers_frame = self.load(frame, 0);
        let (mark, none) = (self.load(callers_frame, MARK_OFFSET), self.integer(immediate::FALSE as i64));
        self.ins().select(is_marked, mark, none)
    }

    /// Calls a function of the runtime that takes a place and values.
    pub fn primitive(&mut self, symbol: &'static str, site: Option<SiteId>, operands: &[Operand]) -> Value {
        let mut arguments = self.words(operands);
        arguments.insert(0, self.integer(self.plan.data.place(site).into()));
        self.call_c(symbol, &arguments, &[I64])[0]
    }

    pub fn service(&mut self, service: Service, operands: &[Operand]) -> Value {
        match service {
            Service::ListToValues => self.primitive(Routine::ListToValues.symbol(), None, operands),
            Service::ValuesToList => self.primitive(Routine::ValuesToList.symbol(), None, operands),
            Service::PrintResults => self.primitive(Routine::PrintResults.symbol(), None, operands),
            Service::Raise => {
                let raised = self.words(operands);
                self.call_routine(Routine::Raise, &raised, &[I64])[0]
            }
        }
    }
}
