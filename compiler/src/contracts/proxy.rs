//! Teaching a program's operations on data to look for proxies. Only the kinds of data that some
//! remaining monitor may wrap are touched, so other programs pay nothing.
//!
//! An operation that meets a proxy works on the value behind it, at a site of its own. What the
//! verifier proved at the original site is about the value as the contract shows it, so there every
//! check is made and no fact is assumed.

use rustc_hash::FxHashSet;
use scvc_core::monitor::Collection;
use scvc_core::table::{Effect, Implementation, Kind, Op, Primitive, Requirement, Runtime};
use scvc_core::{Expr, Form, Operator, Program, Receive, VarId};

use super::code::{Block, Code, IntoExpr, choose, exprs};

/// What a primitive does with the container that is its first operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Access {
    /// Neither takes an element nor gives one.
    Outside,
    VectorRef,
    VectorSet,
    Unbox,
    SetBox,
    Lookup,
    Insert,
    Remove,
    Keys,
    Entries,
    NextEntry,
}

/// The kind of container that a row works on, if any.
fn family(row: &Primitive) -> Option<Collection> {
    let kind = match (row.implementation, row.checks.first()) {
        (Implementation::Test(kind), _) | (_, Some(&Requirement::Is(0, kind))) => kind,
        _ => return None,
    };
    match kind {
        Kind::Vector | Kind::MutableVector => Some(Collection::Vector),
        Kind::Box | Kind::MutableBox => Some(Collection::Box),
        Kind::Hash | Kind::MutableHash => Some(Collection::Table),
        _ => None,
    }
}

fn access(row: &Primitive) -> Access {
    match row.implementation {
        Implementation::Intrinsic(Op::VectorRef) => Access::VectorRef,
        Implementation::Intrinsic(Op::VectorSet) => Access::VectorSet,
        Implementation::Intrinsic(Op::Unbox) => Access::Unbox,
        Implementation::Intrinsic(Op::SetBox) => Access::SetBox,
        Implementation::Runtime(Runtime::HashLookup) => Access::Lookup,
        Implementation::Runtime(Runtime::HashInsert) => Access::Insert,
        Implementation::Runtime(Runtime::HashDelete) => Access::Remove,
        Implementation::Runtime(Runtime::HashKeys) => Access::Keys,
        Implementation::Runtime(Runtime::HashToList) => Access::Entries,
        Implementation::Runtime(Runtime::EntryAfter) => Access::NextEntry,
        _ => Access::Outside,
    }
}

/// Whether a primitive may run the checks of a proxy without changing anything itself.
pub fn reads_elements(row: &Primitive) -> bool {
    row.effect == Effect::Reads && (access(row) != Access::Outside || row.prints().is_some())
}

fn take(expr: &mut Expr) -> Expr {
    std::mem::replace(expr, Expr::Absent)
}

pub struct Rewriter<'c, 'p> {
    pub code: &'c Code<'p>,
    pub program: &'c Program,
    /// The data that may be behind a proxy.
    pub proxied: &'c FxHashSet<Collection>,
}

impl Rewriter<'_, '_> {
    pub fn rewrite_form(&self, form: &mut Form) {
        if self.proxied.is_empty() {
            return;
        }
        self.rewrite(form.expr_mut());
        if let Form::Print(printed) = form {
            let (site, results) = (self.code.site(), self.code.variable("results"));
            let (producer, body) = (take(printed), self.code.support("results-as-printed", exprs![results]));
            *printed =
                Expr::Receive(Box::new(Receive { site, variables: Vec::new(), rest: Some(results), producer, body }));
        }
    }

    fn rewrite(&self, expr: &mut Expr) {
        expr.each_child_mut(|child| self.rewrite(child));
        let Expr::Operate(site, operator, operands) = expr else { return };
        if let Operator::Primitive(row) = operator
            && let Some(printed) = row.prints().filter(|&it| !matches!(operands[it], Expr::Constant(_)))
        {
            // All the operands are evaluated before any guard runs.
            let mut block = Block::default();
            operands.iter_mut().for_each(|operand| *operand = block.bind(self.code, "operand", take(operand)).expr());
            operands[printed] = self.code.support("as-printed", vec![take(&mut operands[printed])]);
            return *expr = block.end(take(expr));
        }
        if !self.may_meet_proxy(*operator) {
            return;
        }
        let (code, site, operator) = (self.code, *site, *operator);
        let mut block = Block::default();
        let operands: Vec<_> = operands.drain(..).map(|operand| block.bind(code, "operand", operand)).collect();
        let direct = Expr::Operate(site, operator, operands.iter().map(|operand| operand.expr()).collect());
        let behind = |mut others: Vec<Expr>| {
            others.insert(0, code.support("bare", exprs![operands[0]]));
            Expr::Operate(code.site_like(site), operator, others)
        };
        let is_proxy = code.operate(Operator::IsInstance(code.support_struct("proxy")), exprs![operands[0]]);
        *expr = block.end(choose(is_proxy, self.through_proxy(operator, &operands, behind), direct));
    }

