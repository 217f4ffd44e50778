//! A whole program: its modules in the order they run, and the tables that its numbers index.

use scvc_scalars::read::{Text, read_datum};
use scvc_scalars::{Datum, Exception};

use super::{Expr, Lambda, MonitorId, Operator, PartyId, Provenance, Side, SiteId, StructId, VarId};
use crate::account::Unseen;
use crate::source::{FileId, Place, Sources, Span};

#[derive(Clone, Debug)]
pub struct Program {
    pub sources: Sources,
    /// In the order of instantiation. The part of the prelude that the program reaches is first.
    pub modules: Vec<Module>,
    pub variables: Vec<Variable>,
    pub sites: Vec<Site>,
    pub monitors: Vec<Monitor>,
    pub parties: Vec<Party>,
    pub structs: Vec<StructType>,
    pub unseen: Unseen,
    pub provenance: Provenance,
}

#[derive(Clone, Debug)]
pub struct Module {
    pub party: PartyId,
    /// How a client requires it. The prelude needs no `require`.
    pub path: Option<ModulePath>,
    pub body: Vec<Form>,
    /// What a client may import. Of the prelude, only the parameters are listed: they are its state.
    pub exports: Vec<Export>,
    /// All that a client can use: the exports, and what their macros and struct types lead to.
    pub reachable: Vec<Exported>,
    /// The struct types that a client can name, and so put under a `struct/c`.
    pub reachable_structs: Vec<StructId>,
    /// Whether running the main file runs this module. One that is declared but never required
    /// matters only to open verification, and stands after all that run.
    pub runs: bool,
}

impl Module {
    /// Whether it is the file that was named on the command line, or a submodule of that.
    pub fn is_named(&self) -> bool {
        self.path.as_ref().is_some_and(|path| path.file == FileId::MAIN)
    }

