//! From the items of a body to nested bindings, or to the forms of a module.
//!
//! Local functions are bound by [`Expr::Fix`], in groups that are as small and as late as can be.
//! Only a variable that is needed before its definition starts out absent and is assigned.

use scvc_core::{Expr, Form, VarId};

use super::Expander;
use super::make::{bind_all, null, sequence, void};
use super::order::{Binds, Item, Order, Reference};

/// One level of the nest.
enum Layer {
    Functions(Vec<usize>),
    Value(usize),
}

impl Expander<'_> {
    /// Closes the innermost group. Its last item is an expression.
    pub(super) fn local_definitions(&mut self, items: Vec<Item>) -> Expr {
        let references = self.groups.close(&items);
        let mut hoisted = self.groups.find_early(&items, &references, &self.program);
        let is_fixed = |(item, early): (&Item, &bool)| {
            item.is_function()
                && !early
                && !item.binds.variables().iter().any(|&variable| self.program[variable].assigned)
        };
        let fixed: Vec<bool> = items.iter().zip(&hoisted).map(is_fixed).collect();
        let layers = Planner::new(&references, &fixed, &mut hoisted).plan();
        let declared =
            items.iter().zip(&hoisted).filter(|(_, hoisted)| **hoisted).flat_map(|(item, _)| item.binds.variables());
        let declared: Vec<(VarId, Expr)> = declared.map(|&variable| (variable, Expr::Absent)).collect();

        let mut items: Vec<Option<Item>> = items.into_iter().map(Some).collect();
        let mut body = items.pop().flatten().map_or_else(void, |last| last.expr);
        // Expressions in a row are gathered, last first, to make one `Begin`.
        let mut effects = Vec::new();
        let after = |effects: &mut Vec<Expr>, body| sequence(effects.drain(..).rev().chain([body]).collect());
        for layer in layers.into_iter().rev().skip(1) {
            match layer {
                Layer::Functions(group) => {
                    let functions = group.into_iter().filter_map(|index| match items[index].take()? {
                        Item { binds: Binds::One(variable), expr: Expr::Lambda(lambda), .. } => {
                            Some((variable, *lambda))
                        }
                        _ => None,
                    });
                    body = Expr::Fix(functions.collect(), Box::new(after(&mut effects, body)));
                }
                Layer::Value(index) => match items[index].take() {
                    Some(item) if hoisted[index] => effects.push(self.initialisation(item)),
                    Some(Item { binds: Binds::Nothing, expr, .. }) => effects.push(expr),
                    Some(item) => {
                        body = self.receive(
                            item.span,
                            item.binds.variables().to_vec(),
                            item.expr,
                            after(&mut effects, body),
                        )
                    }
                    None => {}
                },
            }
        }
        bind_all(declared, after(&mut effects, body))
    }

    fn initialisation(&mut self, item: Item) -> Expr {
        for variable in item.binds.variables() {
            let declared = &mut self.program.variables[variable.index()];
            declared.hoisted = !std::mem::replace(&mut declared.assigned, true);
        }
        if let Binds::One(variable) = item.binds {
            return Expr::Assign(variable, Box::new(item.expr));
        }
        let values: Vec<VarId> = item.binds.variables().iter().map(|_| self.local("value")).collect();
        let assign = |(&variable, &value)| Expr::Assign(variable, Box::new(Expr::Variable(value)));
        let assignments = sequence(item.binds.variables().iter().zip(&values).map(assign).collect());
        self.receive(item.span, values, item.expr, assignments)
    }

    /// Closes the innermost group, which is a module's.
    pub(super) fn module_forms(&mut self, mut items: Vec<Item>, order: Order, prints: bool) -> Vec<Form> {
        let mut references = self.groups.close(&items);
        let mut forms = Vec::new();
        if order != Order::AsWritten {
            items.iter_mut().for_each(|item| forms.append(&mut item.before));
            self.groups.sort(&mut items, &mut references, order);
        }
        self.groups.find_early(&items, &references, &self.program);
        for mut item in items {
            forms.append(&mut item.before);
            forms.append(&mut item.lifted);
            match item.binds {
                Binds::Nothing if prints => forms.push(Form::Print(item.expr)),
                Binds::Nothing => forms.push(Form::Run(item.expr)),
                Binds::One(variable) if self.groups.only_if_used.contains(&variable) => {}
                Binds::One(variable) => forms.push(Form::Define(variable, item.expr)),
                Binds::Many(_) => self.define_many(item, &mut forms),
            }
        }
        forms
    }

    /// A module defines one variable at a time, so several values wait in a list.
    fn define_many(&mut self, item: Item, forms: &mut Vec<Form>) {
        let (variables, span) = (item.binds.variables(), item.span);
        let values: Vec<VarId> = variables.iter().map(|_| self.local("value")).collect();
        let list = self.pairs(span, values.iter().copied().map(Expr::Variable).collect(), null());
        let mut rest = self.receive(span, values, item.expr, list);
        if variables.is_empty() {
            return forms.push(Form::Run(rest));
        }
        for &variable in variables {
            let pair = self.program.new_variable("values", true);
            forms.push(Form::Define(pair, rest));
            forms.push(Form::Define(variable, self.primitive(span, "car", vec![Expr::Variable(pair)])));
            rest = self.primitive(span, "cdr", vec![Expr::Variable(pair)]);
        }
    }
}

/// Finds the groups of functions that call each other by Tarjan's algorithm, starting from each
/// value in turn.
struct Planner<'g> {
    references: &'g [Vec<Reference>],
    fixed: &'g [bool],
    hoisted: &'g mut [bool],
    /// The value that is being placed.
    current: usize,
    /// For each function that was visited, its depth in `stack`; past any depth once it is placed.
    visited: Vec<Option<usize>>,
    stack: Vec<usize>,
    layers: Vec<Layer>,
}

impl<'g> Planner<'g> {
    fn new(references: &'g [Vec<Reference>], fixed: &'g [bool], hoisted: &'g mut [bool]) -> Self {
        Planner {
            references,
            fixed,
            hoisted,
            current: 0,
            visited: vec![None; fixed.len()],
            stack: Vec::new(),
            layers: Vec::new(),
        }
    }

    fn plan(mut self) -> Vec<Layer> {
        let (count, fixed) = (self.fixed.len(), self.fixed);
        for value in (0..count).filter(|&item| !fixed[item]) {
            self.current = value;
            self.follow(value);
            if value + 1 == count {
                (0..count).filter(|&item| fixed[item]).for_each(|unused| _ = self.visit(unused));
            }
            self.layers.push(Layer::Value(value));
        }
        self.layers
    }

    /// Brings all that an item refers to into scope. Gives the least depth that this leads back to.
    fn follow(&mut self, item: usize) -> usize {
        let mut least = usize::MAX;
        for reference in &self.references[item] {
            if self.fixed[reference.target] {
                least = least.min(self.visit(reference.target));
            } else if reference.target >= self.current {
                self.hoisted[reference.target] = true;
            }
        }
        least
    }

    fn visit(&mut self, function: usize) -> usize {
        if let Some(depth) = self.visited[function] {
            return depth;
        }
        let depth = self.stack.len();
        self.visited[function] = Some(depth);
        self.stack.push(function);
        let least = self.follow(function);
        if least < depth {
            return least;
        }
        let group = self.stack.split_off(depth);
        group.iter().for_each(|&member| self.visited[member] = Some(usize::MAX));
        self.layers.push(Layer::Functions(group));
        usize::MAX
    }
}
