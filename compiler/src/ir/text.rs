//! The text form, for people and for tests.

use std::collections::BTreeSet;
use std::fmt::{Display, Formatter, Result};

use scvc_abi::{FIXNUM_MAX, FIXNUM_MIN};

use super::*;

impl Display for Unit {
    fn fmt(&self, out: &mut Formatter<'_>) -> Result {
        let read = self.functions.values().flat_map(Function::instructions).filter_map(|next| match next.operation {
            Operation::GetGlobal { global, .. } => Some(global),
            _ => None,
        });
        for global in read.collect::<BTreeSet<_>>() {
            writeln!(out, "{global} {}", self.tables.globals[global].name)?;
        }
        self.functions
            .iter()
            .filter(|(_, function)| function.has_code())
            .try_for_each(|(id, function)| writeln!(out, "{id} {function}"))
    }
}

impl Display for Function {
    fn fmt(&self, out: &mut Formatter<'_>) -> Result {
        let typed = |locals: &[Local]| commas(locals.iter().map(|&local| format!("{local}: {}", self.types[local])));
        let fallback = if self.is_fallback { " (fallback)" } else { "" };
        let unboxed = if self.unboxed_results { "unboxed " } else { "" };
        writeln!(out, "{}{fallback} -> {unboxed}{}", self.name, commas(&self.results))?;
        for (id, block) in &self.blocks {
            writeln!(out, "  {id}({}):", typed(&block.parameters))?;
            for Instruction { results, operation, operands } in &block.instructions {
                let defined = if results.is_empty() { String::new() } else { typed(results) + " = " };
                writeln!(out, "    {defined}{operation}({})", commas(operands))?;
            }
            writeln!(out, "    {}", block.exit)?;
        }
        Ok(())
    }
}

impl Display for Exit {
    fn fmt(&self, out: &mut Formatter<'_>) -> Result {
        let operands = commas(self.operands());
        match self {
            Exit::Jump(target, _) => write!(out, "jump {target}({operands})"),
            Exit::Branch { test, yes, no, .. } => write!(out, "if {test}({operands}) {yes} else {no}"),
            Exit::Return(_) => write!(out, "return {operands}"),
            Exit::TailCall(callee, _) => write!(out, "tail call {callee}({operands})"),
            Exit::Unreachable => write!(out, "unreachable"),
        }
    }
}

impl Display for Operation {
    fn fmt(&self, out: &mut Formatter<'_>) -> Result {
        match self {
            Operation::Check(Check { test, wanted, failure }) => {
                let verb = match failure {
                    Some(Otherwise::Fail(_)) => "check".into(),
                    Some(Otherwise::FallBack(fallback, point)) => format!("speculate for {fallback}.{point}"),
                    None => "assume".into(),
                };
                write!(out, "{verb} {}{test}", if *wanted { "" } else { "not " })
            }
            Operation::Make(layout) => write!(out, "make {layout:?}"),
            Operation::Load(Field { layout, index }) => write!(out, "load {layout:?}.{index}"),
            Operation::Store(Field { layout, index }) => write!(out, "store {layout:?}.{index}"),
            Operation::GetGlobal { global, early } => write!(out, "get {}{global}", if *early { "early " } else { "" }),
            Operation::SetGlobal(global) => write!(out, "set {global}"),
            Operation::Arithmetic(op) => write!(out, "{op:?}"),
            Operation::Wrapping(op) => write!(out, "wrapping {op:?}"),
            Operation::Runtime(row, _) => write!(out, "runtime {}", row.name),
            Operation::MakePacked(packing, _) => write!(out, "MakePacked({packing:?})"),
            Operation::Service(service) => write!(out, "runtime {service:?}"),
            Operation::Call(callee) => write!(out, "call {callee}"),
            Operation::MarkedCall(entry) => write!(out, "marked call {}", Callee::Closure(*entry)),
            other => write!(out, "{other:?}"),
        }
    }
}

impl Display for Callee {
    fn fmt(&self, out: &mut Formatter<'_>) -> Result {
        match self {
            Callee::Direct(function) => write!(out, "{function}"),
            Callee::Closure(Entry::Plain(_)) => write!(out, "closure"),
            Callee::Closure(Entry::General) => write!(out, "closure with lists"),
        }
    }
}

impl Display for Test {
    fn fmt(&self, out: &mut Formatter<'_>) -> Result {
        match self {
            Test::Is(kind) => write!(out, "{}", kind.expected()),
            Test::Among(_) | Test::Between(..) | Test::Instance(_) => {
                write!(out, "is[{}]", self.bounds().map_or(Type::ANY, |(exact, _)| exact))
            }
            Test::Compare(comparison) => write!(out, "{comparison:?}"),
            other => write!(out, "{other:?}"),
        }
    }
}

impl Display for Atom {
    fn fmt(&self, out: &mut Formatter<'_>) -> Result {
        match *self {
            Atom::Local(local) => write!(out, "{local}"),
            Atom::Fixnum(value) => write!(out, "{value}"),
            Atom::Big(..) => write!(out, "{}", self.integer().unwrap_or_default()),
            Atom::Float(bits) => write!(out, "{:?}", f64::from_bits(bits)),
            Atom::Char(char) => write!(out, "{char:?}"),
            Atom::Singleton(kinds) => write!(out, "{}", Type::of(kinds)),
            Atom::Literal(literal) => write!(out, "{literal}"),
            Atom::Closure(procedure) => write!(out, "{procedure}"),
        }
    }
}

impl Display for Type {
    fn fmt(&self, out: &mut Formatter<'_>) -> Result {
        let count = self.kinds.iter_names().count();
        let name = |(name, kind): (&str, Kinds)| match kind {
            Kinds::FIXNUM if (self.low, self.high) != (FIXNUM_MIN, FIXNUM_MAX) => {
                format!("{}..{}", bound(self.low), bound(self.high))
            }
            Kinds::STRUCT if self.structs.end != u16::MAX => {
                format!("struct{}..{}", self.structs.first, self.structs.end)
            }
            _ => name.to_lowercase(),
        };
        match count {
            0 => write!(out, "nothing"),
            1..16 => write!(out, "{}", self.kinds.iter_names().map(name).collect::<Vec<_>>().join("|")),
            _ => write!(out, "{}", if self.may_be(Kinds::VALUES) { "results" } else { "any" }),
        }?;
        match self.identity {
            Identity::Unknown => Ok(()),
            Identity::Constant(atom) => write!(out, " {atom}"),
            Identity::Made(layout) => write!(out, " {layout:?}"),
        }
    }
}

fn bound(bound: i64) -> String {
    match bound {
        FIXNUM_MIN | FIXNUM_MAX => String::new(),
        _ if bound.abs() == COUNTER_BOUND => "counted".into(),
        _ => bound.to_string(),
    }
}

fn commas<T: Display>(items: impl IntoIterator<Item = T>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}
