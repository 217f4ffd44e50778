//! The store: finitely many addresses, each with a cell for every value that it holds.
//!
//! An address stands for all the objects that one constructor makes at one place. A cell only
//! grows, and remembers who has read it, so that they run again when it does.

use rustc_hash::FxHashMap;
use scvc_core::{Property, SiteId, StructId, VarId};

use super::Growing;
use crate::domain::{AbstractValue, Kinds, Member, Predicate};
use crate::engine::Engine;
use crate::engine::contract::{Blame, Purpose};
use crate::engine::tasks::TaskId;
use crate::level::Level;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Address(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cell(u32);

/// A task, or a chain of calls that a task runs in its own path.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Frame(pub u32);

/// What the objects at an address are, and so what its cells hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Constructor {
    Pair,
    /// The cell of a mutable field holds a hidden box.
    Struct(StructId),
    /// The variables that the function at this site captures.
    Closure(SiteId),
    /// A procedure, and the function contract from this site that it is under.
    Wrapper(Blame, SiteId),
    /// The same, if the wrapper takes any call.
    Forwarder(Purpose, SiteId),
    /// The contents of its slots. Of each of [`Property::ALL`], it is known whether it holds,
    /// unless that depends on which contracts the slots were given.
    Contract(SiteId, [Option<bool>; 3]),
    /// A value that a seal from this site has hidden.
    Sealed(SiteId),
    Values(usize),
    /// The keys, and then the elements in this many groups: by index, if there are more than one.
    Container(Kinds, usize),
    /// A container under a contract. See `contract::guard` for its cells.
    Guarded {
        kind: Kinds,
        groups: usize,
        blame: Blame,
        contract: SiteId,
        field: usize,
    },
    /// Anything of this kind that unknown code has made or has been given. It has no cells.
    Unknown(Kinds),
    /// One particular unknown function, which answers the same for the same arguments.
    Deterministic(Predicate),
}

impl Constructor {
    /// The site of the function or contract whose code runs when the object is used.
    pub fn site(self) -> Option<SiteId> {
        match self {
            Constructor::Closure(site)
            | Constructor::Wrapper(_, site)
            | Constructor::Forwarder(_, site)
            | Constructor::Contract(site, _) => Some(site),
            Constructor::Guarded { contract, .. } => Some(contract),
            _ => None,
        }
    }

    /// Whether its objects are flat contracts, if it makes contracts and that is known.
    pub fn is_flat(self) -> Option<bool> {
        if let Constructor::Contract(_, properties) = self { properties[Property::Flat as usize] } else { Some(false) }
    }

    pub fn kind(self) -> Kinds {
        match self {
            Constructor::Pair => Kinds::PAIR,
            Constructor::Struct(_) | Constructor::Sealed(_) => Kinds::STRUCT,
            Constructor::Closure(_)
            | Constructor::Wrapper(..)
            | Constructor::Forwarder(..)
            | Constructor::Deterministic(_) => Kinds::PROCEDURE,
            Constructor::Contract(..) => Kinds::CONTRACT,
            Constructor::Values(_) => Kinds::VALUES,
            Constructor::Container(kind, _) | Constructor::Guarded { kind, .. } | Constructor::Unknown(kind) => kind,
        }
    }
}

/// Where an object is made. Labels only keep objects apart, so any choice of label is sound.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Label {
    pub site: u32,
    pub frame: Frame,
    pub part: u32,
}

impl Label {
    pub const UNKNOWN: Label = Label::fixed(0);
    pub const DATA: Label = Label::fixed(1);
    pub const RAISED: Label = Label::fixed(2);

    pub(super) fn of_cluster(cluster: u32) -> Label {
        Label { site: u32::MAX - 2, frame: Frame(0), part: cluster }
    }

    const fn fixed(part: u32) -> Label {
        Label { site: u32::MAX, frame: Frame(0), part }
    }

    /// The label of a part of the object at this one. There are finitely many.
    pub fn part(self, index: usize) -> Label {
        const FAN_OUT: u32 = 16;
        const MOST: u32 = FAN_OUT.pow(4);
        Label { part: (self.part * FAN_OUT + index as u32 + 1) % MOST, ..self }
    }
}

/// One run of a task. It need not be woken once the task has started another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reader {
    pub task: TaskId,
    pub run: u32,
}

impl Reader {
    pub fn join(self, readers: &mut Vec<Reader>) {
        if readers.last() != Some(&self) {
            readers.push(self);
        }
    }
}

struct Object {
    constructor: Constructor,
    first: u32,
    count: u32,
}