    /// Code that scvc adds to a program.
    pub fn library(body: Vec<Form>) -> Module {
        let (exports, reachable, reachable_structs) = Default::default();
        Module { party: PartyId::LIBRARY, path: None, body, exports, reachable, reachable_structs, runs: true }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ModulePath {
    pub file: FileId,
    /// The names of the submodules that lead to it, outermost first.
    pub submodules: Vec<String>,
}

#[derive(Clone, Debug)]
pub enum Form {
    /// Defines a module-level variable.
    Define(VarId, Expr),
    /// Runs an expression for its effect.
    Run(Expr),
    /// Runs an expression and prints each of its results that is not void.
    Print(Expr),
}

#[derive(Clone, Debug)]
pub struct Export {
    pub name: String,
    pub value: Exported,
}

#[derive(Clone, Copy, Debug)]
pub enum Exported {
    /// For an export with a contract, this variable holds the value as monitored for
    /// [`PartyId::CLIENT`].
    Variable(VarId),
    /// A struct's constructor, predicate, accessor or mutator without a contract. Misusing it is
    /// the client's own fault.
    Operator(Operator),
}

#[derive(Clone, Debug)]
pub struct Variable {
    pub name: String,
    pub module_level: bool,
    /// Whether some [`Expr::Assign`] names it.
    pub assigned: bool,
    /// Whether it is bound to [`Expr::Absent`] ahead of its definition, and only that assigns it.
    pub hoisted: bool,
}

impl Variable {
    /// Whether it has the kind of name that the expander gives to the variable for the contract of a boundary.
    pub fn holds_contract(&self) -> bool {
        self.name.ends_with("/contract")
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Site {
    /// For code copied from the prelude or made by a built-in form, the user's call.
    pub span: Span,
    /// Whose code this is.
    pub party: PartyId,
}

#[derive(Clone, Debug)]
pub struct Monitor {
    /// The name that starts a blame message.
    pub name: String,
    /// Where that name is given its contract: the `at:` of a blame message.
    pub span: Span,
    /// Who supplies the value and wrote the contract.
    pub positive: PartyId,
    /// Who uses the value.
    pub negative: PartyId,
    /// Whether the value has no definition, so that only its contract is known.
    pub opaque: bool,
    pub kind: MonitorKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MonitorKind {
    Boundary,
    /// An `invariant-assertion`, whose messages blame nobody.
    Assertion,
    /// It makes one of the program's own impersonators, and so stays even where contracts are off.
    Impersonator,
}

impl Monitor {
    pub fn party(&self, side: Side) -> PartyId {
        match side {
            Side::Positive => self.positive,
            Side::Negative => self.negative,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Party {
    /// A module's plain name, a file's name for its top level, or `(function f)` for a
    /// `define/contract`.
    pub name: String,
    /// Whether its duties are assumed: the client, and a top level that contains `•`.
    pub unknown: bool,
}

impl PartyId {
    /// The unknown client of open verification.
    pub const CLIENT: PartyId = PartyId(0);
    /// The shared part of the prelude. Its checks are made, but never reported.
    pub const LIBRARY: PartyId = PartyId(1);
}

#[derive(Clone, Debug)]
pub struct StructType {
    pub name: String,
    pub parent: Option<StructId>,
    /// All fields, the parent's first.
    pub fields: Vec<Field>,
    pub style: StructStyle,
    pub role: StructRole,
    /// Whether the language or its library defines it, so that any client can make and read one.
    pub predefined: bool,
    /// Whose code defines it.
    pub party: PartyId,
}

impl StructType {
    /// Whether `struct->vector` shows its fields. The library's types whose names start with `%` are no structs in Racket.
    pub fn shows_fields(&self) -> bool {
        self.style == StructStyle::Transparent && !(self.predefined && self.name.starts_with('%'))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StructRole {
    /// Whoever can name it can make a subtype.
    Open,
    Sealed,
    /// A subtype that the expander adds, whose instances carry the [descriptor](scvc_scalars::descriptor) of their type. The
    /// descriptor says how they print and compare, and may hide fields that the style shows.
    Carrier,
    /// It has no instances when the program runs. To the verifier, they are the client's objects that have some
    /// property, whatever else those are, and the one field is the property's value.
    Interface,
}

#[derive(Clone, Debug)]
pub struct Field {
    pub name: String,
    pub mutable: bool,
}

/// How printing, `equal?` and hashing see an instance.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StructStyle {
    Opaque,
    /// Opaque, but printed by the label in its last field: a symbol as `#<label>`, and a string as a struct of that name
    /// whose fields are hidden.
    Labelled,
    Transparent,
    /// A set of the keys of the hash table in its only field.
    Set,
    /// Stands for the value in its first field: mutable data under a contract.
    Proxy,
}

impl StructStyle {
    pub fn shows_parts(self) -> bool {
        !matches!(self, StructStyle::Opaque | StructStyle::Labelled)
    }
}

impl StructId {
    /// The type of sets.
    pub const SET: StructId = StructId(Exception::ALL.len() as u32);

    /// A predefined exception type. Its fields are the message, and in the stead of continuation
    /// marks the place to print if nobody catches it (a string, or anything else for no place).
    pub fn exception(exception: Exception) -> StructId {
        StructId(exception as u32)
    }
}

impl Default for Program {
    /// A program with no modules, and only the predefined parties and struct types.
    fn default() -> Self {
        let field = |name: &str| Field { name: name.into(), mutable: false };
        let exceptions = Exception::ALL.map(|exception| StructType {
            name: exception.name().into(),
            parent: exception.parent().map(StructId::exception),
            fields: vec![field("message"), field("continuation-marks")],
            style: StructStyle::Transparent,
            role: StructRole::Open,
            predefined: true,
            party: PartyId::LIBRARY,
        });
        let set = StructType {
            name: "set".into(),
            parent: None,
            fields: vec![field("table")],
            style: StructStyle::Set,
            role: StructRole::Sealed,
            predefined: true,
            party: PartyId::LIBRARY,
        };
        Program {
            sources: Sources::default(),
            modules: Vec::new(),
            variables: Vec::new(),
            sites: Vec::new(),
            monitors: Vec::new(),
            parties: vec![
                Party { name: "client".into(), unknown: true },
                Party { name: "library".into(), unknown: false },
            ],
            structs: exceptions.into_iter().chain([set]).collect(),
            unseen: Unseen::default(),
            provenance: Provenance::default(),
        }
    }
}

impl Program {
    pub fn new_variable(&mut self, name: impl Into<String>, module_level: bool) -> VarId {
        self.variables.push(Variable { name: name.into(), module_level, assigned: false, hoisted: false });
        VarId(self.variables.len() as u32 - 1)
    }

    pub fn new_site(&mut self, span: Span, party: PartyId) -> SiteId {
        self.sites.push(Site { span, party });
        SiteId(self.sites.len() as u32 - 1)
    }

    pub fn place(&self, site: SiteId) -> Place {
        self.sources.place(self[site].span)
    }

    /// The source text at a site, as data.
    pub fn written(&self, site: SiteId) -> Datum {
        let read = read_datum(&mut Text::new(self.sources.text(self[site].span)));
        read.ok().flatten().unwrap_or_else(|| Datum::Symbol("???".into()))
    }

    /// What a contract's name calls a function. A built-in predicate keeps the spelling by which it was named. That
    /// of a `struct` clause has none but the name of its type.
    pub fn predicate_name(&self, lambda: &Lambda) -> Datum {
        let symbol = |name: &String| Datum::Symbol(name.clone());
        match (self.written(lambda.site), &lambda.name) {
            // A function that the whole program shares with the prelude is written nowhere.
            (_, Some(name)) if self.sources.text(self[lambda.site].span).is_empty() => symbol(name),
            (Datum::Symbol(kind), Some(name)) if name.strip_suffix('?') == Some(&kind) => symbol(name),
            (Datum::Symbol(spelling), _) => Datum::Symbol(spelling),
            (_, Some(name)) => symbol(name),
            (anonymous, None) => anonymous,
        }
    }

    pub fn operand_count(&self, operator: Operator) -> usize {
        match operator {
            Operator::Primitive(row) => row.operands,
            Operator::Construct(kind) => self[kind].fields.len(),
            Operator::IsInstance(_) | Operator::GetField(..) => 1,
            Operator::SetField(..) => 2,
        }
    }

    /// The type that declares a field.
    pub fn owner(&self, kind: StructId, field: usize) -> StructId {
        self.lineage(kind).take_while(|&owner| field < self[owner].fields.len()).last().unwrap_or(kind)
    }

    pub fn accessor_name(&self, kind: StructId, field: usize) -> String {
        let owner = &self[self.owner(kind, field)];
        format!("{}-{}", owner.name, owner.fields[field].name)
    }

    /// A struct type and then its ancestors.
    pub fn lineage(&self, kind: StructId) -> impl Iterator<Item = StructId> + Clone {
        std::iter::successors(Some(kind), |&kind| self[kind].parent)
    }

    /// Whether instances of `kind` are also instances of `ancestor`.
    pub fn inherits(&self, kind: StructId, ancestor: StructId) -> bool {
        self.lineage(kind).any(|kind| kind == ancestor)
    }
}

macro_rules! tables {
    ($($id:ty => $table:ident: $row:ty),*) => {$(
        impl std::ops::Index<$id> for Program {
            type Output = $row;

            fn index(&self, id: $id) -> &$row {
                &self.$table[id.index()]
            }
        }
    )*};
}

tables!(
    VarId => variables: Variable,
    SiteId => sites: Site,
    MonitorId => monitors: Monitor,
    PartyId => parties: Party,
    StructId => structs: StructType
);
