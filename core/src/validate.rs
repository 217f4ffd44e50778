//! Checks the rules that every stage may assume of a program. Tests and fuzzing run it on what the
//! expander makes.

use rustc_hash::FxHashSet;

use super::{Expr, Form, Lambda, Operator, Program, SiteId, VarId};
use crate::table::More;

type Result = std::result::Result<(), String>;

impl Program {
    /// Each variable is bound once and used only in its scope, each site is in a source file and
    /// serves one expression, and each operator has its number of operands.
    pub fn validate(&self) -> Result {
        for site in &self.sites {
            let file = self.sources.files().get(site.span.file.0 as usize);
            if file.and_then(|file| file.text.get(site.span.start as usize..site.span.end as usize)).is_none() {
                return Err(format!("{:?} is in no source file", site.span));
            }
        }
        let (bound, in_scope, sites) = Default::default();
        let mut validator = Validator { program: self, bound, in_scope, sites };
        let forms = || self.modules.iter().flat_map(|module| &module.body);
        let defined =
            forms().filter_map(|form| if let Form::Define(variable, _) = form { Some(*variable) } else { None });
        validator.binding(defined.collect(), true, |this| forms().try_for_each(|form| this.expr(form.expr())))
    }
}

struct Validator<'p> {
    program: &'p Program,
    bound: FxHashSet<VarId>,
    in_scope: FxHashSet<VarId>,
    sites: FxHashSet<SiteId>,
}

impl Validator<'_> {
    fn require(&self, holds: bool, variable: VarId, complaint: &str) -> Result {
        if holds { Ok(()) } else { Err(format!("`{}` {complaint}", self.program[variable].name)) }
    }

    fn binding(
        &mut self,
        variables: Vec<VarId>,
        module_level: bool,
        scope: impl FnOnce(&mut Self) -> Result,
    ) -> Result {
        for &variable in &variables {
            let is_new = self.bound.insert(variable);
            self.require(is_new, variable, "is bound twice")?;
            self.require(self.program[variable].module_level == module_level, variable, "is bound at the wrong level")?;
        }
        self.in_scope.extend(&variables);
        scope(self)?;
        variables.iter().for_each(|variable| _ = self.in_scope.remove(variable));
        Ok(())
    }

    fn site(&mut self, site: SiteId) -> Result {
        if self.sites.insert(site) {
            Ok(())
        } else {
            Err(format!("the site at {} serves twice", self.program.place(site)))
        }
    }

    fn lambda(&mut self, lambda: &Lambda) -> Result {
        self.site(lambda.site)?;
        lambda
            .clauses
            .iter()
            .try_for_each(|clause| self.binding(clause.parameters().collect(), false, |this| this.expr(&clause.body)))
    }

    fn expr(&mut self, expr: &Expr) -> Result {
        match expr {
            Expr::Variable(variable) | Expr::EarlyVariable(_, variable) | Expr::Assign(variable, _) => {
                self.require(self.in_scope.contains(variable), *variable, "is used outside its scope")?;
                let is_marked = self.program[*variable].assigned || !matches!(expr, Expr::Assign(..));
                self.require(is_marked, *variable, "is assigned, but not marked so")?;
            }
            Expr::Lambda(lambda) => return self.lambda(lambda),
            Expr::Let(variable, first, second) | Expr::Try(first, variable, second) => {
                self.expr(first)?;
                return self.binding(vec![*variable], false, |this| this.expr(second));
            }
            Expr::Fix(functions, body) => {
                return self.binding(functions.iter().map(|(variable, _)| *variable).collect(), false, |this| {
                    for (variable, lambda) in functions {
                        this.require(
                            !this.program[*variable].assigned,
                            *variable,
                            "is a local function, but assigned",
                        )?;
                        this.lambda(lambda)?;
                    }
                    this.expr(body)
                });
            }
            Expr::Receive(receive) => {
                self.site(receive.site)?;
                self.expr(&receive.producer)?;
                let variables = receive.variables.iter().chain(&receive.rest).copied().collect();
                return self.binding(variables, false, |this| this.expr(&receive.body));
            }
            Expr::Operate(site, operator, operands) => {
                self.site(*site)?;
                let takes_any = matches!(operator, Operator::Primitive(row) if row.more == More::Any);
                if !takes_any && operands.len() != self.program.operand_count(*operator) {
                    return Err(format!(
                        "the operator at {} has {} operands",
                        self.program.place(*site),
                        operands.len()
                    ));
                }
            }
            Expr::Call(call) => self.site(call.site)?,
            Expr::Assert(assert) => self.site(assert.site)?,
            Expr::Contract(site, contract) => {
                self.site(*site)?;
                contract.slots.iter().try_for_each(|slot| self.site(slot.site))?;
            }
            Expr::Begin(parts) if parts.is_empty() => return Err("a sequence is empty".into()),
            Expr::Values(values) if values.len() == 1 => return Err("one value is given as several".into()),
            _ => {}
        }
        let mut result = Ok(());
        expr.each_child(|child| {
            if result.is_ok() {
                result = self.expr(child);
            }
        });
        result
    }
}
