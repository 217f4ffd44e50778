//! What unknown code can make, and what it can reach.

use rustc_hash::{FxHashMap, FxHashSet};
use scvc_core::{Exported, Operator, Program, SiteId, StructId, StructRole, StructType};
use scvc_scalars::Exception;
use scvc_scalars::descriptor::HIDDEN_FIELDS;

use crate::domain::{AbstractValue, Kinds};
use crate::engine::Engine;
use crate::engine::data::{FIRST_GROUP, KEYS};
use crate::engine::heap::{Address, Cell, Constructor, Label, Reader, Store};
use crate::engine::run::Effects;
use crate::level::Level;
use crate::outline::Outline;
use crate::{Config, Model};

/// Effects that code has without calling what causes them, and those who count on them.
#[derive(Default)]
pub struct Ambient {
    effects: Effects,
    readers: Vec<Reader>,
}

impl Ambient {
    pub fn read(&mut self, reader: Reader) -> Effects {
        reader.join(&mut self.readers);
        self.effects
    }

    /// Gives the readers that must run again.
    pub fn add(&mut self, effects: Effects) -> Vec<Reader> {
        if self.effects.add(effects) { std::mem::take(&mut self.readers) } else { Vec::new() }
    }
}

pub struct World {
    pub anything: AbstractValue,
    /// The same, or any number of values.
    pub any_results: AbstractValue,
    pub any_list: AbstractValue,
    /// What only the program's own code can hold: a hidden box, or the mark of a missing argument.
    pub hidden: AbstractValue,
    /// What `read` can give.
    pub data: AbstractValue,
    /// All that may be raised.
    pub raised: Cell,
    /// Whether there is unknown code. If not, `anything` only stands for what the engine gave up on.
    pub is_open: bool,
    pub strings_change: bool,
    /// Whether the program or a client may have made a cycle of data that never changes.
    pub has_cycles: bool,
    /// The kinds whose values, or their parts, may differ from one reading to the next.
    pub changeable: Kinds,
    /// Whether the functions that a client passes have names. See `Predicate::Argument`.
    pub names_arguments: bool,
    /// What unknown code may do through all that has escaped.
    pub havoc: Ambient,
    /// What passing a value through any guard of a container may do.
    pub guards: Ambient,
    /// Whether reading a container may pass a guard: the program's own, or a client's.
    pub has_guards: bool,
    /// Whether unknown code may guard the containers that it hands in.
    pub has_foreign_guards: bool,
    /// Whether an unknown object may by now be one of the program's own.
    pub has_stand_ins: bool,
    /// Not empty once the engine has lost track of some contract.
    pub lost_contracts: Cell,
    /// Every instance that carries its descriptor, if the runtime may be asked to find those.
    pub carriers: Cell,
    /// Not empty if the definition of some hoisted variable may run twice.
    pub redefinitions: Cell,
    /// The tables that may lose entries whenever the collector runs.
    pub weak_tables: Cell,
    /// The tables from which some code may take entries.
    pub shrinking_tables: Cell,
    /// Not empty if some string that was made as a numeral may be changed.
    pub altered_numerals: Cell,
    /// Not empty if code that was seen to assign a place may run later than it seems to.
    pub late_assignments: Cell,
    /// If the program asks for them: all its contracts, and the values that name them.
    pub contracts: Cell,
    pub contract_names: Cell,
    /// For each slot whose function is called only once, the contracts that it may have given.
    pub kept_contracts: FxHashMap<SiteId, Cell>,
    /// The first form during which unknown code may have an object, by whether it got that in a direct call.
    pub escaped: FxHashMap<(Address, bool), usize>,
    /// See [`super::chaperone`].
    pub(super) interposed: FxHashMap<Address, Cell>,
    /// The struct types that a client can put under a `struct/c`.
    pub(super) nameable_structs: FxHashSet<StructId>,
    /// The struct types whose instances may belong to a subtype that the client has made.
    pub extensible: FxHashSet<StructId>,
    pub(super) operators: FxHashSet<Operator>,
    /// Whether unknown code can make an instance of every struct type, and read it.
    has_all_structs: bool,
    /// For each struct type, itself and its descendants.
    pub subtypes: Vec<Vec<StructId>>,
}

