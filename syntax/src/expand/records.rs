//! The data that the prelude's classes are made of.
//!
//! A *record* is an immutable table whose keys are written in the program, such as the names of methods. Every key has
//! an entry, which starts as false. The keys of one *space* are numbered as they are met, and each number is a field of
//! a struct. So a lookup is two loads, and the verifier and the optimiser tell the entries apart as they do any fields.
//!
//! The fields are spread over *pages*, which a root struct points to, so that a changed copy shares most of them. How
//! many pages there are is known only at the end, when [`Expander::complete_records`] adds the missing operands.
//!
//! The code of macros runs before that, so there a record is a hash table.

use rustc_hash::FxHashMap;
use scvc_core::monitor::Aggregate;
use scvc_core::source::Span;
use scvc_core::{
    Combinator, Described, Expr, Field, FieldPart, Fields, Module, Operator, PartyId, SiteId, Slot, StructId,
    StructRole, StructStyle, StructType, VarId,
};
use scvc_scalars::Datum;

use super::body::Body;
use super::faults::{expected, unsupported};
use super::fill::fill;
use super::forms::Use;
use super::make::{bind_all, boolean, constant};
use super::scope::Binding;
use super::{Expander, Result};
use crate::object::Syntax;

const PAGE_SIZE: usize = 8;

/// A record that unknown code made has keys that the program never writes. This one stands for them all.
const ANY_OTHER_KEY: &str = "(any other key)";

#[derive(Default)]
pub struct Records {
    spaces: FxHashMap<String, Space>,
    /// The sites that make a root, each with its space and the record that it copies.
    roots: FxHashMap<SiteId, (String, Option<VarId>)>,
}

struct Space {
    root: StructId,
    pages: Vec<StructId>,
    numbers: FxHashMap<String, usize>,
    keys: Vec<Syntax>,
}

/// Where the entry of a key is.
#[derive(Clone, Copy)]
struct Place {
    root: StructId,
    page_index: usize,
    page: StructId,
    index: usize,
}

fn text_of(syntax: &Syntax) -> Result<String> {
    syntax.datum().map(|datum| datum.to_string()).ok_or_else(|| expected(syntax, "a name"))
}

