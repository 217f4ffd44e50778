//! A whole program: its functions, and the tables that they refer to.

use std::sync::Arc;

use cranelift_entity::{EntitySet, PrimaryMap};
use rustc_hash::FxHashMap;
use scvc_core::table::{Effect, Implementation, Length, Op, Requirement, Shared, Yield};
use scvc_core::{SiteId, StructStyle};
use scvc_scalars::{ArityMask, Datum};

use super::*;

#[derive(Debug, Default)]
pub struct Unit {
    /// The first runs the program. One that is no longer used is left without code.
    pub functions: PrimaryMap<FunctionId, Function>,
    pub tables: Tables,
}

#[derive(Debug, Default)]
pub struct Tables {
    pub procedures: PrimaryMap<ProcedureId, Procedure>,
    /// The entries of every wrapper, which call its stand-in.
    pub forwarders: [Option<FunctionId>; Entry::COUNT],
    pub globals: PrimaryMap<GlobalId, Global>,
    pub literals: PrimaryMap<LiteralId, Literal>,
    pub failures: PrimaryMap<FailureId, Failure>,
    /// By number.
    pub structs: Vec<StructType>,
    /// The numbers of the types whose instances the runtime makes too.
    pub predefined_structs: Vec<u16>,
    /// What fields may hold, as far as inference has found out.
    pub field_types: FxHashMap<Field, Type>,
    /// The same for module-level variables, once they are defined.
    pub global_types: FxHashMap<GlobalId, Type>,
    pub mark_readers: MarkReaders,
}

/// What all closures of one `lambda` share.
#[derive(Clone, Debug)]
pub struct Procedure {
    pub name: Option<String>,
    pub arity: Arity,
    pub is_struct_predicate: bool,
    pub entries: [Option<FunctionId>; Entry::COUNT],
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Arity {
    pub counts: ArityMask,
    /// What a call tests. Bit `n` is set if it accepts `n` arguments, and the top bit if it accepts any
    /// more than the others tell of. The general entry then tests the count itself.
    pub mask: i64,
    /// Sorted, each with whether it is required.
    pub keywords: Vec<(String, bool)>,
}

#[derive(Debug)]
pub struct Global {
    pub name: String,
    pub assigned: bool,
}

/// A constant that lives in the program's data.
#[derive(Debug)]
pub struct Literal {
    pub datum: Arc<Datum>,
    pub kinds: Kinds,
}

/// What a check reports.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Failure {
    /// One of [`fault`](scvc_abi::fault).
    pub fault: u32,
    pub site: Option<SiteId>,
    pub who: Option<String>,
    pub expected: Option<String>,
}

#[derive(Debug)]
pub struct StructType {
    pub name: String,
    pub style: StructStyle,
    pub is_carrier: bool,
    /// The type and its descendants.
    pub family: StructRange,
    /// Each field, with whether it is mutable.
    pub fields: Vec<(Field, bool)>,
}

impl Unit {
    pub const MAIN: FunctionId = FunctionId(0);

    /// All functions with code, each after those that it calls, as far as recursion allows.
    pub fn callees_first(&self) -> Vec<FunctionId> {
        let (mut order, mut seen) = (Vec::new(), EntitySet::new());
        let mut pending: Vec<_> = self.functions.keys().rev().map(|id| (id, false)).collect();
        while let Some((id, is_finished)) = pending.pop() {
            if is_finished {
                order.push(id);
            } else if self.functions[id].has_code() && seen.insert(id) {
                pending.push((id, true));
                pending.extend(self.functions[id].direct_callees().map(|callee| (callee, false)));
            }
        }
        order
    }
}

impl StructType {
    /// Whether its instances are only data, with no behaviour that the runtime or the prelude gives them.
    pub fn is_plain(&self) -> bool {
        matches!(self.style, StructStyle::Opaque | StructStyle::Transparent) && !self.is_carrier
    }
}

impl Arity {
    pub fn new(counts: ArityMask, keywords: Vec<(String, bool)>) -> Arity {
        let takes_many = counts.0.is_negative() || counts.0.integer_length() > 63;
        let low_bits: i64 = (0..63).filter(|&count| counts.accepts(count)).map(|count| 1 << count).sum();
        Arity { counts, mask: low_bits | i64::from(takes_many) << 63, keywords }
    }

    /// The mask for calls without keywords.
    pub fn plain_mask(&self) -> i64 {
        if self.keywords.iter().any(|&(_, required)| required) { 0 } else { self.mask }
    }