impl World {
    pub fn new(program: &Program, outline: &Outline, options: &Config, level: Level, store: &mut Store) -> World {
        let is_open = !options.closed || !outline.unknowns.is_empty();
        let is_hostile = is_open && options.model == Model::Racket;
        let mut plain = Kinds::all() - Kinds::ADDRESSED - Kinds::REJECTED;
        if options.model == Model::Paper {
            plain -= (Kinds::NUMBER - Kinds::EXACT) | Kinds::MUTABLE_STRING;
        }
        if is_open {
            plain -= Kinds::ABSENT;
        }
        let mut unknown = |kind| {
            let address = store.address(Constructor::Unknown(kind), Label::UNKNOWN, 0);
            store.abstraction(address)
        };
        let kinds = (Kinds::CONTAINER - Kinds::VARIABLE) | Kinds::STRUCT | Kinds::CALLABLE;
        let objects = kinds.iter().fold(AbstractValue::default(), |all, kind| all.join(&unknown(kind)));
        let (values, variable) = (unknown(Kinds::VALUES), unknown(Kinds::VARIABLE));
        let pairs = store.address(Constructor::Pair, Label::UNKNOWN, 2);
        let anything = AbstractValue::of(plain).join(&objects).join(&store.abstraction(pairs));
        (0..2).for_each(|index| store.freeze(store.cell(pairs, index), anything.clone()));
        let lists = store.address(Constructor::Pair, Label::UNKNOWN.part(3), 2);
        let any_list = store.abstraction(lists).join(&AbstractValue::of(Kinds::NULL));
        store.freeze(store.cell(lists, 0), anything.clone());
        store.freeze(store.cell(lists, 1), any_list.clone());

        let strings_change = outline.changes_strings || is_hostile;
        let texts = Kinds::MUTABLE_BYTES | if strings_change { Kinds::WRITABLE_STRING } else { Kinds::empty() };
        let parts_change = strings_change || outline.changes_containers || is_hostile;
        let objects = if parts_change { Kinds::ADDRESSED } else { Kinds::empty() };
        let names_arguments = level.names_arguments && options.model == Model::Paper && !outline.changes_containers;
        // The paper has no multiple values, so under its model only a program that takes some gets any.
        let gives_several = options.model == Model::Racket || outline.takes_multiple_values;
        let exports = program.modules.iter().flat_map(|module| &module.reachable);
        let operators =
            exports.filter_map(|export| if let Exported::Operator(operator) = *export { Some(operator) } else { None });
        let mut subtypes = vec![Vec::new(); program.structs.len()];
        for kind in (0..program.structs.len() as u32).map(StructId) {
            program.lineage(kind).for_each(|ancestor| subtypes[ancestor.index()].push(kind));
        }
        let nameable_structs: FxHashSet<StructId> =
            program.modules.iter().flat_map(|module| &module.reachable_structs).copied().collect();
        let is_extensible = |kind: &StructId| match &program[*kind] {
            StructType { role: StructRole::Open, predefined, .. } => *predefined || nameable_structs.contains(kind),
            // The client's instances are made as the program's are.
            StructType { role: StructRole::Carrier, parent, .. } => {
                parent.is_none_or(|it| program[it].role == StructRole::Open && nameable_structs.contains(&it))
            }
            StructType { role, .. } => *role == StructRole::Interface,
        };
        World {
            extensible: (0..program.structs.len() as u32).map(StructId).filter(is_extensible).collect(),
            any_results: if gives_several { anything.join(&values) } else { anything.clone() },
            any_list,
            hidden: variable.join(&AbstractValue::of(Kinds::ABSENT)),
            data: data(store, plain),
            raised: raised(program, outline, store, &variable, is_open.then_some(&anything)),
            anything,
            is_open,
            strings_change,
            has_cycles: outline.reads_data || is_hostile,
            changeable: texts | objects | Kinds::INPUT_PORT | Kinds::OUTPUT_PORT | Kinds::GENERATOR,
            names_arguments,
            havoc: Ambient::default(),
            guards: Ambient::default(),
            has_guards: outline.watches_containers || is_hostile,
            has_foreign_guards: is_hostile,
            has_stand_ins: false,
            lost_contracts: store.new_cell(),
            carriers: store.new_cell(),
            redefinitions: store.new_cell(),
            weak_tables: store.new_cell(),
            shrinking_tables: store.new_cell(),
            altered_numerals: store.new_cell(),
            late_assignments: store.new_cell(),
            contracts: store.new_cell(),
            contract_names: store.new_cell(),
            kept_contracts: FxHashMap::default(),
            escaped: FxHashMap::default(),
            interposed: FxHashMap::default(),
            nameable_structs,
            operators: operators.collect(),
            has_all_structs: names_arguments && !options.closed,
            subtypes,
        }
    }
}

fn data(store: &mut Store, plain: Kinds) -> AbstractValue {
    let atoms = Kinds::NUMBER | Kinds::IMMEDIATE | Kinds::STRING | Kinds::BYTES | Kinds::PATTERN;
    let mut data = AbstractValue::of((plain & atoms) - Kinds::VOID - Kinds::ABSENT);
    let pairs = store.address(Constructor::Pair, Label::DATA, 2);
    let containers = (Kinds::VECTOR | Kinds::BOX | Kinds::HASH).iter();
    let containers: Vec<_> =
        containers.map(|kind| store.address(Constructor::Container(kind, 1), Label::DATA, 2)).collect();
    data = containers.iter().chain([&pairs]).fold(data, |data, &address| data.join(&store.abstraction(address)));
    for address in containers {
        [KEYS, FIRST_GROUP].into_iter().for_each(|index| store.fill(store.cell(address, index), data.clone()));
    }
    (0..2).for_each(|index| store.fill(store.cell(pairs, index), data.clone()));
    data
}

