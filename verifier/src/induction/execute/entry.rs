//! Where the executor starts, and the module-level variables.
//!
//! Every run that comes to a target does so from a top-level form, or from a procedure that has [escaped](super::escape).
//! Each such form is run, and so is each definition that its code may read.

use rustc_hash::{FxHashMap, FxHashSet};
use scvc_core::{Exported, Form, VarId};

use super::{Executor, Run};
use crate::induction::logic::Term;

/// After so many steps of one entry, calls are run as unknown code.
const MOST_STEPS: usize = 30_000;

#[derive(Default)]
pub struct Globals {
    /// Whether each has a value that needs no run, such as a function or a contract.
    constants: FxHashMap<VarId, Option<Term>>,
    defined: FxHashMap<VarId, Defined>,
    /// Those that code may use unseen.
    exposed: FxHashSet<VarId>,
}

/// What came of running a definition. It runs to its end at most once, so its path holds wherever the variable is read.
struct Defined {
    value: Term,
    path: Term,
    vocabulary: Vec<Term>,
}

impl<'p> Executor<'p> {
    /// Builds the problem. Gives `None` if that takes more steps than this.
    pub fn run_program(&mut self, most_steps: usize) -> Option<()> {
        let (survey, mut steps) = (self.survey, 0);
        survey.private.places().into_iter().for_each(|place| self.add_place(place));
        let reachable = survey.program.modules.iter().flat_map(|module| &module.reachable);
        for export in reachable.filter(|_| !self.options.closed) {
            if let Exported::Variable(variable) = *export
                && survey.is_leading(variable)
            {
                self.expose(variable);
            }
        }
        self.run_escaped();
        self.initialise_variables();
        let (mut forms, mut served) = (survey.forms_to_run().into_iter(), 0);
        while steps <= most_steps {
            (self.steps, self.run, self.most_steps) = (0, Run::default(), MOST_STEPS.min(most_steps - steps));
            let clauses = self.problem.clauses.len();
            if let Some(form) = forms.next() {
                self.run_form(form);
            } else if let Some(procedure) = self.escapes.ground.pop() {
                self.havoc(procedure, Vec::new());
            } else if let Some(&wrapper) = self.served.get(served) {
                served += 1;
                self.serve(wrapper);
            } else {
                return Some(());
            }
            self.run_escaped();
            if !self.entry.obligations.is_empty() {
                self.make_templates();
                self.entry.paths.extend(self.problem.clauses[clauses..].iter().map(|clause| clause.path));
                self.problem.entries.push(std::mem::take(&mut self.entry));
            }
            (self.entry, self.vocabulary) = Default::default();
            steps += self.steps;
        }
        None
    }

    fn run_form(&mut self, form: &'p Form) {
        let value = self.evaluate(form.expr());
        self.forget();
        let Some(value) = value else { return };
        match *form {
            // A reading keeps track of no mutable data, so the run's value may be more than the constant.
            Form::Define(variable, _) if let Some(constant) = self.constant(variable) => {
                if value != constant {
                    self.escape(value);
                }
            }
            Form::Define(variable, _) if !self.survey.program[variable].assigned => {
                // What has escaped may be from a run of the definition that a continuation has since abandoned.
                let path = self.path();
                self.run_escaped();
                self.globals.defined.insert(variable, Defined { value, path, vocabulary: self.vocabulary.clone() });
                // Only if the variable leads to a target is all the code that mentions it run.
                if self.globals.exposed.remove(&variable) || !self.survey.is_leading(variable) {
                    self.expose(variable);
                }
            }
            _ => self.escape(value),
        }
    }

    pub(super) fn constant(&mut self, variable: VarId) -> Option<Term> {
        if let Some(&known) = self.globals.constants.get(&variable) {
            return known;
        }
        self.globals.constants.insert(variable, None);
        let (program, outline) = (self.survey.program, self.survey.outline);
        let index = outline.definitions.get(&variable).filter(|_| !program[variable].assigned)?;
        let value = self.constant_value(outline.forms[*index].form.expr());
        self.globals.constants.insert(variable, value);
        // Its own reading, or one on the way, may have taken it for unknown.
        self.escapes
            .exposed
            .extend(value.filter(|_| self.globals.exposed.contains(&variable)).map(|it| (it, Term::YES)));
        value
    }

    /// The value of a module-level variable that is never assigned.
    pub(super) fn global(&mut self, variable: VarId) -> Term {
        if let Some(constant) = self.constant(variable) {
            return constant;
        }
        let Some(defined) = self.globals.defined.get(&variable) else {
            self.expose(variable);
            return self.terms.named(format!("{variable:?}"), None);
        };
        let (value, path, vocabulary) = (defined.value, defined.path, defined.vocabulary.clone());
        if self.run.reading.is_none() {
            self.run.path.extend(self.terms.conjuncts(self.decide(path)));
            vocabulary.into_iter().for_each(|word| self.learn_word(word));
        }
        value
    }

    /// Lets unknown code have the value of a module-level variable, now or once it is defined.
    pub(super) fn expose(&mut self, variable: VarId) {
        let constant = self.constant(variable).map(|value| (value, Term::YES));
        if self.globals.exposed.insert(variable) {
            let defined = self.globals.defined.get(&variable).map(|defined| (defined.value, defined.path));
            self.escapes.exposed.extend(constant.or(defined));
        }
    }
}
