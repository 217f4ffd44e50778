//! The entries of closures: each fits the arguments of a call to the parameters of a clause.
//!
//! The caller has checked that the procedure accepts the call, so no entry can fail.

use scvc_core::table::Comparison;
use scvc_core::{Clause, Lambda};
use scvc_scalars::ArityMask;

use super::Lowering;
use super::builder::Builder;
use super::functions::Known;
use crate::ir::*;

/// A procedure without entries.
pub fn procedure(lambda: &Lambda) -> Procedure {
    let counts = |clause: &Clause| {
        (clause.required.len(), clause.rest.is_none().then_some(clause.required.len() + clause.optional.len()))
    };
    let counts = ArityMask::of(lambda.clauses.iter().map(counts));
    let keywords = lambda.clauses.iter().flat_map(|clause| &clause.keywords);
    let mut keywords: Vec<_> = keywords.map(|keyword| (keyword.keyword.clone(), keyword.required)).collect();
    keywords.sort();
    keywords.dedup_by(|later, earlier| later.0 == earlier.0);
    Procedure {
        name: lambda.name.clone(),
        arity: Arity::new(counts, keywords),
        is_struct_predicate: lambda.is_struct_predicate,
        entries: [None; Entry::COUNT],
    }
}

/// Adds the entries of wrappers, and gives a general entry that passes on to the plain ones.
pub fn add_shared(unit: &mut Unit) -> FunctionId {
    for entry in Entry::all() {
        let mut code = Builder::new("wrapper".into(), Role::Entry, entry.parameters());
        let mut operands = code.parameters();
        operands[0] = code.load(Field::STAND_IN, operands[0]);
        code.end(Exit::TailCall(Callee::Closure(entry), operands.into()));
        unit.tables.forwarders[entry.index()] = Some(unit.functions.push(code.function));
    }
    let mut code = Builder::new("spread".into(), Role::Entry, Entry::General.parameters());
    let [closure, count, mut list, _] = general_parameters(&code);
    let mut operands = vec![closure];
    for taken in 0..=Entry::MOST_IN_REGISTERS {
        let more = code.fork(Test::Eq, &[count, Atom::count(taken)]);
        code.end(Exit::TailCall(Callee::Closure(Entry::Plain(taken as u8)), operands[..].into()));
        code.block = more;
        operands.extend(code.take(&mut list, 1));
    }
    unit.functions.push(code.function)
}

/// A procedure of no arguments that passes all it has captured to a function.
pub fn add_thunk(unit: &mut Unit, function: FunctionId, captured: usize) -> ProcedureId {
    let procedure = unit.tables.procedures.next_key();
    let mut code = Builder::new("try".into(), Role::Entry, 1);
    enter(&mut code, Opening { procedure, needs: captured, itself: None }, function, Vec::new());
    let mut entries = [None; Entry::COUNT];
    entries[0] = Some(unit.functions.push(code.function));
    let arity = Arity::new(ArityMask::of([(0, Some(0))]), Vec::new());
    unit.tables.procedures.push(Procedure { name: None, arity, is_struct_predicate: false, entries })
}

/// Where in its closure a function's free variables are.
#[derive(Clone, Copy)]
struct Opening {
    procedure: ProcedureId,
    needs: usize,
    /// The free variable that is the closure itself, and so is not stored.
    itself: Option<usize>,
}

fn enter(code: &mut Builder, opening: Opening, function: FunctionId, mut operands: Vec<Atom>) {
    let (closure, layout) = (code.parameters()[0], Layout::Closure(opening.procedure));
    let first = operands.len();
    let stored = opening.needs - usize::from(opening.itself.is_some());
    operands.extend((0..stored).map(|index| code.load(layout.field(index), closure)));
    if let Some(index) = opening.itself {
        operands.insert(first + index, closure);
    }
    let own = code.function.parameters()[0];
    code.function.types[own] = Type::identified(Kinds::PROCEDURE, Identity::Made(layout));
    code.end(Exit::TailCall(Callee::Direct(function), operands.into()));
}

fn general_parameters(code: &Builder) -> [Atom; 4] {
    code.parameters().try_into().expect("a general entry has four parameters")
}

