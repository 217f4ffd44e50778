//! Assigned variables and mutable fields.
//!
//! Variables that are bound together are a *group*, and so are the members of a [private](crate::induction::private)
//! place. A group has one relation, which holds whenever other code may run: before anything that
//! can raise, and around unknown code and recursive calls. In between, the executor knows their contents. So it does
//! not matter who calls the closures that hold them, in what order, or how often a call returns.

use scvc_core::VarId;

use super::Executor;
use crate::induction::logic::{Made, Op, Term};
use crate::induction::private::Place;
use crate::induction::problem::Role;

#[derive(Clone, Default)]
pub struct State {
    groups: Vec<Group>,
    /// Whether the last group is so new that further variables can join it.
    pub is_growing: bool,
}

#[derive(Clone, PartialEq)]
struct Group {
    relation: usize,
    /// The instance that has these fields, or void.
    holder: Term,
    contents: Vec<Term>,
    is_published: bool,
}

impl State {
    pub fn shared_with(mut self, other: &State) -> State {
        self.groups.retain(|group| other.groups.contains(group));
        self
    }
}

impl Executor<'_> {
    /// Makes the relations of the variables hold of their present contents.
    pub(super) fn publish(&mut self) {
        self.run.state.is_growing = false;
        for index in 0..self.run.state.groups.len() {
            let group = &mut self.run.state.groups[index];
            if !std::mem::replace(&mut group.is_published, true) {
                let (relation, contents) = (group.relation, group.contents.clone());
                self.establish(relation, contents);
            }
        }
    }

    /// Lets other code run, which may assign any variable.
    pub(super) fn forget(&mut self) {
        self.publish();
        self.run.state.groups.clear();
    }

    pub(super) fn new_variable(&mut self, value: Term) -> Term {
        if self.run.reading.is_some() || self.options.preemptive {
            return self.unknown(&[value]);
        }
        self.escape(value);
        if !std::mem::replace(&mut self.run.state.is_growing, true) {
            let relation = self.new_relation(Role::Variables, Vec::new(), self.in_scope());
            self.run.state.groups.push(Group {
                relation,
                holder: Term::VOID,
                contents: Vec::new(),
                is_published: false,
            });
        }
        let formal = self.fresh();
        let group = self.run.state.groups.last_mut().expect("one is growing");
        group.contents.push(value);
        let relation = &mut self.problem.relations[group.relation];
        relation.formals.push(formal);
        relation.symbols = self.terms.symbol_count();
        self.terms.make(Made::Variable(group.relation, group.contents.len() - 1), &[formal])
    }

    /// Where in the state a group is. If its contents are not known yet, they become these, which are new symbols but for
    /// those that never change. Another instance of the same type may be this very one, and so is forgotten.
    pub(super) fn load(&mut self, relation: usize, holder: Term, contents: Vec<Term>) -> Option<usize> {
        if self.run.reading.is_some() || self.options.preemptive {
            self.problem.relations[relation].is_lost |= self.options.preemptive;
            return None;
        }
        match self.run.state.groups.iter().position(|group| group.relation == relation) {
            Some(index) if self.run.state.groups[index].holder == holder => return Some(index),
            Some(_) => self.forget(),
            None => {}
        }
        self.rely_on(relation, contents.clone());
        self.run.state.groups.insert(0, Group { relation, holder, contents, is_published: true });
        Some(0)
    }

    /// The group of an assigned variable, and the variable's place in it.
    pub(super) fn member(&mut self, variable: VarId) -> Option<(usize, usize)> {
        let (relation, place) = match self.terms.node(self.locals[variable.index()]).op {
            _ if self.survey.program[variable].module_level => {
                let (run, place) = self.survey.private.variable(variable)?;
                (self.relation_of(Place::Variables(run)), place)
            }
            Op::Make(Made::Variable(relation, place)) => (relation, place),
            _ => return None,
        };
        let contents = self.problem.relations[relation].formals.iter().map(|_| self.fresh()).collect();
        Some((self.load(relation, Term::VOID, contents)?, place))
    }

    /// Without a member, these are given to an unknown step.
    pub(super) fn read_member(&mut self, member: Option<(usize, usize)>, operands: &[Term]) -> Term {
        member
            .map(|(group, place)| self.run.state.groups[group].contents[place])
            .unwrap_or_else(|| self.unknown(operands))
    }

    pub(super) fn write_member(&mut self, member: Option<(usize, usize)>, value: Term, operands: &[Term]) {
        self.escape(value);
        match member.map(|(group, place)| (&mut self.run.state.groups[group], place)) {
            Some((group, place)) => (group.contents[place], group.is_published) = (value, false),
            None => _ = self.unknown(operands),
        }
    }

    /// Makes the relation of each run of module-level variables hold of their first values.
    pub(super) fn initialise_variables(&mut self) {
        let private = &self.survey.private;
        for (number, run) in private.runs.iter().enumerate().filter(|it| private.has(Place::Variables(it.0))) {
            let relation = self.relation_of(Place::Variables(number));
            let contents = run.iter().filter_map(|(_, constant)| self.evaluate(constant)).collect();
            self.establish(relation, contents);
        }
    }
}
