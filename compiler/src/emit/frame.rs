//! Where each live local is held, and what the collector is told of that.
//!
//! A local stays in a register until a safepoint. There, if it may point into the heap, it is saved
//! in a slot of the frame, once, and read back when it is next needed. A poll saves and reads back
//! only on its cold path.

use std::collections::BTreeMap;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{Inst, InstBuilder, UserStackMapEntry, Value};
use cranelift_codegen::isa::CallConv;
use scvc_abi::{Routine, state};

use super::collection::MOST_DEBT;
use super::function::Translator;
use super::operand::{Held, Operand};
use crate::ir::{Atom, Form, Instruction, Kinds, Local};

#[derive(Clone, Default)]
pub struct Frame {
    pub held: BTreeMap<Local, Held>,
    /// Whether this call of the function has polled on every path to this point.
    pub polled: bool,
    /// The greatest debt since the last poll, over all paths to this point.
    pub debt: usize,
}

impl Translator<'_> {
    pub fn form(&self, local: Local) -> Form {
        self.function.types[local].form()
    }

    /// Whether a local is held as an unboxed number, so that its tagged word is only a copy.
    pub fn is_unboxed(&self, local: Local) -> bool {
        self.form(local) != Form::Word
    }

    pub fn is_root(&self, local: Local) -> bool {
        self.collects && !self.is_unboxed(local) && self.knowledge.of(Atom::Local(local)).may_be(!Kinds::IMMEDIATE)
    }

    /// A number that comes as a word is not unboxed yet if it may only be passed on.
    pub fn define(&mut self, local: Local, value: Value, from: Form) {
        let word = (from == Form::Word).then_some(value);
        let held = match self.is_unboxed(local) && (word.is_none() || self.computed_with.contains(&local)) {
            true => Held { word, unboxed: Some(self.code.convert(value, from, self.form(local))), slot: None },
            false => Held { word: Some(self.code.convert(value, from, Form::Word)), ..Held::default() },
        };
        self.frame.held.insert(local, held);
    }

    /// An operand as it is held now, which may be in a register or in the frame.
    pub fn operand(&self, atom: Atom) -> Operand {
        let known = self.knowledge.of(atom);
        match atom.local() {
            // On a path that cannot be taken, the inferred type may contradict how the local is held.
            Some(local) if self.is_unboxed(local) && known.is_nothing() => {
                Operand { atom, known: self.function.types[local], held: self.frame.held[&local] }
            }
            Some(local) => Operand { atom, known, held: self.frame.held[&local] },
            None => Operand { atom, known, held: Held::default() },
        }
    }

    /// Loads operands into registers, where they then stay.
    pub fn fetch(&mut self, atoms: &[Atom]) -> Vec<Operand> {
        atoms.iter().filter_map(|atom| atom.local()).for_each(|local| self.fetch_local(local));
        atoms.iter().map(|&atom| self.operand(atom)).collect()
    }

    pub fn fetch_local(&mut self, local: Local) {
        let held = self.frame.held.get_mut(&local).expect("an operand is live");
        if let (None, Some(slot)) = (held.word, held.slot) {
            held.word = Some(self.code.reload(slot));
        }
    }

    /// Unboxes a local that has turned out to have another form, once for all the uses that follow.
    pub fn unbox_if_possible(&mut self, local: Local) {
        let operand = self.operand(Atom::Local(local));
        if operand.known.form() != Form::Word {
            let unboxed = Some(self.code.in_form(&operand, operand.known.form()));
            self.frame.held.insert(local, Held { unboxed, ..operand.held });
        }
    }

    pub fn roots(&self) -> Vec<Local> {
        self.frame.held.keys().copied().filter(|&local| self.is_root(local)).collect()
    }

    /// Gives each local a slot that holds it.
    pub fn save(&mut self, locals: &[Local]) {
        let mut taken: Vec<usize> = self.frame.held.values().filter_map(|held| held.slot).collect();
        taken.sort_unstable();
        let mut free = (0..).filter(|slot| taken.binary_search(slot).is_err());
        for local in locals {
            let held = self.frame.held.get_mut(local).expect("it is live");
            if let (Some(word), None) = (held.word, held.slot) {
                held.slot = free.next();
                let slot = self.code.slot(held.slot.expect("slots do not run out"));
                self.code.ins().stack_store(I64, word, slot, 0);
            }
        }
    }

    /// Makes a call during which the collector may move what the live locals point to.
    pub fn safepoint(&mut self, call: impl FnOnce(&mut Self) -> Inst) -> Inst {
        self.forget_boxes();
        let roots = self.roots();
        self.save(&roots);
        let call = call(self);
        for local in roots {
            let held = self.frame.held.get_mut(&local).expect("it is live");
            *held = Held { slot: held.slot, ..Held::default() };
            let slot = self.code.slot(held.slot.expect("it was saved"));
            self.code
                .builder
                .func
                .dfg
                .append_user_stack_map_entry(call, UserStackMapEntry { ty: I64, slot, offset: 0 });
        }
        call
    }

    /// Forgets the tagged copies of numbers: they may point to boxes, which the collector is not told of.
    pub fn forget_boxes(&mut self) {
        let numbers: Vec<Local> = self.frame.held.keys().copied().filter(|&local| self.is_unboxed(local)).collect();
        for local in numbers {
            let unboxed = Some(self.in_own_form(local));
            self.frame.held.insert(local, Held { unboxed, ..Held::default() });
        }
    }

    pub fn in_own_form(&mut self, local: Local) -> Value {
        self.code.in_form(&self.operand(Atom::Local(local)), self.form(local))
    }

    /// Polls after an instruction if that makes the debt too great.
    pub fn settle(&mut self, instruction: &Instruction) {
        let debt = self.code.plan.effects.debt(instruction, self.function);
        self.frame.debt += debt;
        if debt > 0 && self.frame.debt >= MOST_DEBT {
            self.poll();
            self.may_share_side_exit = false;
        }
    }

    /// Lets the collector run if the nursery is full, provided that anything was allocated.
    pub fn poll(&mut self) {
        self.frame.debt = 0;
        if !self.collects || !std::mem::take(&mut self.code.allocated) {
            return;
        }
        self.forget_boxes();
        self.frame.polled = true;
        let (full, done, before) = (self.code.cold_block(), self.code.block(), self.frame.clone());
        let in_register = |local: Local| Some((local, before.held[&local].word?));
        let (moving, words): (Vec<Local>, Vec<Value>) = self.roots().into_iter().filter_map(in_register).unzip();
        let (top, limit) = (self.code.ins().get_pinned_reg(I64), self.code.read_state(state::LIMIT));
        let has_room = self.code.ins().icmp(IntCC::UnsignedLessThan, top, limit);
        self.code.require(has_room, full);
        self.code.jump(done, &words);
        self.code.builder.switch_to_block(full);
        self.safepoint(|this| this.code.call_import(Routine::Collect.symbol(), CallConv::PreserveAll, &[], &[]));
        let moved: Vec<Value> = moving.iter().map(|&local| self.code.word(&self.operand(Atom::Local(local)))).collect();
        self.code.jump(done, &moved);
        self.code.builder.switch_to_block(done);
        self.frame = before;
        for local in moving {
            self.frame.held.get_mut(&local).expect("it is live").word =
                Some(self.code.builder.append_block_param(done, I64));
        }
    }
}
