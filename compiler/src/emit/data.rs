//! The program's data, as one block of words: the tables that the runtime reads, the module-level
//! variables, the descriptors of closures, and the constants.

use std::mem::offset_of;

use rustc_hash::FxHashMap;
use scvc_abi::{self as abi, NO_TEXT, Text, immediate, kind, struct_style, tag};
use scvc_core::{Program, SiteId, StructStyle};
use scvc_scalars::Datum;

use super::unboxed::Unboxed;
use crate::ir::*;

/// A number of bytes from the start of the data.
pub type Offset = u32;

/// Where the [`abi::Program`] is.
pub const PROGRAM: Offset = 0;
/// Where in a descriptor the arity mask for calls without keywords is. That of a wrapper is zero.
pub const PLAIN_MASK: i32 = size_of::<abi::Descriptor>() as i32;

/// Where in a descriptor the code of an entry is.
pub fn entry_offset(entry: Entry) -> i32 {
    PLAIN_MASK + 8 + 8 * entry.index() as i32
}

#[derive(Clone, Copy)]
pub enum Word {
    Bits(u64),
    Address(Offset),
    Code(FunctionId),
}

#[derive(Default)]
pub struct Data {
    pub words: Vec<Word>,
    pub has_floats: bool,
    /// The symbols and keywords.
    pub(super) names: Vec<Word>,
    pub(super) interned: FxHashMap<Datum, Word>,
    texts: Vec<u8>,
    known_texts: FxHashMap<String, Text>,
    globals: FxHashMap<GlobalId, Offset>,
    constants: FxHashMap<Atom, Word>,
    /// The descriptor of each procedure. The one that all wrappers share has the key `None`.
    descriptors: FxHashMap<Option<ProcedureId>, Offset>,
    places: FxHashMap<SiteId, Text>,
    checks: Vec<[u32; 4]>,
    check_numbers: FxHashMap<FailureId, u32>,
}

impl Data {
    /// Lays out all but the safepoints, and only what the code refers to.
    pub fn of(unit: &Unit, program: &Program, unboxed: &Unboxed) -> Data {
        let tables = &unit.tables;
        let mut data = Data { texts: vec![0; 4], ..Data::default() };
        data.words = vec![Word::Bits(0); size_of::<abi::Program>() / 8];
        data.words[offset_of!(abi::Program, entry) / 8] = Word::Code(Unit::MAIN);
        let (roots, others): (Vec<_>, Vec<_>) =
            tables.globals.keys().partition(|&global| unboxed.in_global(global) == Form::Word);
        let start = data.push(tables.globals.keys().map(|_| Word::Bits(immediate::ABSENT)));
        data.set_array(offset_of!(abi::Program, roots), start, roots.len());
        data.globals = roots.iter().chain(&others).copied().zip((start..).step_by(8)).collect();
        for function in unit.functions.values() {
            function.operands().for_each(|atom| data.add_constant(atom, tables));
            function.instructions().for_each(|instruction| data.add_needs(instruction.operation, tables, program));
            for block in function.blocks.values() {
                if let Exit::Branch { test: Test::Procedure(procedure), .. } = block.exit {
                    data.add_descriptor(Some(procedure), tables);
                }
            }
        }
        data.add_struct_types(tables);
        data.add_tables();
        data
    }

    /// The functions that the runtime or a closure leads to.
    pub fn entries(&self) -> impl Iterator<Item = FunctionId> {
        self.words.iter().filter_map(|word| if let Word::Code(id) = word { Some(*id) } else { None })
    }

    pub fn global(&self, global: GlobalId) -> Offset {
        self.globals[&global]
    }

    pub fn constant(&self, atom: Atom) -> Word {
        self.constants[&atom]
    }

    pub fn descriptor(&self, procedure: Option<ProcedureId>) -> Offset {
        self.descriptors[&procedure]
    }

    pub fn has_wrappers(&self) -> bool {
        self.descriptors.contains_key(&None)
    }

    pub fn place(&self, site: Option<SiteId>) -> Text {
        site.map_or(NO_TEXT, |site| self.places[&site])
    }

    pub fn check_number(&self, failure: FailureId) -> u32 {
        self.check_numbers[&failure]
    }

