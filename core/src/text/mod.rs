//! The text form of the core language, for people to read: `--emit=core`.
//!
//! Variables that share a name are told apart by a number, as in `rest.2`.

mod tree;

use rustc_hash::FxHashMap;
use scvc_scalars::Datum;
use tree::{Tree, form, list, word};

use crate::{Call, Clause, Contract, Exported, Expr, Form, Lambda, Module, Name, Operator, Program, StructId, VarId};

pub fn program(program: &Program) -> String {
    let mut printer = Printer { program, names: FxHashMap::default(), uses: FxHashMap::default() };
    let mut out = String::new();
    for module in program.modules.iter().filter(|module| !module.body.is_empty() || !module.exports.is_empty()) {
        printer.module(module, &mut out);
    }
    out
}

struct Printer<'p> {
    program: &'p Program,
    names: FxHashMap<VarId, String>,
    /// How many variables of each name have been shown.
    uses: FxHashMap<&'p str, usize>,
}

impl Printer<'_> {
    fn module(&mut self, module: &Module, out: &mut String) {
        let mut forms: Vec<Tree> = module.body.iter().map(|form| self.module_form(form)).collect();
        for export in &module.exports {
            let value = match export.value {
                Exported::Variable(variable) => self.variable(variable),
                Exported::Operator(operator) => word(self.operator(operator)),
            };
            forms.push(form("export", 1, [word(&export.name), value]));
        }
        *out += &format!("(module {}{}", self.program[module.party].name, if module.runs { "" } else { " #:not-run" });
        for form in forms {
            *out += "\n  ";
            form.write(2, out);
        }
        *out += ")\n";
    }

    fn module_form(&mut self, written: &Form) -> Tree {
        match written {
            Form::Define(variable, value) => form("define", 1, [self.variable(*variable), self.expr(value)]),
            Form::Run(expr) => self.expr(expr),
            Form::Print(expr) => form("print-results", 0, [self.expr(expr)]),
        }
    }

    fn variable(&mut self, variable: VarId) -> Tree {
        let name = self.program[variable].name.as_str();
        word(self.names.entry(variable).or_insert_with(|| {
            let uses = self.uses.entry(name).and_modify(|uses| *uses += 1).or_insert(1);
            if *uses == 1 { name.into() } else { format!("{name}.{uses}") }
        }))
    }

    fn variables(&mut self, variables: &[VarId], rest: Option<VarId>) -> Vec<Tree> {
        let mut all: Vec<Tree> = variables.iter().map(|&variable| self.variable(variable)).collect();
        all.extend(rest.into_iter().flat_map(|rest| [word("."), self.variable(rest)]));
        all
    }

    fn exprs<'e>(&mut self, exprs: impl IntoIterator<Item = &'e Expr>) -> Vec<Tree> {
        exprs.into_iter().map(|expr| self.expr(expr)).collect()
    }

    fn expr(&mut self, expr: &Expr) -> Tree {
        match expr {
            Expr::Constant(datum) => constant(datum),
            Expr::Absent => word("#<absent>"),
            Expr::Unknown(_) => word("•"),
            Expr::Variable(variable) => self.variable(*variable),
            Expr::EarlyVariable(_, variable) => form("check-defined", 1, [self.variable(*variable)]),
            Expr::Assign(variable, value) => form("set!", 1, [self.variable(*variable), self.expr(value)]),
            Expr::Lambda(lambda) => self.lambda(lambda),
            Expr::If(test, yes, no) => form("if", 1, self.exprs([&**test, yes, no])),
            Expr::Begin(parts) => form("begin", 0, self.exprs(parts)),
            Expr::Let(..) => self.bindings(expr),
            Expr::Fix(functions, body) => {
                let functions =
                    functions.iter().map(|(name, lambda)| list(1, [self.variable(*name), self.lambda(lambda)]));
                form("fix", 1, [list(1, functions), self.expr(body)])
            }
            Expr::Call(call) => self.call(call),
            Expr::Operate(_, operator, operands) => form(self.operator(*operator), 1, self.exprs(operands)),
            Expr::Values(values) => form("values", 1, self.exprs(values)),
            Expr::Receive(receive) => {
                let variables = list(usize::MAX, self.variables(&receive.variables, receive.rest));
                form("receive", 1, [variables, self.expr(&receive.producer), self.expr(&receive.body)])
            }
            Expr::Try(body, raised, handler) => {
                form("try", 0, [self.expr(body), form("catch", 1, [self.variable(*raised), self.expr(handler)])])
            }
            Expr::Assert(assert) => {
                let expected = word(Datum::String(assert.expected.clone()));
                form("assert", 1, [expected, self.expr(&assert.test), self.expr(&assert.failure)])
            }
            Expr::Contract(_, contract) => self.contract(contract, &contract.meaning.name),
            Expr::Monitor(monitor, slot, value, _) => {
                let monitor = &self.program[*monitor];
                let parties = [monitor.positive, monitor.negative].map(|party| word(&self.program[party].name));
                form("monitor", 1, [list(2, parties), self.expr(&slot.contract), self.expr(value)])
            }
        }
    }

    /// A contract has the form of its name.
    fn contract(&mut self, contract: &Contract, name: &Name) -> Tree {
        match name {
            Name::Literal(datum) => word(datum),
            Name::Of(slot) => self.expr(&contract.slots[*slot].contract),
            Name::List(items) => list(2, items.iter().map(|item| self.contract(contract, item))),
            Name::Operand(_) | Name::AsWritten => {
                form(contract.meaning.who, 1, self.exprs(contract.slots.iter().map(|slot| &slot.contract)))
            }
        }
    }

    /// A chain of `Let`s as one `let*`.
    fn bindings(&mut self, mut expr: &Expr) -> Tree {
        let mut bindings = Vec::new();
        while let Expr::Let(variable, value, body) = expr {
            bindings.push(list(2, [self.variable(*variable), self.expr(value)]));
            expr = body;
        }
        form("let*", 1, [list(1, bindings), self.expr(expr)])
    }

    fn lambda(&mut self, lambda: &Lambda) -> Tree {
        match &lambda.clauses[..] {
            [only] => form("lambda", 1, self.clause(only)),
            clauses => form("case-lambda", 0, clauses.iter().map(|clause| list(1, self.clause(clause)))),
        }
    }

    fn clause(&mut self, clause: &Clause) -> [Tree; 2] {
        let mut parameters = self.variables(&clause.required, None);
        parameters.extend(clause.optional.iter().map(|&optional| list(1, [self.variable(optional)])));
        for keyword in &clause.keywords {
            let variable = self.variable(keyword.item);
            parameters.push(word(format!("#:{}", keyword.keyword)));
            parameters.push(if keyword.required { variable } else { list(1, [variable]) });
        }
        parameters.extend(self.variables(&[], clause.rest));
        [list(usize::MAX, parameters), self.expr(&clause.body)]
    }

    fn call(&mut self, call: &Call) -> Tree {
        let mut parts = self.exprs(std::iter::once(&call.callee).chain(&call.arguments));
        parts
            .extend(call.keywords.iter().flat_map(|(keyword, value)| [word(format!("#:{keyword}")), self.expr(value)]));
        parts.extend(call.mark.iter().map(|mark| form("mark", 1, [self.expr(mark)])));
        form(if call.spread { "apply" } else { "call" }, 1, parts)
    }

    fn operator(&self, operator: Operator) -> String {
        let name = |kind: StructId| &self.program[kind].name;
        match operator {
            Operator::Primitive(row) => row.name.into(),
            Operator::Construct(kind) => format!("make-{}", name(kind)),
            Operator::IsInstance(kind) => format!("{}?", name(kind)),
            Operator::GetField(kind, index) => format!("{}-{}", name(kind), self.program[kind].fields[index].name),
            Operator::SetField(kind, index) => format!("set-{}-{}!", name(kind), self.program[kind].fields[index].name),
        }
    }
}

fn constant(datum: &Datum) -> Tree {
    match datum {
        Datum::Symbol(_) | Datum::Keyword(_) | Datum::List(_) | Datum::Dotted(..) => word(format!("'{datum}")),
        _ => word(datum),
    }
}
