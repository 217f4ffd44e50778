//! What some verifications show of each file, by places in its text. Adding another can only take proofs away.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::{FxHashMap, FxHashSet};
use scvc_core::source::Span;
use scvc_core::{BareExport, Exported, Expr, Import, Module, ModulePath, PartyId, Program, VarId};
use scvc_verifier::Residue;

use super::files::{Key, key_of};
use super::forms::{Extent, extent};
use super::inert::is_inert;
use super::remnant::Remnant;
use crate::contracts::analysis::Analysis;

#[derive(Default)]
pub struct Evidence(BTreeMap<Key, Findings>);

#[derive(Default)]
pub struct Findings {
    /// See [`scvc_core::Provenance::written`].
    pub written: BTreeSet<Extent>,
    /// For the contract of each clause that a plain export could stand for, the clause's names.
    pub bare: BTreeMap<Extent, Vec<String>>,
    pub contracts: BTreeMap<Extent, Fate>,
    /// By module path.
    pub imports: BTreeMap<Extent, Route>,
}

/// What all the monitors of one written contract need.
#[derive(Default)]
pub struct Fate {
    pub has_work: bool,
    /// Whether it must be computed even so, or its form gives a name to a party that may be blamed.
    pub must_stand: bool,
    /// Its costly operands, each with whether it has work.
    pub operands: BTreeMap<Extent, bool>,
}

#[derive(Default)]
pub struct Route {
    pub by: Vec<String>,
    pub exporter: (Key, Vec<String>),
    /// By the contract of each of the exporter's clauses.
    pub passages: BTreeMap<Extent, Passage>,
}

#[derive(Clone, Copy, Default)]
pub struct Passage {
    pub is_used: bool,
    /// Whether the importer must go through the contract.
    pub is_guarded: bool,
}

impl Evidence {
    pub fn of(analysis: &Analysis, residue: &Residue, remnants: &[Remnant], closed: bool) -> Evidence {
        let (program, provenance) = (analysis.program, &analysis.program.provenance);
        let mut all: Vec<Findings> = program.sources.files().iter().map(|_| Findings::default()).collect();
        let number = |span: Span| span.file.0 as usize;
        provenance.written.iter().for_each(|&span| _ = all[number(span)].written.insert(extent(span)));
        for export in plain_exports(program) {
            let findings = all.get_mut(number(export.contract));
            findings.map(|findings| findings.bare.insert(extent(export.contract), export.names.clone()));
        }
        let exposed: FxHashSet<VarId> = program.modules.iter().filter(|_| !closed).flat_map(exposed_by).collect();
        let at_work = remnants.iter().filter(|it| it.has_work).map(|it| &program[it.monitor]);
        let users: FxHashSet<PartyId> = at_work.map(|monitor| monitor.negative).collect();
        let modules: FxHashSet<PartyId> = program.modules.iter().map(|module| module.party).collect();
        let early = used_early(program, residue);
        for remnant in remnants {
            let Some(findings) = all.get_mut(number(remnant.span)) else { continue };
            let (supplier, is_exported) =
                (program[remnant.monitor].positive, remnant.variable.is_some_and(|it| exposed.contains(&it)));
            let names_a_party = users.contains(&supplier) && !modules.contains(&supplier);
            let operands = remnant.pieces.iter().filter(|piece| piece.is_costly_operand && closed);
            let fate = findings.contracts.entry(extent(remnant.span)).or_default();
            fate.has_work |= remnant.has_work || is_exported;
            fate.must_stand |= remnant.variable.is_some_and(|it| early.contains(&it));
            fate.must_stand |= names_a_party || !is_inert(analysis, residue, remnant.slot);
            operands.for_each(|piece| *fate.operands.entry(extent(piece.span)).or_default() |= piece.has_work);
        }
        let boundaries = Boundaries::new(program, remnants);
        for import in &provenance.imports {
            let Some(findings) = all.get_mut(number(import.path)) else { continue };
            findings.add_route(extent(import.path), boundaries.route(import));
        }
        let mut evidence = Evidence::default();
        let keys = program.sources.files().iter().map(|file| key_of(&file.path));
        keys.zip(all).for_each(|(key, findings)| evidence.0.entry(key).or_default().add(findings));
        evidence
    }

    /// Takes the proofs about a file only if `covers` says that they hold of all its uses.
    pub fn add(&mut self, other: Evidence, covers: impl Fn(&Key) -> bool) {
        for (key, mut findings) in other.0 {
            if !covers(&key) {
                findings.forget_proofs();
            }
            self.0.entry(key).or_default().add(findings);
        }
    }

    pub fn forget_proofs(&mut self, keys: &BTreeSet<&Key>) {
        self.0.iter_mut().filter(|(key, _)| keys.contains(key)).for_each(|(_, findings)| findings.forget_proofs());
    }

    pub fn about(&self, key: &Key) -> Option<&Findings> {
        self.0.get(key)
    }
}

impl Findings {
    fn add(&mut self, other: Findings) {
        self.written.extend(other.written);
        self.bare.extend(other.bare);
        for (place, other) in other.contracts {
            let fate = self.contracts.entry(place).or_default();
            fate.has_work |= other.has_work;
            fate.must_stand |= other.must_stand;
            other
                .operands
                .into_iter()
                .for_each(|(place, has_work)| *fate.operands.entry(place).or_default() |= has_work);
        }
        other.imports.into_iter().for_each(|(place, route)| self.add_route(place, route));
    }

