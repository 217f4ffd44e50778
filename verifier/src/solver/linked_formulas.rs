//! Z3, linked in, on [formulas](super::formula).

use num_bigint::BigInt;
use rustc_hash::FxHashMap;
use z3::ast::{Ast, Bool, Dynamic, Int};
use z3::{FuncDecl, Model, SatResult};

use super::formula::{Formula, Operation, Reply, Sort};
use super::scopes::Stack;
use super::smtlib;

pub(super) struct Formulas {
    pub(super) solver: z3::Solver,
    terms: Vec<Dynamic>,
    functions: FxHashMap<usize, FuncDecl>,
}

impl Stack for Formulas {
    fn push(&mut self) {
        self.solver.push();
    }

    fn pop(&mut self, scopes: u32) {
        self.solver.pop(scopes);
    }

    /// Z3's terms outlive its scopes, so each is made only once.
    fn define(&mut self, formulas: &[Formula], first: usize) {
        if first == 0 {
            (self.terms, self.functions) = Default::default();
        }
        for formula in &formulas[self.terms.len()..] {
            let term = self.translate(formula, formulas);
            self.terms.push(term);
        }
    }

    fn assert(&mut self, formula: usize, holds: bool) {
        self.solver.assert(if holds { self.truth(formula) } else { self.truth(formula).not() });
    }
}

impl Formulas {
    pub(super) fn new(solver: z3::Solver) -> Self {
        Formulas { solver, terms: Vec::new(), functions: FxHashMap::default() }
    }

    /// Answers the question that has been put.
    pub(super) fn reply(&self, wanted: &[usize]) -> Reply {
        let reply = match self.solver.check() {
            SatResult::Unsat => Some(Reply::Follows),
            SatResult::Sat if wanted.is_empty() => Some(Reply::CounterModel(Vec::new())),
            SatResult::Sat => self.solver.get_model().and_then(|model| {
                wanted.iter().map(|&index| self.value(&model, index)).collect::<Option<_>>().map(Reply::CounterModel)
            }),
            SatResult::Unknown => None,
        };
        reply.unwrap_or(Reply::NotKnown)
    }

    fn value(&self, model: &Model, index: usize) -> Option<BigInt> {
        let value = model.eval(&self.terms[index], true)?;
        match value.as_bool() {
            Some(truth) => Some(u8::from(truth.as_bool()?).into()),
            None => value.as_int()?.as_i64().map(BigInt::from).or_else(|| smtlib::read_integer(&value.to_string())),
        }
    }

    fn truth(&self, index: usize) -> Bool {
        self.terms[index].as_bool().expect("formulas are well sorted")
    }

    fn integer(&self, index: usize) -> Int {
        self.terms[index].as_int().expect("formulas are well sorted")
    }

    fn translate(&mut self, formula: &Formula, all: &[Formula]) -> Dynamic {
        let operands = &formula.operands;
        match &formula.operation {
            Operation::Not => self.truth(operands[0]).not().into(),
            Operation::And => Bool::and(&operands.iter().map(|&it| self.truth(it)).collect::<Vec<_>>()).into(),
            Operation::Equal => Ast::eq(&self.terms[operands[0]], &self.terms[operands[1]]).into(),
            Operation::AtMostZero => self.integer(operands[0]).le(Int::from_i64(0)).into(),
            Operation::If => self.truth(operands[0]).ite(&self.terms[operands[1]], &self.terms[operands[2]]),
            Operation::Sum(factors) => {
                let term = |(index, factor): (usize, &BigInt)| match operands.get(index) {
                    Some(&operand) if *factor == BigInt::from(1) => self.integer(operand),
                    Some(&operand) => Int::mul(&[constant(factor), self.integer(operand)]),
                    None => constant(factor),
                };
                Int::add(&factors.iter().enumerate().map(term).collect::<Vec<_>>()).into()
            }
            Operation::Function(number) => {
                let function = self.functions.entry(*number).or_insert_with(|| {
                    let domain: Vec<_> = operands.iter().map(|&operand| sort(all[operand].sort)).collect();
                    FuncDecl::new(*number as u32, &domain.iter().collect::<Vec<_>>(), &sort(formula.sort))
                });
                function.apply(&operands.iter().map(|&operand| &self.terms[operand] as &dyn Ast).collect::<Vec<_>>())
            }
        }
    }
}

fn constant(value: &BigInt) -> Int {
    i64::try_from(value).map_or_else(|_| value.to_string().parse().expect("it is a numeral"), Int::from_i64)
}

fn sort(sort: Sort) -> z3::Sort {
    match sort {
        Sort::Bool => z3::Sort::bool(),
        Sort::Int => z3::Sort::int(),
        Sort::Value => z3::Sort::uninterpreted("Value".into()),
    }
}