#[derive(Default)]
struct CellState {
    contents: Growing,
    readers: Vec<Reader>,
    /// Whether it will never change, so that nobody needs waking.
    frozen: bool,
    /// The cell for what is put into this one after its container was made.
    assigned: Option<Cell>,
}

pub struct Store {
    objects: Vec<Object>,
    addresses: FxHashMap<(Constructor, Label), Address>,
    /// How many frames each site has addresses for.
    frames: FxHashMap<(Constructor, u32), usize>,
    most_frames: usize,
    variables: usize,
    /// The first are those of the module-level variables, by number.
    cells: Vec<CellState>,
    /// How many readers and members all the cells list.
    readers: usize,
    members: usize,
}

impl Store {
    pub fn new(variables: usize, level: Level) -> Store {
        Store {
            objects: Vec::new(),
            addresses: FxHashMap::default(),
            frames: FxHashMap::default(),
            most_frames: 8 + 4 * level.contexts,
            variables,
            cells: std::iter::repeat_with(CellState::default).take(variables).collect(),
            readers: 0,
            members: 0,
        }
    }

    pub fn bytes(&self) -> usize {
        self.cells.len() * size_of::<CellState>()
            + self.addresses.len() * size_of::<(Constructor, Label, Object)>()
            + self.readers * size_of::<Reader>()
            + self.members * size_of::<Member>()
    }

    pub fn new_cell(&mut self) -> Cell {
        self.cells.push(CellState::default());
        Cell(self.cells.len() as u32 - 1)
    }

    /// The cell that holds all of a container's cell but its initial contents.
    pub fn assigned(&mut self, cell: Cell) -> Cell {
        let assigned = self.cells[cell.0 as usize].assigned.unwrap_or_else(|| self.new_cell());
        *self.cells[cell.0 as usize].assigned.insert(assigned)
    }

    pub fn variable(variable: VarId) -> Cell {
        Cell(variable.0)
    }

    /// A site that has addresses for many frames already shares one among the rest. A large object counts as several.
    pub fn address(&mut self, constructor: Constructor, label: Label, cells: usize) -> Address {
        const LARGE: usize = 16;
        if let Some(&address) = self.addresses.get(&(constructor, label)) {
            return address;
        }
        if label.frame != Frame::default() {
            let frames = self.frames.entry((constructor, label.site)).or_default();
            *frames += 1 + cells / LARGE;
            if *frames > self.most_frames {
                let shared = self.address(constructor, Label { frame: Frame::default(), ..label }, cells);
                self.addresses.insert((constructor, label), shared);
                return shared;
            }
        }
        let address = self.next_address();
        self.objects.push(Object { constructor, first: self.cells.len() as u32, count: cells as u32 });
        self.cells.extend(std::iter::repeat_with(CellState::default).take(cells));
        self.addresses.insert((constructor, label), address);
        address
    }

    pub(super) fn next_address(&self) -> Address {
        Address(self.objects.len() as u32)
    }

    pub fn constructor(&self, address: Address) -> Constructor {
        self.objects[address.0 as usize].constructor
    }

    pub fn cell_count(&self, address: Address) -> usize {
        self.objects[address.0 as usize].count as usize
    }

    pub fn cell(&self, address: Address, index: usize) -> Cell {
        assert!(index < self.cell_count(address), "no such cell in {:?}", self.constructor(address));
        Cell(self.objects[address.0 as usize].first + index as u32)
    }

    pub fn cells_of(&self, address: Address) -> impl Iterator<Item = Cell> {
        (0..self.cell_count(address)).map(move |index| self.cell(address, index))
    }

    /// The cells of module-level variables and of all that can be written.
    pub fn lasting_cells(&self) -> impl Iterator<Item = Cell> {
        let is_writable = |&address: &Address| matches!(self.constructor(address), Constructor::Container(kind, _) if kind.within(Kinds::WRITABLE));
        let containers = (0..self.objects.len() as u32).map(Address).filter(is_writable);
        (0..self.variables as u32).map(Cell).chain(containers.flat_map(|address| self.cells_of(address)))
    }

    /// All cells but those of immutable objects, which code can read only if it is given the object.
    pub fn shared_cells(&self) -> Vec<Cell> {
        let mut is_shared = vec![true; self.cells.len()];
        for Object { constructor, first, count } in &self.objects {
            let may_change =
                constructor.kind().within(Kinds::WRITABLE) || matches!(constructor, Constructor::Guarded { .. });
            is_shared[*first as usize..][..*count as usize].fill(may_change);
        }
        (0..).map(Cell).zip(is_shared).filter_map(|(cell, is_shared)| is_shared.then_some(cell)).collect()
    }