    pub fn accepts(&self, count: usize, keywords: &[&str]) -> bool {
        let allowed = keywords.iter().all(|given| self.keywords.iter().any(|(name, _)| name == given));
        let complete = self.keywords.iter().all(|(name, required)| !required || keywords.contains(&name.as_str()));
        self.mask >> count.min(63) & 1 == 1 && allowed && complete
    }
}

impl Tables {
    pub fn constant_type(&self, atom: Atom) -> Type {
        let kinds = match atom {
            Atom::Local(_) => return Type::RESULTS,
            Atom::Fixnum(value) => return Type::fixnums(value, value),
            Atom::Big(..0, _) => Kinds::BIG_NEGATIVE,
            Atom::Big(0, _) => Kinds::BIG_U64,
            Atom::Big(..) => Kinds::BIG_BEYOND_U64,
            Atom::Singleton(kinds) => return Type::of(kinds),
            Atom::Float(bits) if f64::from_bits(bits) < 0.0 => Kinds::MINUS_FLOAT,
            Atom::Float(_) => Kinds::PLUS_FLOAT,
            Atom::Char(_) => Kinds::CHAR,
            Atom::Literal(literal) => self.literals[literal].kinds,
            Atom::Closure(_) => Kinds::PROCEDURE,
        };
        Type::identified(kinds, Identity::Constant(atom))
    }

    /// The field that an operand of [`Operation::Make`] fills.
    pub fn field(&self, layout: Layout, index: usize) -> Field {
        match layout {
            Layout::Struct(number) => self.structs[usize::from(number)].fields[index].0,
            _ => layout.field(index),
        }
    }

    pub fn is_mutable(&self, field: Field) -> bool {
        match field.layout {
            Layout::MutablePair | Layout::Box | Layout::Vector | Layout::Packed(_) | Layout::Cell(_) => true,
            Layout::Struct(number) => self.structs[usize::from(number)].fields[field.index as usize].1,
            Layout::Pair | Layout::Closure(_) | Layout::Wrapper(_) | Layout::Values(_) | Layout::Complex => false,
        }
    }

    /// Whether the same operands always give the same result.
    pub fn is_repeatable(&self, operation: Operation) -> bool {
        match operation {
            Operation::Load(field) => !self.is_mutable(field),
            Operation::GetGlobal { global, .. } => !self.globals[global].assigned,
            Operation::Arithmetic(_) | Operation::Wrapping(_) | Operation::CharToInteger => true,
            Operation::Length(_) | Operation::ImmediateMark => true,
            // A fresh list is not `eq?` to an earlier one, so only numbers and the like are shared.
            Operation::Runtime(row, _) => row.effect == Effect::Pure && matches!(row.gives, Yield::LengthOf(_)),
            _ => false,
        }
    }
}

impl Operation {
    /// The code that it runs, if it runs compiled code and comes back.
    pub fn callee(self) -> Option<Callee> {
        match self {
            Operation::Call(callee) => Some(callee),
            Operation::MarkedCall(entry) => Some(Callee::Closure(entry)),
            Operation::Try => Some(Callee::Closure(Entry::Plain(0))),
            _ => None,
        }
    }

    /// The operand whose value sets the size of the result.
    pub fn size_operand(self) -> Option<usize> {
        match self {
            Operation::Arithmetic(Op::Shift) => Some(1),
            Operation::MakePacked(..) => Some(0),
            Operation::Runtime(row, _) => match (row.length, row.implementation) {
                (Length::Operand(length), _) => Some(length),
                (_, Implementation::Shared(Shared::Power)) => Some(1),
                _ => None,
            },
            _ => None,
        }
    }

    /// Whether it must run whatever its operands are. See [`Instruction::has_effect`].
    pub fn has_effect(self) -> bool {
        match self {
            Operation::Check(check) => check.failure.is_some(),
            Operation::Runtime(row, _) => {
                let checks_itself = |check: &Requirement| matches!(check, Requirement::Own(_) | Requirement::Index(..));
                row.effect >= Effect::Writes || row.hashes.is_some() || row.checks.iter().any(checks_itself)
            }
            Operation::Service(service) => matches!(service, Service::PrintResults | Service::Raise),
            Operation::Store(_) | Operation::SetGlobal(_) | Operation::SetElement(_) => true,
            Operation::Call(_) | Operation::MarkedCall(_) | Operation::Try | Operation::Count(..) => true,
            _ => false,
        }
    }
}