impl Expander<'_> {
    /// `(%library-code expression)`, whose checks are made but never reported. It must hold none of the user's code.
    pub(super) fn library_code(&mut self, form: &Use) -> Result<Expr> {
        let [inner] = form.parts else { return form.bad() };
        let party = std::mem::replace(&mut self.here.party, PartyId::LIBRARY);
        let expr = self.expression(inner);
        self.here.party = party;
        expr
    }

    /// `(%new-identity)` gives a value that nothing else is `eq?` to. Outside functions it runs only once, so there it
    /// is a symbol, which the verifier can compare.
    pub(super) fn new_identity(&mut self, form: &Use) -> Result<Expr> {
        if self.groups.is_in_function() {
            return self.expression(&fill!(form.span, "(box #f)"));
        }
        Ok(constant(Datum::Symbol(format!("identity {}", self.site(form.span).0))))
    }

    /// `(%private-struct constructor [accessor] ... [accessor mutator] ...)`: a type that no client can reach.
    pub(super) fn private_struct(&mut self, form: &Use, body: &mut Body) -> Result<()> {
        let [constructor, fields @ ..] = form.parts else { return form.bad() };
        let id = self.new_struct("object", fields.iter().map(|field| field.parts().count() > 1), false);
        let mut operations = vec![(constructor, Operator::Construct(id))];
        for (index, field) in fields.iter().enumerate() {
            operations.extend(field.parts().zip([Operator::GetField(id, index), Operator::SetField(id, index)]));
        }
        let mut define = |(name, operator)| self.define(name, Binding::Operator(operator, "object".into()), body);
        operations.into_iter().try_for_each(&mut define)
    }

    fn new_struct(&mut self, name: &str, mutability: impl Iterator<Item = bool>, predefined: bool) -> StructId {
        let fields =
            mutability.enumerate().map(|(index, mutable)| Field { name: index.to_string(), mutable }).collect();
        let (style, party) = (StructStyle::Opaque, self.here.party);
        let (name, role) = (name.into(), StructRole::Sealed);
        self.program.structs.push(StructType { name, parent: None, fields, style, role, predefined, party });
        StructId(self.program.structs.len() as u32 - 1)
    }

    fn space(&mut self, name: &str) -> &mut Space {
        if !self.records.spaces.contains_key(name) {
            let root = self.new_struct(&format!("{name}-record"), std::iter::empty(), true);
            let (pages, numbers, keys) = Default::default();
            self.records.spaces.insert(name.into(), Space { root, pages, numbers, keys });
        }
        self.records.spaces.get_mut(name).expect("the space has just been added")
    }

    fn place_of(&mut self, space: &Syntax, key: &Syntax) -> Result<Place> {
        let (name, text) = (text_of(space)?, text_of(key)?);
        let space = self.space(&name);
        let number = *space.numbers.entry(text.clone()).or_insert_with(|| {
            space.keys.push(key.clone());
            space.keys.len() - 1
        });
        let (root, page_index) = (space.root, number / PAGE_SIZE);
        if page_index == space.pages.len() {
            let page = self.new_struct(&format!("{name}-page"), [false; PAGE_SIZE].into_iter(), true);
            self.program.structs[root.index()].fields.push(Field { name: page_index.to_string(), mutable: false });
            self.space(&name).pages.push(page);
        }
        let (page, index) = (self.space(&name).pages[page_index], number % PAGE_SIZE);
        self.program.structs[page.index()].fields[index].name = text;
        Ok(Place { root, page_index, page, index })
    }

    fn on_struct(&mut self, span: Span, operator: Operator, operands: Vec<Expr>) -> Expr {
        Expr::Operate(self.program.new_site(self.user_span(span), PartyId::LIBRARY), operator, operands)
    }

    /// `(%record-ref space record key)`.
    pub(super) fn record_entry(&mut self, form: &Use) -> Result<Expr> {
        let [space, record, key] = form.parts else { return form.bad() };
        if self.phase > 0 {
            return self.expression(&fill!(form.span, "(hash-ref $0 '$1 #f)", record, key));
        }
        let (place, record) = (self.place_of(space, key)?, self.expression(record)?);
        let page = self.on_struct(form.span, Operator::GetField(place.root, place.page_index), vec![record]);
        Ok(self.on_struct(form.span, Operator::GetField(place.page, place.index), vec![page]))
    }

    /// `(%empty-record space)`.
    pub(super) fn empty_record(&mut self, form: &Use) -> Result<Expr> {
        let [space] = form.parts else { return form.bad() };
        if self.phase > 0 {
            return self.expression(&fill!(form.span, "(hash)"));
        }
        Ok(self.root(form.span, text_of(space)?, None, Vec::new()))
    }

    /// `(%record-with space record [key entry] ...)` gives a copy with these entries.
    pub(super) fn changed_record(&mut self, form: &Use) -> Result<Expr> {
        let [space, record, changes @ ..] = form.parts else { return form.bad() };
        let (span, changes) = (form.span, clauses(changes)?);
        if self.phase > 0 || changes.is_empty() {
            let set = |table, (key, entry): &(&Syntax, &Syntax)| fill!(span, "(hash-set $0 '$1 $2)", table, key, entry);
            return self.expression(&changes.iter().fold(record.clone(), set));
        }
        let original = self.local("record");
        let (mut bindings, mut changed) = (vec![(original, self.expression(record)?)], Vec::new());
        for (key, entry) in changes {
            let entry = self.expression(entry)?;
            changed.push((self.place_of(space, key)?, self.keep("entry", entry, &mut bindings)));
        }
        let name = text_of(space)?;
        let (root, mut pages) = (self.space(&name).root, Vec::new());
        changed.sort_by_key(|(place, _)| place.page_index);
        for on_page in changed.chunk_by(|(first, _), (second, _)| first.page == second.page) {
            let Place { page, page_index, .. } = on_page[0].0;
            for index in pages.len()..=page_index {
                pages.push(self.on_struct(span, Operator::GetField(root, index), vec![Expr::Variable(original)]));
            }
            let old = std::mem::replace(&mut pages[page_index], Expr::Absent);
            let old = self.keep("page", old, &mut bindings);
            let entry = |index| match on_page.iter().find(|(place, _)| place.index == index) {
                Some((_, entry)) => entry.clone(),
                None => self.on_struct(span, Operator::GetField(page, index), vec![old.clone()]),
            };
            let entries = (0..PAGE_SIZE).map(entry).collect();
            pages[page_index] = self.on_struct(span, Operator::Construct(page), entries);
        }
        Ok(bind_all(bindings, self.root(span, name, Some(original), pages)))
    }

    /// Makes a root of its first pages.
    fn root(&mut self, span: Span, space: String, original: Option<VarId>, pages: Vec<Expr>) -> Expr {
        let (root, site) = (self.space(&space).root, self.program.new_site(self.user_span(span), PartyId::LIBRARY));
        self.records.roots.insert(site, (space, original));
        Expr::Operate(site, Operator::Construct(root), pages)
    }

    pub(super) fn complete_records(&mut self, modules: &mut [Module]) {
        if !self.records.roots.is_empty() {
            let forms = modules.iter_mut().flat_map(|module| &mut module.body);
            forms.for_each(|form| self.complete_roots(form.expr_mut()));
        }
    }

    fn complete_roots(&mut self, expr: &mut Expr) {
        expr.each_child_mut(|child| self.complete_roots(child));
        let Expr::Operate(site, Operator::Construct(root), pages) = expr else { return };
        let Some((space, original)) = self.records.roots.get(site).cloned() else { return };
        let (span, kinds) = (self.program[*site].span, self.space(&space).pages.clone());
        for (index, &page) in kinds.iter().enumerate().skip(pages.len()) {
            pages.push(match original {
                Some(record) => self.on_struct(span, Operator::GetField(*root, index), vec![Expr::Variable(record)]),
                None => self.on_struct(span, Operator::Construct(page), vec![boolean(false); PAGE_SIZE]),
            });
        }
    }

    /// `(%record-lookup space record key)`, for a key that is computed. It belongs in a shared definition, which is
    /// expanded when the keys are known.
    pub(super) fn computed_entry(&mut self, form: &Use) -> Result<Syntax> {
        let ([space, record, key], span) = (form.parts.first_chunk().map_or_else(|| form.bad(), Ok)?, form.span);
        if self.phase > 0 {
            return Ok(fill!(span, "(hash-ref $0 $1 #f)", record, key));
        }
        let clause = |key: &Syntax| fill!(span, "[($0) (%record-ref $1 $2 $0)]", key, space, record);
        let clauses: Vec<Syntax> = self.space(&text_of(space)?).keys.iter().map(clause).collect();
        let other = fill!(span, ANY_OTHER_KEY);
        Ok(fill!(span, "(case $0 $1 [else (%record-ref $2 $3 $4)])", key, clauses, space, record, other))
    }

    /// `(%record-keys space record)`, which belongs in a shared definition too. Some of the entries may be false.
    pub(super) fn record_keys(&mut self, form: &Use) -> Result<Syntax> {
        let [space, record] = form.parts else { return form.bad() };
        if self.phase > 0 {
            return Ok(fill!(form.span, "(hash-keys $0)", record));
        }
        Ok(fill!(form.span, "'($0)", self.space(&text_of(space)?).keys))
    }

    /// `(%record/c space [key contract] ...)`.
    pub(super) fn record_contract(&mut self, form: &Use) -> Result<Expr> {
        let [space, parts @ ..] = form.parts else { return form.bad() };
        if self.phase > 0 {
            return Err(unsupported(self.user_span(form.span), "contracts on objects in the code of macros"));
        }
        let mut slots = Vec::new();
        for (key, contract) in clauses(parts)? {
            slots.push((self.place_of(space, key)?, self.slot(contract)?));
        }
        slots.sort_by_key(|(place, _)| place.page_index);
        let mut pages = Vec::new();
        for on_page in slots.chunk_by(|(first, _), (second, _)| first.page == second.page) {
            let entries = on_page.iter().map(|(place, slot)| (place.index, slot.clone())).collect();
            let contract = self.contract_on_fields(form.span, on_page[0].0.page, entries);
            let slot = Slot { context: Some(String::new()), ..self.slot_of(form.span, contract) };
            pages.push((on_page[0].0.page_index, slot));
        }
        let root = self.space(&text_of(space)?).root;
        Ok(self.contract_on_fields(form.span, root, pages))
    }

    /// `(%fields/c type [field contract] ...)`, for a struct that holds records.
    pub(super) fn holder_contract(&mut self, form: &Use) -> Result<Expr> {
        let [kind, parts @ ..] = form.parts else { return form.bad() };
        let (kind, mut fields) = (self.struct_info(kind)?.id, Vec::new());
        for (field, contract) in clauses(parts)? {
            fields
                .push((self.field_index(kind, field)?, Slot { context: Some(String::new()), ..self.slot(contract)? }));
        }
        Ok(self.contract_on_fields(form.span, kind, fields))
    }

    fn contract_on_fields(&mut self, span: Span, kind: StructId, fields: Vec<(usize, Slot)>) -> Expr {
        let part = |(slot, &(field, _))| FieldPart {
            field,
            described: Described::plain(slot),
            requires: None,
            is_eager: true,
            is_watched: false,
        };
        let parts = fields.iter().enumerate().map(part).collect();
        let described = Fields { of: Aggregate::Struct(kind), parts, invariants: Vec::new(), is_of_class: true };
        self.contract(span, Combinator::Fields(described), fields.into_iter().map(|(_, slot)| slot).collect())
    }
}

fn clauses(parts: &[Syntax]) -> Result<Vec<(&Syntax, &Syntax)>> {
    let halves = |part| match Syntax::list(part) {
        Some([key, value]) => Ok((key, value)),
        _ => Err(expected(part, "`[name value]`")),
    };
    parts.iter().map(halves).collect()
}
