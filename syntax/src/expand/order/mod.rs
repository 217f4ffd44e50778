//! Which references may run before their definitions.
//!
//! The definitions of a body form a group. While it is expanded, each reference to one of its
//! variables is recorded. One that does not point backwards is *forward*: it is first made as an
//! [`Expr::EarlyVariable`] whose site is really an index into [`Groups::forward`], and
//! [tidying](super::tidy) replaces it by what was decided here.

mod sort;

use rustc_hash::{FxHashMap, FxHashSet};
use scvc_core::source::Span;
use scvc_core::table::Effect;
use scvc_core::{Combinator, Expr, Form, Operator, Program, Site, SiteId, VarId};

use super::Expander;

#[derive(Clone)]
pub enum Binds {
    Nothing,
    One(VarId),
    Many(Vec<VarId>),
}

impl Binds {
    pub fn variables(&self) -> &[VarId] {
        match self {
            Binds::Nothing => &[],
            Binds::One(variable) => std::slice::from_ref(variable),
            Binds::Many(variables) => variables,
        }
    }
}

/// A definition or an expression of a body.
pub struct Item {
    pub binds: Binds,
    pub expr: Expr,
    pub span: Span,
    /// The monitors on the imports that this item is the first to mention.
    pub before: Vec<Form>,
    /// The definitions that macros lifted out of it.
    pub lifted: Vec<Form>,
}

impl Item {
    pub fn new(binds: Binds, expr: Expr, span: Span) -> Item {
        Item { binds, expr, span, before: Vec::new(), lifted: Vec::new() }
    }