impl Lowering<'_> {
    pub fn add_entries(&mut self, known: &Known, procedure: ProcedureId, itself: Option<usize>) {
        let opening = Opening { procedure, needs: known.needs.len(), itself };
        let is_plain = |clause: &Clause| {
            clause.keywords.is_empty()
                && clause.rest.is_none()
                && clause.parameters().count() <= Entry::MOST_IN_REGISTERS
        };
        for entry in Entry::all() {
            let code =
                Builder::new(known.lambda.name.clone().unwrap_or("lambda".into()), Role::Entry, entry.parameters());
            let function = match entry {
                Entry::Plain(_) => plain_entry(code, known, opening).map(|function| self.unit.functions.push(function)),
                Entry::General if known.lambda.clauses.iter().all(is_plain) => Some(self.spreader),
                Entry::General => {
                    let function = self.write(code, |this| this.general_entry(known, opening));
                    Some(self.unit.functions.push(function))
                }
            };
            self.unit.tables.procedures[procedure].entries[entry.index()] = function;
        }
    }

    fn general_entry(&mut self, known: &Known, opening: Opening) {
        let [_, count, given, keywords] = general_parameters(&self.code);
        self.assume(Test::Between(0, 1 << 48), &[count]);
        self.assume(Test::Among(Kinds::LIST), &[given]);
        for (clause, &function) in known.lambda.clauses.iter().zip(&known.functions) {
            let next = self.code.function.new_block();
            let (least, optional) = (clause.required.len(), clause.optional.len());
            self.code.continue_if(Test::Compare(Comparison::AtLeast), &[count, Atom::count(least)], next, &[]);
            if clause.rest.is_none() {
                self.code.continue_if(
                    Test::Compare(Comparison::AtMost),
                    &[count, Atom::count(least + optional)],
                    next,
                    &[],
                );
            }
            let (mut list, mut keywords) = (given, keywords);
            let mut operands = self.code.take(&mut list, least);
            operands.extend((0..optional).map(|_| take_if_given(&mut self.code, &mut list, None)));
            operands.extend(clause.rest.map(|_| list));
            for parameter in &clause.keywords {
                let keyword = self.keyword(&parameter.keyword);
                operands.push(take_if_given(&mut self.code, &mut keywords, Some(keyword)));
            }
            enter(&mut self.code, opening, function, operands);
            self.code.block = next;
        }
        // Only a count past the end of the arity mask gets here.
        let closure = self.code.parameters()[0];
        self.fail_arity(closure, count);
    }
}

fn plain_entry(mut code: Builder, known: &Known, opening: Opening) -> Option<Function> {
    let arguments = code.parameters().split_off(1);
    let accepts = |clause: &Clause| {
        clause.accepts_count(arguments.len()) && !clause.keywords.iter().any(|keyword| keyword.required)
    };
    let index = known.lambda.clauses.iter().position(accepts)?;
    let operands = fit(&mut code, &known.lambda.clauses[index], &arguments, &[]);
    enter(&mut code, opening, known.functions[index], operands);
    Some(code.function)
}

/// The values of a clause's parameters in a call that it accepts.
pub fn fit(code: &mut Builder, clause: &Clause, arguments: &[Atom], keywords: &[(&str, Atom)]) -> Vec<Atom> {
    let positional = clause.required.len() + clause.optional.len();
    let (named, further) = arguments.split_at(positional.min(arguments.len()));
    let mut operands = named.to_vec();
    operands.resize(positional, Atom::ABSENT);
    operands.extend(clause.rest.map(|_| code.list(further, Atom::NULL)));
    let given =
        |name: &str| keywords.iter().find(|(keyword, _)| *keyword == name).map_or(Atom::ABSENT, |&(_, value)| value);
    operands.extend(clause.keywords.iter().map(|parameter| given(&parameter.keyword)));
    operands
}

/// The next argument of a list, if it has one and that follows the given keyword; else the absent value.
fn take_if_given(code: &mut Builder, list: &mut Atom, keyword: Option<Atom>) -> Atom {
    let (done, [argument, rest]) = code.meeting();
    let missing = [Atom::ABSENT, *list];
    code.continue_if(Test::Among(Kinds::PAIR), &[*list], done, &missing);
    if let Some(keyword) = keyword {
        let first = code.take(list, 1)[0];
        code.continue_if(Test::Eq, &[first, keyword], done, &missing);
    }
    let taken = code.take(list, 1)[0];
    code.jump(done, &[taken, *list]);
    (code.block, *list) = (done, rest);
    argument
}