/// A cell that starts with what primitives and monitors raise, and with what `unknown_code` does.
fn raised(
    program: &Program,
    outline: &Outline,
    store: &mut Store,
    unknown_box: &AbstractValue,
    unknown_code: Option<&AbstractValue>,
) -> Cell {
    let mut raised = unknown_code.cloned().unwrap_or_default();
    for kind in Exception::ALL.map(StructId::exception) {
        let address = store.address(Constructor::Struct(kind), Label::RAISED, 2);
        for (index, kinds) in [Kinds::STRING, Kinds::STRING | Kinds::BOOLEAN | Kinds::VOID].into_iter().enumerate() {
            let is_boxed = outline.is_boxed(program, kind, index);
            store.fill(
                store.cell(address, index),
                if is_boxed { unknown_box.clone() } else { AbstractValue::of(kinds) },
            );
        }
        raised = raised.join(&store.abstraction(address));
    }
    let cell = store.new_cell();
    store.fill(cell, raised);
    cell
}

impl Engine<'_> {
    /// Whether unknown code can apply an operator of a struct type. With `•` about, as in the paper,
    /// it can make an instance of any type.
    pub fn is_usable(&self, operator: Operator) -> bool {
        let (Operator::Construct(kind) | Operator::GetField(kind, _) | Operator::SetField(kind, _)) = operator else {
            return true;
        };
        let is_granted = match operator {
            Operator::Construct(_) => !self.outline.unknowns.is_empty(),
            Operator::GetField(_, index) => {
                let StructType { style, role, fields, .. } = &self.program[kind];
                style.shows_parts() && (*role, index + HIDDEN_FIELDS) != (StructRole::Carrier, fields.len())
            }
            _ => false,
        };
        let is_exposed =
            self.program[kind].predefined || self.world.has_all_structs || self.outline.exposed_structs.contains(&kind);
        self.world.is_open && (is_granted || is_exposed || self.world.operators.contains(&operator))
    }

    /// Whether a client can put an impersonator or a contract of its own on a field. Each read and write then runs the
    /// client's code, and a read may give anything. That is what an unknown box stands for.
    pub fn may_be_impersonated(&self, kind: StructId, index: usize) -> bool {
        // For a field of a transparent type, the accessor is enough.
        let is_transparent = self.program[self.program.owner(kind, index)].shows_fields();
        self.program[kind].fields[index].mutable
            && (self.client_has(Operator::SetField, kind, index)
                || (is_transparent && self.client_has(Operator::GetField, kind, index)))
    }

    /// Whether a contract that the engine has lost track of may take instances of a type apart, and
    /// make others with wrapped or sealed fields.
    pub fn may_be_rebuilt(&mut self, kind: StructId) -> bool {
        self.program.lineage(kind).any(|owner| self.outline.contracted_structs.contains(&owner))
            && !self.read(self.world.lost_contracts).is_empty()
    }

    /// Lets the fields of the instances abroad hold anything.
    pub(super) fn forget_fields(&mut self, abroad: Address, kind: StructId) {
        for index in 0..self.program[kind].fields.len() {
            let contents = match kind {
                StructId::SET => self.world.anything.only(Kinds::FIXED_HASH),
                _ if self.outline.is_boxed(self.program, kind, index) => self.world.hidden.only(Kinds::VARIABLE),
                _ => self.world.anything.clone(),
            };
            self.write(self.store.cell(abroad, index), &contents, false);
        }
    }

    /// The address of the instances of exactly this type that unknown code can have: those that it
    /// made, and those that escaped. Its cells are the invariants of the fields.
    pub(super) fn instances_abroad(&mut self, kind: StructId) -> Address {
        let fields = &self.program[kind].fields;
        let address = self.store.address(Constructor::Struct(kind), Label::UNKNOWN, fields.len());
        if self.world.escaped.insert((address, false), 0).is_none() {
            self.make_interposable(&self.store.abstraction(address));
            if self.is_usable(Operator::Construct(kind)) {
                self.forget_fields(address, kind);
            }
            for index in 0..fields.len() {
                if self.may_be_impersonated(kind, index) {
                    self.write(self.store.cell(address, index), &self.world.hidden.only(Kinds::VARIABLE), false);
                }
            }
        }
        address
    }

    /// The instances of a type among the structs that unknown code gives.
    pub fn unknown_instances(&mut self, kind: StructId) -> AbstractValue {
        let kinds = self.world.subtypes[kind.index()].clone();
        let addresses: Vec<Address> = kinds.into_iter().map(|kind| self.instances_abroad(kind)).collect();
        AbstractValue::any_of(Kinds::STRUCT, addresses.into_iter().map(|address| self.store.member(address)))
    }
}