    pub fn is_function(&self) -> bool {
        matches!((&self.binds, &self.expr), (Binds::One(_), Expr::Lambda(_))) && self.lifted.is_empty()
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Order {
    AsWritten,
    ByDependency,
    /// As written, but for [`Groups::movable`] definitions, which go where they are first needed.
    OnDemand,
}

pub struct Forward {
    pub site: Site,
    pub is_early: bool,
    /// Whether it is all that a contract's slot holds.
    pub fills_slot: bool,
    /// Whether it must become a `recursive-contract`, since contracts name each other.
    pub ties_knot: bool,
}

#[derive(Clone, Copy)]
pub struct Reference {
    pub target: usize,
    /// Whether it is inside a function.
    delayed: bool,
    forward: Option<usize>,
}

struct Group {
    /// What each item refers to.
    references: Vec<Vec<Reference>>,
    current: Option<usize>,
    /// The number of functions around the body.
    functions: usize,
    any_order: bool,
}

/// The groups being expanded. The outermost is the shared part of the prelude.
#[derive(Default)]
pub struct Groups {
    open: Vec<Group>,
    /// For each variable of an open group, that group and its item.
    members: FxHashMap<VarId, (usize, usize)>,
    functions: usize,
    pub forward: Vec<Forward>,
    /// Module-level variables whose definitions are dropped if nothing has referred to them.
    pub only_if_used: FxHashSet<VarId>,
    /// The variables that make up opaque names, which no form of their module defines.
    pub movable: FxHashSet<VarId>,
}

impl Groups {
    pub fn new() -> Groups {
        let mut groups = Groups::default();
        groups.open(std::iter::empty(), true);
        groups
    }

    pub fn open<'b>(&mut self, items: impl Iterator<Item = &'b Binds>, any_order: bool) {
        let mut references = Vec::new();
        for (item, binds) in items.enumerate() {
            self.members.extend(binds.variables().iter().map(|&variable| (variable, (self.open.len(), item))));
            references.push(Vec::new());
        }
        self.open.push(Group { references, current: None, functions: self.functions, any_order });
    }

    pub fn join_prelude(&mut self, variable: VarId, item: usize) {
        self.members.insert(variable, (0, item));
        self.open[0].references.push(Vec::new());
    }

    pub fn is_in_function(&self) -> bool {
        self.functions > 0
    }

    /// Starts an item of the innermost group.
    pub fn enter(&mut self, item: usize) {
        self.open.last_mut().into_iter().for_each(|group| group.current = Some(item));
    }

    /// Ends the innermost group, and gives what each item refers to.
    pub fn close(&mut self, items: &[Item]) -> Vec<Vec<Reference>> {
        for variable in items.iter().flat_map(|item| item.binds.variables()) {
            self.members.remove(variable);
        }
        self.open.pop().map(|group| group.references).unwrap_or_default()
    }

    /// Marks the forward references that may run too early, and gives the items that they name.
    ///
    /// Code inside an inert item runs only after some item that is not inert has reached it. From
    /// then on it may have escaped, and may run whenever anything does, even a handler.
    pub fn find_early(&mut self, items: &[Item], references: &[Vec<Reference>], program: &Program) -> Vec<bool> {
        let wrappers = items.iter().filter(
            |item| matches!(&item.expr, Expr::Contract(_, it) if matches!(it.combinator, Combinator::Function(_))),
        );
        let wrappers: FxHashSet<VarId> = wrappers.flat_map(|item| item.binds.variables()).copied().collect();
        let is_wrapper = |variable| wrappers.contains(&variable) && !program[variable].assigned;
        let only_wraps = |expr: &Expr| match expr {
            Expr::Monitor(_, slot, value, parties) if parties.is_empty() => {
                matches!(slot.contract, Expr::Variable(it) | Expr::EarlyVariable(_, it) if is_wrapper(it))
                    && is_inert(value)
            }
            _ => false,
        };
        let waits = |item: &Item| item.lifted.is_empty() && (is_inert(&item.expr) || only_wraps(&item.expr));
        let inert: Vec<bool> = items.iter().map(waits).collect();
        let mut reached_at = vec![items.len(); items.len()];
        for start in (0..items.len()).filter(|&item| !inert[item]) {
            let mut waiting = vec![start];
            while let Some(item) = waiting.pop() {
                if reached_at[item] > start {
                    reached_at[item] = start;
                    waiting.extend(references[item].iter().map(|reference| reference.target));
                }
            }
        }
        let mut named_early = vec![false; items.len()];
        let mut next_to_run = items.len();
        for (index, item) in items.iter().enumerate().rev() {
            let functions_run_at = if inert[index] { reached_at[index].max(next_to_run) } else { index };
            for reference in &references[index] {
                let runs_at = if reference.delayed { functions_run_at } else { index };
                if let Some(forward) = reference.forward.filter(|_| reference.target >= runs_at) {
                    self.forward[forward].is_early = true;
                    named_early[reference.target] = true;
                }
            }
            if !item.is_function() || !item.before.is_empty() {
                next_to_run = index;
            }
        }
        named_early
    }
}

/// Whether evaluating it can neither call a function of the program nor let one escape.
fn is_inert(expr: &Expr) -> bool {
    let parts_are_inert = || {
        let mut all = true;
        expr.each_child(|child| all = all && is_inert(child));
        all
    };
    match expr {
        Expr::Lambda(_) => true,
        Expr::Fix(_, body) => is_inert(body),
        // The failure only reports on the value.
        Expr::Assert(assert) => is_inert(&assert.test),
        Expr::Call(_) | Expr::Assign(..) | Expr::Operate(_, Operator::SetField(..), _) => false,
        Expr::Operate(_, Operator::Primitive(row), _) => {
            row.effect <= Effect::Reads && !row.shows_key_to_guards() && parts_are_inert()
        }
        Expr::Monitor(..) => false,
        _ => parts_are_inert(),
    }
}

impl Expander<'_> {
    /// A use of a variable.
    pub(super) fn reference(&mut self, variable: VarId, span: Span) -> Expr {
        let site = Site { span: self.check_span(span), party: self.here.party };
        let groups = &mut self.groups;
        groups.only_if_used.remove(&variable);
        let Some(&(group, target)) = groups.members.get(&variable) else { return Expr::Variable(variable) };
        let group = &mut groups.open[group];
        let Some(current) = group.current else { return Expr::Variable(variable) };
        let forward = (group.any_order || target >= current).then_some(groups.forward.len());
        group.references[current].push(Reference { target, delayed: groups.functions > group.functions, forward });
        let Some(forward) = forward else { return Expr::Variable(variable) };
        groups.forward.push(Forward { site, is_early: false, fills_slot: false, ties_knot: false });
        Expr::EarlyVariable(SiteId(forward as u32), variable)
    }

    /// Expands code that will be inside a function.
    pub(super) fn delayed<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        self.groups.functions += 1;
        let result = work(self);
        self.groups.functions -= 1;
        result
    }
}
