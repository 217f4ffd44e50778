//! `%by-type`: asking a value something whose answer depends on its struct type.
//!
//! `(%by-type (answer question value) found missing)` runs `found` if the value has an answer, and otherwise `missing`.
//! Once all the program's types are known, it becomes a test for each that has one, with a copy of `found` in each arm.
//! So the verifier and the optimiser see which method gets which instances. Neither branch may make a function.
//!
//! Where a client could give the answer, the first test is for an [interface](StructRole::Interface).

use rustc_hash::{FxHashMap, FxHashSet};
use scvc_core::source::Span;
use scvc_core::{
    Exported, Expr, Field, Module, Operator, PartyId, SiteId, StructId, StructRole, StructStyle, StructType, VarId,
};
use scvc_scalars::Datum;

use super::properties::{APPLICABLE, COMPARES, Key, NAMED, WRITES};
use crate::expand::faults::{expect_list, unsupported};
use crate::expand::fill::{built_in, fill};
use crate::expand::forms::Use;
use crate::expand::make::{bind, branch, constant, null};
use crate::expand::{Expander, Result};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Question {
    /// The value of a static property.
    Property(Key),
    /// `#:descriptor` and `#:more`: the hidden field of a carrier with this index.
    Hidden(usize),
    /// `#:fields`: a list of a transparent type's name and the declared fields.
    Fields,
    /// `#:foreign`: what a client's instance says of a property that is not static.
    Foreign,
}

#[derive(Default)]
pub struct Questions {
    /// By the variable for the answer. Until the end, the form is a `Let` of that around an `If`.
    asked: FxHashMap<VarId, (Question, SiteId)>,
    interfaces: FxHashMap<Question, StructId>,
    /// For each property that may be attached to a descriptor: the function that looks there, and the property.
    lookups: FxHashMap<Key, [VarId; 2]>,
}

impl Questions {
    pub fn has_lookups(&self) -> bool {
        !self.lookups.is_empty()
    }
}

/// One use of the form.
struct Asked {
    site: SiteId,
    value: VarId,
    answer: VarId,
    found: Expr,
    missing: Expr,
}

