//! The last pass, for what can be decided only when the whole program has been seen.

use rustc_hash::{FxHashMap, FxHashSet};
use scvc_core::{Combinator, Contract, Expr, Form, Module, Program, Property, Recursive, SiteId, Slot, VarId};

use super::Expander;
use super::make::sequence;

impl Expander<'_> {
    pub(super) fn tidy(&mut self, modules: &mut [Module]) {
        let mut copies = FxHashMap::default();
        for module in modules.iter_mut() {
            module.body.retain_mut(|form| {
                self.tidy_expr(form.expr_mut(), &mut copies);
                match *form {
                    Form::Define(copy, Expr::Variable(original)) if self.is_snapshot_of(copy, original) => {
                        copies.insert(copy, original);
                        false
                    }
                    _ => true,
                }
            });
        }
        if !self.unsettled.is_empty() {
            self.settle_flatness(modules);
        }
    }

    /// The same for code that is about to run at compile time.
    pub(super) fn tidy_forms(&mut self, forms: &mut [Form]) {
        forms.iter_mut().for_each(|form| self.tidy_expr(form.expr_mut(), &mut FxHashMap::default()));
    }

    /// Whether `copy` holds an export's value in case the original changes, which it never does.
    fn is_snapshot_of(&self, copy: VarId, original: VarId) -> bool {
        self.snapshots.contains(&copy) && !self.program[original].assigned
    }

    /// Settles forward references, and drops each variable that is only a copy of another.
    fn tidy_expr(&mut self, expr: &mut Expr, copies: &mut FxHashMap<VarId, VarId>) {
        match expr {
            Expr::Variable(variable) => *variable = copies.get(variable).copied().unwrap_or(*variable),
            Expr::EarlyVariable(index, variable) => {
                let forward = &self.groups.forward[index.index()];
                if forward.is_early {
                    *index = self.program.new_site(forward.site.span, forward.site.party);
                } else {
                    *expr = Expr::Variable(copies.get(variable).copied().unwrap_or(*variable));
                }
            }
            Expr::Let(copy, value, body) => {
                self.tidy_expr(value, copies);
                match **value {
                    Expr::Variable(original) if !self.program[original].assigned && !self.program[*copy].assigned => {
                        copies.insert(*copy, original);
                        self.tidy_expr(body, copies);
                        *expr = std::mem::replace(body, Expr::Absent);
                    }
                    _ => self.tidy_expr(body, copies),
                }
            }
            Expr::Begin(parts) => {
                parts.iter_mut().for_each(|part| self.tidy_expr(part, copies));
                let last = parts.pop();
                parts.retain(|part| !matches!(part, Expr::Variable(_)));
                *expr = sequence(parts.drain(..).chain(last).collect());
            }
            _ => {
                if let Expr::Contract(_, contract) = expr {
                    contract.slots.iter_mut().for_each(|slot| self.tie_knot(slot));
                }
                expr.each_child_mut(|child| self.tidy_expr(child, copies));
            }
        }
    }

    /// Delays a slot that names a contract which, in turn, needs this one.
    fn tie_knot(&mut self, slot: &mut Slot) {
        let Expr::EarlyVariable(index, _) = slot.contract else { return };
        let forward = &mut self.groups.forward[index.index()];
        if !std::mem::take(&mut forward.ties_knot) {
            return;
        }
        let span = forward.site.span;
        self.here.party = forward.site.party;
        let (itself, name) = (self.local("itself"), std::mem::replace(&mut slot.contract, Expr::Absent));
        let function = self.plain_lambda(span, None, vec![itself], name);
        let function = self.slot_of(span, function);
        slot.contract = self.unsettled_recursive(span, function);
    }

    /// The paper's recursive contracts do not say whether they are flat. One is if all its parts
    /// visibly are; to say that it is not is always safe.
    fn settle_flatness(&mut self, modules: &mut [Module]) {
        let mut flatness = Flatness { values: FxHashMap::default(), assumed: FxHashSet::default() };
        let mut recursive = Vec::new();
        for form in modules.iter().flat_map(|module| &module.body) {
            if let Form::Define(variable, value) = form {
                flatness.values.insert(*variable, value);
            }
            form.expr().walk(&mut |expr| match expr {
                Expr::Let(variable, value, _) => drop(flatness.values.insert(*variable, value)),
                Expr::Contract(site, _) if self.unsettled.contains(site) => recursive.push((*site, expr)),
                _ => {}
            });
        }
        flatness.values.retain(|&variable, _| !self.program[variable].assigned);
        recursive.retain(|(_, expr)| {
            flatness.assumed.clear();
            flatness.holds(expr)
        });
        let flat: FxHashSet<SiteId> = recursive.into_iter().map(|(site, _)| site).collect();
        modules
            .iter_mut()
            .flat_map(|module| &mut module.body)
            .for_each(|form| mark_flat(form.expr_mut(), &flat, &self.program));
    }
}

fn mark_flat(expr: &mut Expr, sites: &FxHashSet<SiteId>, program: &Program) {
    if let Expr::Contract(site, contract) = expr
        && sites.contains(site)
    {
        let flat = Combinator::Recursive(Recursive { claims: vec![Property::Flat] });
        **contract = Contract::new(flat, std::mem::take(&mut contract.slots), program);
    }
    expr.each_child_mut(|child| mark_flat(child, sites, program));
}

struct Flatness<'p> {
    values: FxHashMap<VarId, &'p Expr>,
    /// The variables on the way here, which are flat if all else is.
    assumed: FxHashSet<VarId>,
}

impl<'p> Flatness<'p> {
    fn holds(&mut self, expr: &'p Expr) -> bool {
        match expr {
            Expr::Constant(_) | Expr::Lambda(_) | Expr::Unknown(_) => true,
            Expr::Variable(variable) | Expr::EarlyVariable(_, variable) => {
                !self.assumed.insert(*variable)
                    || self.values.get(variable).copied().is_some_and(|value| self.holds(value))
            }
            Expr::Let(_, _, result) | Expr::Monitor(_, _, result, _) => self.holds(result),
            Expr::Begin(parts) => parts.last().is_some_and(|last| self.holds(last)),
            Expr::If(_, yes, no) => self.holds(yes) && self.holds(no),
            Expr::Contract(_, contract) => match (&contract.combinator, &contract.slots[..]) {
                (Combinator::Recursive(_), [Slot { contract: Expr::Lambda(body), .. }]) => {
                    body.clauses.iter().all(|clause| {
                        self.assumed.extend(clause.parameters());
                        self.holds(&clause.body)
                    })
                }
                (_, slots) => {
                    let rule = contract.meaning.rule(Property::Flat);
                    rule.holds(|slot| Some(self.holds(&slots[slot].contract))) == Some(true)
                }
            },
            _ => false,
        }
    }
}