    fn add_route(&mut self, place: Extent, other: Route) {
        let route = self.imports.entry(place).or_default();
        (route.by, route.exporter) = (other.by, other.exporter);
        for (contract, other) in other.passages {
            let passage = route.passages.entry(contract).or_default();
            passage.is_used |= other.is_used;
            passage.is_guarded |= other.is_guarded;
        }
    }

    fn forget_proofs(&mut self) {
        self.contracts.clear();
        self.imports.clear();
    }
}

/// The clauses that plain exports can stand for. Two plain exports of one variable would be one binding.
fn plain_exports(program: &Program) -> impl Iterator<Item = &BareExport> {
    let (clauses, mut counts) = (&program.provenance.bare_exports, FxHashMap::<VarId, usize>::default());
    let others = program.modules.iter().flat_map(|module| &module.exports);
    let others =
        others.filter_map(|it| if let Exported::Variable(variable) = it.value { Some(variable) } else { None });
    clauses.iter().filter_map(|it| it.variable).chain(others).for_each(|it| *counts.entry(it).or_default() += 1);
    clauses.iter().filter(move |it| it.variable.is_none_or(|it| !program[it].assigned && counts[&it] == 1))
}

/// The variables that may be used before they are defined. Racket's message then tells of a contract on one.
fn used_early(program: &Program, residue: &Residue) -> FxHashSet<VarId> {
    let mut early = FxHashSet::default();
    for form in program.modules.iter().flat_map(|module| &module.body) {
        form.expr().walk(&mut |expr| match expr {
            Expr::EarlyVariable(site, variable) if residue.keeps(*site, 0) => _ = early.insert(*variable),
            _ => {}
        });
    }
    early
}

fn exposed_by(module: &Module) -> impl Iterator<Item = VarId> {
    module.reachable.iter().filter_map(|it| if let Exported::Variable(variable) = it { Some(*variable) } else { None })
}

fn is_within(inner: &ModulePath, outer: &ModulePath) -> bool {
    inner.file == outer.file && inner.submodules.starts_with(&outer.submodules)
}

/// The contracts between the modules of one program.
struct Boundaries<'a, 'p> {
    program: &'p Program,
    /// For each exporter, the monitors of each clause.
    clauses: FxHashMap<&'p ModulePath, BTreeMap<Span, Vec<&'a Remnant<'p>>>>,
    /// For an export as a client gets it, the modules that hand it on: by name, in a macro or with a struct type.
    sources: FxHashMap<VarId, Vec<&'p ModulePath>>,
    imported: FxHashSet<(&'p ModulePath, &'p ModulePath)>,
}

impl<'a, 'p> Boundaries<'a, 'p> {
    fn new(program: &'p Program, remnants: &'a [Remnant<'p>]) -> Self {
        let (clauses, sources) = Default::default();
        let imported = program.provenance.imports.iter().map(|import| (&import.by, &import.of)).collect();
        let (mut boundaries, mut paths) = (Boundaries { program, clauses, sources, imported }, FxHashMap::default());
        for (module, path) in program.modules.iter().filter_map(|module| Some((module, module.path.as_ref()?))) {
            paths.insert(module.party, path);
            exposed_by(module).for_each(|variable| boundaries.sources.entry(variable).or_default().push(path));
        }
        for remnant in remnants {
            if let Some(exporter) =
                paths.get(&program[remnant.monitor].positive).filter(|it| it.file == remnant.span.file)
            {
                boundaries.clauses.entry(exporter).or_default().entry(remnant.span).or_default().push(remnant);
            }
        }
        boundaries
    }

    /// The importer's submodules may see what it imports, so they count as a part of it. If it hands a name on, others
    /// could use that unchecked. If it also gets the name from a third module, the two would no longer be one binding.
    fn route(&self, Import { by, of, .. }: &Import) -> Route {
        let program = self.program;
        let is_inside = |path: &ModulePath| is_within(path, by) && path != of;
        let mut sharing = program.provenance.sharing_imports.iter();
        // A submodule cannot require one that is declared after it.
        let is_barred = is_within(by, of) || sharing.any(is_inside);
        let passage = |monitors: &[&Remnant]| {
            let is_for_client = |remnant: &&&Remnant| program[remnant.monitor].negative == PartyId::CLIENT;
            let exports = monitors.iter().filter(is_for_client).filter_map(|it| self.sources.get(&it.variable?));
            let mut others = exports.flatten().filter(|&&source| source != of);
            let is_shared = others.any(|source| is_inside(source) || self.imported.contains(&(by, source)));
            let is_own = |remnant: &&&Remnant| program.modules[remnant.module].path.as_ref().is_some_and(is_inside);
            let mut own = monitors.iter().filter(is_own).peekable();
            Passage { is_used: own.peek().is_some(), is_guarded: is_barred || is_shared || own.any(|it| it.has_work) }
        };
        let clauses = self.clauses.get(of).into_iter().flatten();
        Route {
            by: by.submodules.clone(),
            exporter: (key_of(&program.sources.file(of.file).path), of.submodules.clone()),
            passages: clauses.map(|(&contract, monitors)| (extent(contract), passage(monitors))).collect(),
        }
    }
}