    pub fn add_frames<'s>(&mut self, functions: impl Iterator<Item = (FunctionId, &'s [u32])>) {
        let mut frames = Vec::new();
        for (id, safepoints) in functions.filter(|(_, safepoints)| !safepoints.is_empty()) {
            let start = self.push_halves(safepoints);
            frames.push([Word::Code(id), Word::Address(start), Word::Bits(safepoints.len() as u64)]);
        }
        let start = self.push(frames.concat());
        self.set_array(offset_of!(abi::Program, frames), start, frames.len());
    }

    pub(super) fn push(&mut self, words: impl IntoIterator<Item = Word>) -> Offset {
        let start = 8 * self.words.len() as Offset;
        self.words.extend(words);
        start
    }

    pub(super) fn push_bytes(&mut self, bytes: &[u8]) -> Offset {
        let word = |chunk: &[u8]| Word::Bits(chunk.iter().rfold(0, |bits, &byte| bits << 8 | u64::from(byte)));
        self.push(bytes.chunks(8).map(word))
    }

    pub(super) fn push_halves(&mut self, halves: &[u32]) -> Offset {
        self.push_bytes(&halves.iter().flat_map(|half| half.to_le_bytes()).collect::<Vec<_>>())
    }

    fn set_array(&mut self, field: usize, start: Offset, count: usize) {
        self.words[field / 8..][..2].copy_from_slice(&[Word::Address(start), Word::Bits(count as u64)]);
    }

    fn add_text(&mut self, text: Option<&str>) -> Text {
        let Some(text) = text else { return NO_TEXT };
        *self.known_texts.entry(text.into()).or_insert_with(|| {
            let start = self.texts.len() as Text;
            self.texts.extend((text.len() as u32).to_le_bytes().into_iter().chain(text.bytes()));
            start
        })
    }

    fn add_place(&mut self, site: Option<SiteId>, program: &Program) -> Text {
        if let Some(site) = site.filter(|site| !self.places.contains_key(site)) {
            let text = self.add_text(Some(&program.place(site).to_string()));
            self.places.insert(site, text);
        }
        self.place(site)
    }

    fn add_constant(&mut self, atom: Atom, tables: &Tables) {
        if atom.local().is_some() || self.constants.contains_key(&atom) {
            return;
        }
        let word = match atom {
            Atom::Literal(literal) => self.add_datum(&tables.literals[literal].datum),
            Atom::Closure(procedure) => {
                let descriptor = Word::Address(self.add_descriptor(Some(procedure), tables));
                self.add_object(tag::PROCEDURE, abi::header(kind::CLOSURE, 1), [descriptor])
            }
            other => self.add_immediate(other),
        };
        self.constants.insert(atom, word);
    }

    fn add_needs(&mut self, operation: Operation, tables: &Tables, program: &Program) {
        match operation {
            Operation::Make(Layout::Closure(procedure)) => _ = self.add_descriptor(Some(procedure), tables),
            Operation::Make(Layout::Wrapper(_)) => _ = self.add_descriptor(None, tables),
            Operation::Runtime(_, site) | Operation::MakePacked(_, site) => _ = self.add_place(site, program),
            Operation::Check(Check { failure: Some(Otherwise::Fail(id)), .. })
                if !self.check_numbers.contains_key(&id) =>
            {
                let Failure { fault, site, who, expected } = &tables.failures[id];
                let place = self.add_place(*site, program);
                let check = [*fault, place, self.add_text(who.as_deref()), self.add_text(expected.as_deref())];
                self.check_numbers.insert(id, self.checks.len() as u32);
                self.checks.push(check);
            }
            _ => {}
        }
    }

    fn add_descriptor(&mut self, id: Option<ProcedureId>, tables: &Tables) -> Offset {
        if let Some(&known) = self.descriptors.get(&id) {
            return known;
        }
        let (head, entries) = match id.map(|id| &tables.procedures[id]) {
            Some(Procedure { name, arity, is_struct_predicate, entries }) => {
                let marked =
                    |(name, required): &(String, bool)| format!("{}{name}\0", if *required { '!' } else { '?' });
                let keywords: String = arity.keywords.iter().map(marked).collect();
                let keywords = self.add_text(Some(&*keywords).filter(|text| !text.is_empty()));
                let texts = u64::from(self.add_text(name.as_deref())) | u64::from(keywords) << 32;
                let counts = self.add_datum(&Datum::Number(arity.counts.0.clone()));
                (
                    [
                        counts,
                        Word::Bits(texts),
                        Word::Bits((*is_struct_predicate).into()),
                        Word::Bits(arity.plain_mask() as u64),
                    ],
                    entries,
                )
            }
            None => ([Word::Bits(0); 4], &tables.forwarders),
        };
        let entries = entries.map(|entry| entry.map_or(Word::Bits(0), Word::Code));
        let start = self.push(head.into_iter().chain(entries));
        self.descriptors.insert(id, start);
        start
    }

    fn add_struct_types(&mut self, tables: &Tables) {
        let mut types = Vec::new();
        for declared in &tables.structs {
            let style = match declared.style {
                _ if declared.is_carrier => struct_style::CARRIER,
                StructStyle::Opaque => struct_style::OPAQUE,
                StructStyle::Labelled => struct_style::LABELLED,
                StructStyle::Transparent => struct_style::TRANSPARENT,
                StructStyle::Set => struct_style::SET,
                StructStyle::Proxy => struct_style::PROXY,
            };
            types.extend([self.add_text(Some(&declared.name)), style, declared.family.end.into()]);
        }
        let start = self.push_halves(&types);
        self.set_array(offset_of!(abi::Program, struct_types), start, tables.structs.len());
        let predefined: Vec<u8> = tables.predefined_structs.iter().flat_map(|number| number.to_le_bytes()).collect();
        let start = self.push_bytes(&predefined);
        self.set_array(offset_of!(abi::Program, predefined_structs), start, tables.predefined_structs.len());
    }

    /// Adds the tables that were filled while the rest was laid out.
    fn add_tables(&mut self) {
        let start = self.push_halves(&self.checks.concat());
        self.set_array(offset_of!(abi::Program, checks), start, self.checks.len());
        let names = std::mem::take(&mut self.names);
        let start = self.push(names.iter().copied());
        self.set_array(offset_of!(abi::Program, names), start, names.len());
        let texts = std::mem::take(&mut self.texts);
        let start = self.push_bytes(&texts);
        self.set_array(offset_of!(abi::Program, texts), start, texts.len());
    }
}