impl Expander<'_> {
    pub(in crate::expand) fn by_type(&mut self, form: &Use) -> Result<Expr> {
        let [header, found, missing] = form.parts else { return form.bad() };
        let [answer, written, value] = expect_list(header, "`(answer question value)`")? else { return form.bad() };
        let question = match written.keyword() {
            Some("descriptor") => Some(Question::Hidden(0)),
            Some("more") => Some(Question::Hidden(1)),
            Some("fields") => Some(Question::Fields),
            Some(_) => Some(Question::Foreign),
            None => self.key_of(written)?.map(Question::Property),
        };
        let Some(question) = question.filter(|_| self.phase == 0) else {
            let entry = match written.keyword() {
                Some(word) => fill!(form.span, "(%kernel struct-part $0 '$1)", value, built_in(word, form.span)),
                None => fill!(form.span, "(%instance-entry $0 $1)", value, written),
            };
            let pattern = "(let ([entry $0]) (if (pair? entry) (let ([$1 (car entry)]) $2) $3))";
            return self.expression(&fill!(form.span, pattern, entry, answer, found, missing));
        };
        let (value, missing, scope) = (self.expression(value)?, self.expression(missing)?, self.open_scope());
        let answer = self.bind_local(&scope.on(answer))?;
        let choice = branch(Expr::Variable(answer), self.expression(&scope.on(found))?, missing);
        let site = self.site(form.span);
        self.prelude.types.questions.asked.insert(answer, (question, site));
        Ok(bind(answer, value, choice))
    }

    /// Whether the program uses a static property as a value.
    pub(super) fn is_loose(&self, key: Key) -> bool {
        match key {
            Key::Library(name) => self.reached_global(name).is_some(),
            Key::Defined(property) => self.prelude.types.properties.defined[&property].is_loose,
        }
    }

    fn takes_types(&self, key: Key) -> bool {
        matches!(key, Key::Defined(property) if self.prelude.types.properties.defined[&property].takes_types)
    }

    /// Reaches the part of the prelude that the answers will need.
    pub(super) fn prepare_answers(&mut self) -> Result<()> {
        let asked = self.prelude.types.questions.asked.values();
        let mut keys: Vec<Key> =
            asked.filter_map(|it| if let Question::Property(key) = it.0 { Some(key) } else { None }).collect();
        keys.sort();
        keys.dedup();
        keys.retain(|&key| self.is_loose(key));
        for key in keys {
            let find = self.shared_variable(if self.takes_types(key) {
                "%entry-of-type-or-instance"
            } else {
                "%described-entry"
            })?;
            let property = match key {
                Key::Library(name) => self.shared_variable(name)?,
                Key::Defined(property) => property,
            };
            self.prelude.types.questions.lookups.insert(key, [find, property]);
        }
        Ok(())
    }

    pub(super) fn answer_questions(&mut self, modules: &mut [Module]) -> Result<()> {
        let changed =
            self.prelude.types.properties.defined.iter().filter(|(property, _)| self.program[**property].assigned);
        if let Some((_, defined)) = changed.min_by_key(|(property, _)| **property) {
            return Err(unsupported(defined.span, "changing a variable that is defined as a struct type property"));
        }
        if self.prelude.types.questions.asked.is_empty() {
            return Ok(());
        }
        let exported = modules.iter().flat_map(|module| &module.reachable);
        let mut public: FxHashSet<Key> = exported
            .filter_map(|it| if let Exported::Variable(variable) = *it { Some(Key::Defined(variable)) } else { None })
            .collect();
        // A client can ask the value of a type that it can name.
        let nameable: FxHashSet<StructId> =
            modules.iter().flat_map(|module| module.reachable_structs.clone()).collect();
        for (&key, types) in self.prelude.types.properties.attached.iter().filter(|(key, _)| self.takes_types(**key)) {
            if types.iter().any(|&(owner, _)| nameable.iter().any(|&kind| self.program.inherits(kind, owner))) {
                public.insert(key);
            }
        }
        modules
            .iter_mut()
            .flat_map(|module| &mut module.body)
            .for_each(|form| self.answer_in(form.expr_mut(), &public));
        Ok(())
    }

    fn answer_in(&mut self, expr: &mut Expr, public: &FxHashSet<Key>) {
        expr.each_child_mut(|child| self.answer_in(child, public));
        let Expr::Let(answer, value, choice) = expr else { return };
        let Some(&(question, site)) = self.prelude.types.questions.asked.get(answer) else { return };
        let Expr::If(_, found, missing) = std::mem::replace(&mut **choice, Expr::Absent) else {
            unreachable!("see `asked`")
        };
        let (subject, value) =
            (self.program.new_variable("instance", false), std::mem::replace(&mut **value, Expr::Absent));
        let asked = Asked { site, value: subject, answer: *answer, found: *found, missing: *missing };
        *expr = bind(subject, value, self.tests(question, &asked, public));
    }

    fn tests(&mut self, question: Question, asked: &Asked, public: &FxHashSet<Key>) -> Expr {
        let mut tests = self.copy(&asked.missing, &mut FxHashMap::default());
        for (kind, answer) in self.answers(question, asked) {
            let arm = self.arm(asked, answer);
            tests = branch(self.on_value(asked, Operator::IsInstance(kind)), arm, tests);
        }
        if let Question::Property(key) = question
            && let Some(&[find, property]) = self.prelude.types.questions.lookups.get(&key)
        {
            let entry = self.program.new_variable("entry", false);
            let [is_given, given] =
                ["pair?", "car"].map(|row| self.row_at(asked.site, row, vec![Expr::Variable(entry)]));
            let described = branch(is_given, self.arm(asked, Some(given)), self.arm(asked, None));
            let lookup = self.call_at(asked.site, find, [asked.value, property].map(Expr::Variable).into());
            tests = bind(entry, lookup, branch(Expr::Variable(entry), described, tests));
        }
        let is_public = match question {
            Question::Property(key) => matches!(key, Key::Library(_)) || self.is_loose(key) || public.contains(&key),
            Question::Hidden(_) => false,
            Question::Fields | Question::Foreign => true,
        };
        if !is_public {
            return tests;
        }
        let interface = self.interface(question);
        // The verifier has its own rules for how a client's instance prints, compares, and is named or applied.
        let has_rules = matches!(question, Question::Property(WRITES | COMPARES | NAMED | APPLICABLE));
        let answer = (!has_rules).then(|| self.on_value(asked, Operator::GetField(interface, 0)));
        let (first, is_answered) = (self.program.sites.len(), answer.is_some());
        let arm = self.arm(asked, answer);
        // What goes wrong in calling the client's method is no fault of the program.
        self.program.sites[first..].iter_mut().filter(|_| is_answered).for_each(|site| site.party = PartyId::LIBRARY);
        branch(self.on_value(asked, Operator::IsInstance(interface)), arm, tests)
    }

    /// The answer of each type that has one of its own, or that lacks its parent's. A type comes after its ancestors.
    fn answers(&mut self, question: Question, asked: &Asked) -> Vec<(StructId, Option<Expr>)> {
        if let Question::Property(key) = question {
            let attached = self.prelude.types.properties.attached.get(&key).into_iter().flatten();
            return attached.map(|&(kind, value)| (kind, value.map(Expr::Variable))).collect();
        }
        let mut answers = Vec::new();
        for (id, kind) in (0..).map(StructId).zip(self.program.structs.clone()) {
            let (is_carrier, count) = (kind.role == StructRole::Carrier, kind.fields.len());
            match question {
                Question::Hidden(index) if is_carrier => {
                    answers.push((id, Some(self.on_value(asked, Operator::GetField(id, count - 2 + index)))));
                }
                Question::Fields if is_carrier => {}
                Question::Fields if kind.shows_fields() => {
                    let fields = (0..count).rev().fold(null(), |rest, index| {
                        let field = self.on_value(asked, Operator::GetField(self.program.owner(id, index), index));
                        self.row_at(asked.site, "cons", vec![field, rest])
                    });
                    answers.push((
                        id,
                        Some(self.row_at(asked.site, "cons", vec![constant(Datum::Symbol(kind.name)), fields])),
                    ));
                }
                Question::Fields if kind.parent.is_some_and(|parent| self.program[parent].shows_fields()) => {
                    answers.push((id, None))
                }
                _ => {}
            }
        }
        answers
    }

    fn interface(&mut self, question: Question) -> StructId {
        let next = StructId(self.program.structs.len() as u32);
        let interface = *self.prelude.types.questions.interfaces.entry(question).or_insert(next);
        if interface == next {
            self.program.structs.push(StructType {
                name: "client-instance".into(),
                parent: None,
                fields: vec![Field { name: "answer".into(), mutable: false }],
                style: StructStyle::Opaque,
                role: StructRole::Interface,
                predefined: false,
                party: PartyId::LIBRARY,
            });
        }
        interface
    }

    fn arm(&mut self, asked: &Asked, answer: Option<Expr>) -> Expr {
        let Some(answer) = answer else { return self.copy(&asked.missing, &mut FxHashMap::default()) };
        let variable = self.program.new_variable("answer", false);
        bind(variable, answer, self.copy(&asked.found, &mut [(asked.answer, variable)].into_iter().collect()))
    }

    /// A site for code that the expander adds there. Its checks are the library's.
    pub(super) fn site_beside(&mut self, site: SiteId) -> SiteId {
        let span: Span = self.program[site].span;
        self.program.new_site(span, PartyId::LIBRARY)
    }

    fn on_value(&mut self, asked: &Asked, operator: Operator) -> Expr {
        Expr::Operate(self.site_beside(asked.site), operator, vec![Expr::Variable(asked.value)])
    }

    pub(super) fn row_at(&mut self, site: SiteId, row: &str, operands: Vec<Expr>) -> Expr {
        let row = scvc_core::table::find(row).expect("the expander names only primitives that exist");
        Expr::Operate(self.site_beside(site), Operator::Primitive(row), operands)
    }

    pub(super) fn call_at(&mut self, site: SiteId, function: VarId, arguments: Vec<Expr>) -> Expr {
        let (site, callee) = (self.site_beside(site), Expr::Variable(function));
        Expr::Call(Box::new(scvc_core::Call {
            site,
            callee,
            arguments,
            keywords: Vec::new(),
            spread: false,
            mark: None,
        }))
    }

    /// A copy with sites and variables of its own.
    fn copy(&mut self, expr: &Expr, renamed: &mut FxHashMap<VarId, VarId>) -> Expr {
        let mut copy = expr.clone();
        self.renew(&mut copy, renamed);
        copy
    }

    fn renew(&mut self, expr: &mut Expr, renamed: &mut FxHashMap<VarId, VarId>) {
        let program = &mut self.program;
        let mut renew_site = |site: &mut SiteId| *site = program.new_site(program[*site].span, program[*site].party);
        match expr {
            Expr::Variable(variable) => *variable = renamed.get(variable).copied().unwrap_or(*variable),
            Expr::Let(variable, ..) => {
                let new = program.new_variable(program[*variable].name.clone(), false);
                renamed.insert(std::mem::replace(variable, new), new);
            }
            Expr::Call(call) => renew_site(&mut call.site),
            Expr::Assert(assert) => renew_site(&mut assert.site),
            Expr::Operate(site, ..) => renew_site(site),
            Expr::Constant(_)
            | Expr::Absent
            | Expr::EarlyVariable(..)
            | Expr::If(..)
            | Expr::Begin(_)
            | Expr::Values(_) => {}
            _ => unreachable!("the library's branches of `%by-type` only choose, bind and call"),
        }
        expr.each_child_mut(|child| self.renew(child, renamed));
    }
}