    /// A proxy may stand for an instance of a subtype, whose other types must see through it too.
    fn may_meet_proxy(&self, operator: Operator) -> bool {
        match operator {
            Operator::Primitive(row) => family(row).is_some_and(|family| self.proxied.contains(&family)),
            Operator::IsInstance(kind) | Operator::GetField(kind, _) | Operator::SetField(kind, _) => {
                let inherits = |kind, other| self.program.inherits(kind, other);
                let is_related = |&data: &Collection| matches!(data, Collection::Struct(other) if inherits(kind, other) || inherits(other, kind));
                kind.index() < self.program.structs.len() && self.proxied.iter().any(is_related)
            }
            Operator::Construct(_) => false,
        }
    }

    /// `behind` makes the operation on the value behind the proxy, from its other operands.
    fn through_proxy(&self, operator: Operator, operands: &[VarId], behind: impl Fn(Vec<Expr>) -> Expr) -> Expr {
        let proxy = operands[0];
        let ask = |function, mut arguments: Vec<Expr>| {
            arguments.insert(0, proxy.expr());
            self.code.support(function, arguments)
        };
        let unchanged = || behind(operands[1..].iter().map(|operand| operand.expr()).collect());
        let on_key = || self.code.lambda(["key"], |[key]| behind(exprs![key]));
        let row = match operator {
            Operator::Primitive(row) => row,
            Operator::GetField(_, index) => return ask("outgoing", exprs![index, unchanged()]),
            Operator::SetField(kind, index) => {
                let fits = self.code.operate(Operator::IsInstance(kind), vec![ask("bare", Vec::new())]);
                return behind(vec![choose(fits, ask("incoming", exprs![index, operands[1]]), operands[1])]);
            }
            Operator::IsInstance(_) | Operator::Construct(_) => return unchanged(),
        };
        match access(row) {
            Access::Outside => unchanged(),
            Access::VectorRef => ask("outgoing", exprs![operands[1], unchanged()]),
            Access::VectorSet => behind(exprs![operands[1], ask("into-vector", exprs![operands[1], operands[2]])]),
            Access::Unbox => ask("outgoing", exprs![0, unchanged()]),
            Access::SetBox => behind(vec![ask("into-box", exprs![operands[1]])]),
            Access::Lookup => ask("look-up", exprs![operands[1], on_key()]),
            Access::Insert => {
                let insert = self.code.lambda(["key", "value"], |[key, value]| behind(exprs![key, value]));
                ask("insert!", exprs![operands[1], operands[2], insert])
            }
            Access::Remove => behind(vec![ask("into-keys", exprs![operands[1]])]),
            Access::Keys => ask("outgoing-keys", vec![unchanged()]),
            Access::Entries => ask("outgoing-entries", vec![unchanged()]),
            Access::NextEntry => ask("outgoing-next-entry", vec![unchanged()]),
        }
    }
}

#[cfg(test)]
mod tests {
    use scvc_core::table::{self, Yield};

    use super::*;

    #[test]
    fn every_row_that_touches_elements_is_known() {
        // The prelude hands this one only a vector that it has just made, which is no proxy.
        let rows =
            table::all().filter(|row| !matches!(row.implementation, Implementation::Runtime(Runtime::ImmutableCopy)));
        for row in rows.filter(|row| family(row).is_some() && access(row) == Access::Outside) {
            let gives_no_element = matches!(row.gives, Yield::Of(_) | Yield::Between(..) | Yield::LengthOf(_));
            assert!(gives_no_element && row.stores.is_none(), "{} would bypass the checks of a proxy", row.name);
        }
    }

    #[test]
    fn only_first_operands_are_mutable_containers() {
        let containers =
            [Kind::Vector, Kind::MutableVector, Kind::Box, Kind::MutableBox, Kind::Hash, Kind::MutableHash];
        for row in table::all() {
            let is_container =
                |check: &Requirement| matches!(check, Requirement::Is(_, kind) if containers.contains(kind));
            assert!(!row.checks.iter().skip(1).any(is_container), "{} would refuse a proxy", row.name);
        }
    }
}