    pub(super) fn growing_cells(&self) -> Vec<Cell> {
        (0..).map(Cell).zip(&self.cells).filter(|(_, state)| !state.frozen).map(|(cell, _)| cell).collect()
    }

    /// The tasks that have read a cell since it last grew.
    pub fn readers(&self, cell: Cell) -> impl Iterator<Item = TaskId> {
        self.cells[cell.0 as usize].readers.iter().map(|reader| reader.task)
    }

    /// For use once nothing grows any more. A task must [read](Engine::read).
    pub fn peek(&self, cell: Cell) -> &AbstractValue {
        self.cells[cell.0 as usize].contents.abstraction()
    }

    pub fn member(&self, address: Address) -> Member {
        Member::new(self.constructor(address).kind(), address.0)
    }

    pub fn abstraction(&self, address: Address) -> AbstractValue {
        AbstractValue::member(self.member(address))
    }

    /// Fills a cell that nobody has read and nobody will write.
    pub fn freeze(&mut self, cell: Cell, abstraction: AbstractValue) {
        self.cells[cell.0 as usize] =
            CellState { contents: Growing::of(abstraction), frozen: true, ..CellState::default() };
    }

    /// Fills a cell that nobody has read.
    pub fn fill(&mut self, cell: Cell, abstraction: AbstractValue) {
        self.cells[cell.0 as usize].contents = Growing::of(abstraction);
    }

    /// The constructors of the values of `abstraction` that are of these kinds, each once.
    pub fn constructors(&self, abstraction: &AbstractValue, kinds: Kinds) -> Vec<Constructor> {
        let mut constructors: Vec<_> =
            Address::all(abstraction, kinds).map(|address| self.constructor(address)).collect();
        constructors.sort_unstable();
        constructors.dedup();
        constructors
    }

    /// `abstraction` with only those addresses of these kinds whose constructors pass.
    pub fn filter(
        &self,
        abstraction: &AbstractValue,
        kinds: Kinds,
        keep: impl Fn(Constructor) -> bool,
    ) -> AbstractValue {
        abstraction.retain(|member| !kinds.contains(member.kind()) || keep(self.constructor(Address(member.id))))
    }

    /// The values of `abstraction` that `constructor` made.
    pub fn made_by(&self, abstraction: &AbstractValue, constructor: Constructor) -> AbstractValue {
        self.filter(&abstraction.only(constructor.kind()), constructor.kind(), |other| other == constructor)
    }
}

impl Address {
    pub fn all(abstraction: &AbstractValue, kinds: Kinds) -> impl Iterator<Item = Address> + Clone + '_ {
        abstraction.members(kinds & Kinds::ADDRESSED).map(|member| Address(member.id))
    }

    /// The bit that stands for this address in a mask of what was written.
    pub fn bit(self) -> u64 {
        1 << (self.0 % u64::BITS)
    }
}

impl Engine<'_> {
    pub fn read(&mut self, cell: Cell) -> &AbstractValue {
        let state = &mut self.store.cells[cell.0 as usize];
        self.run.steps += state.contents.abstraction().weight();
        if !state.frozen {
            self.store.readers -= state.readers.len();
            self.run.reader.join(&mut state.readers);
            self.store.readers += state.readers.len();
        }
        state.contents.abstraction()
    }

    pub fn read_field(&mut self, address: Address, index: usize) -> &AbstractValue {
        self.read(self.store.cell(address, index))
    }

    /// Adds to a cell. `computed` says whether the bounds of `abstraction` come from arithmetic.
    pub fn write(&mut self, cell: Cell, abstraction: &AbstractValue, computed: bool) {
        self.run.steps += 1;
        if abstraction != self.store.peek(cell) {
            self.update(cell, |engine, contents| engine.grow(contents, abstraction, computed));
        }
    }

    /// Wakes the readers of a cell if `grow` says that it has changed the contents.
    pub fn update(&mut self, cell: Cell, grow: impl FnOnce(&mut Self, &mut Growing) -> bool) {
        let mut contents = std::mem::take(&mut self.store.cells[cell.0 as usize].contents);
        let before = contents.abstraction().member_count();
        let has_grown = grow(self, &mut contents);
        self.store.members += contents.abstraction().member_count().saturating_sub(before);
        let state = &mut self.store.cells[cell.0 as usize];
        state.contents = contents;
        if has_grown {
            assert!(!state.frozen, "a frozen cell has grown");
            self.store.readers -= state.readers.len();
            self.tasks.wake(std::mem::take(&mut state.readers));
        }
    }
}
