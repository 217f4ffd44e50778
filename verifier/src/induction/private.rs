//! Mutable state that outlives any one call, and that only the program's own code can reach. If the executor runs all
//! the code that uses such a place, one relation can tell what it holds.

use rustc_hash::FxHashMap;
use scvc_core::table::Op;
use scvc_core::{Exported, Expr, Form, Operator, Program, StructId, StructRole, StructStyle, VarId};

use crate::outline::Outline;

/// More variables or fields than this are not related.
const MOST_MEMBERS: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Place {
    /// The elements of the vectors in an immutable field.
    Vectors(StructId, usize),
    /// The fields of a type that has several, some of them mutable.
    Fields(StructId),
    /// The assigned module-level variables in the [run](Private::runs) with this number.
    Variables(usize),
}

pub struct Private<'p> {
    program: &'p Program,
    outline: &'p Outline<'p>,
    /// Assigned variables that are defined as constants, with no code run between the definitions.
    pub runs: Vec<Vec<(VarId, &'p Expr)>>,
    run_of: FxHashMap<VarId, usize>,
    /// The places that matter, and of each whether it is private.
    places: FxHashMap<Place, bool>,
}

impl<'p> Private<'p> {
    pub fn new(program: &'p Program, outline: &'p Outline<'p>) -> Self {
        let mut runs = vec![Vec::new()];
        for form in &outline.forms {
            match form.form {
                Form::Define(variable, value @ Expr::Constant(_)) if program[*variable].assigned => {
                    runs.last_mut().into_iter().for_each(|run| run.push((*variable, value)));
                }
                Form::Define(_, Expr::Constant(_) | Expr::Lambda(_)) => {}
                _ => runs.push(Vec::new()),
            }
        }
        runs.retain(|run| (2..=MOST_MEMBERS).contains(&run.len()));
        let run_of =
            runs.iter().enumerate().flat_map(|(number, run)| run.iter().map(move |it| (it.0, number))).collect();
        Private { program, outline, runs, run_of, places: FxHashMap::default() }
    }

    /// Adds the places that some code plainly reads.
    pub fn add_those_in(&mut self, code: &Expr) {
        let mut vectors = FxHashMap::<VarId, Place>::default();
        let vector_in = |vectors: &FxHashMap<VarId, Place>, expr: &Expr| match *expr {
            Expr::Operate(_, Operator::GetField(kind, index), _) => Some(Place::Vectors(kind, index)),
            Expr::Variable(variable) => vectors.get(&variable).copied(),
            _ => None,
        };
        code.walk(&mut |expr| {
            let place = match expr {
                Expr::Let(variable, value, _) => {
                    return vectors.extend(vector_in(&vectors, value).map(|it| (*variable, it)));
                }
                Expr::Operate(_, Operator::Primitive(row), operands) if row.is(Op::VectorRef) => {
                    vector_in(&vectors, &operands[0])
                }
                &Expr::Operate(_, Operator::GetField(kind, index), _) => {
                    self.program[kind].fields[index].mutable.then_some(Place::Fields(kind))
                }
                Expr::Variable(variable) | Expr::EarlyVariable(_, variable) => {
                    self.run_of.get(variable).map(|&it| Place::Variables(it))
                }
                _ => None,
            };
            if let Some(place) = place.filter(|place| !self.places.contains_key(place)) {
                self.places.insert(place, self.is_private(place));
            }
        });
    }

    pub fn has(&self, place: Place) -> bool {
        self.places.get(&place) == Some(&true)
    }

    pub fn places(&self) -> Vec<Place> {
        let mut places: Vec<Place> = self.places.keys().copied().filter(|&place| self.has(place)).collect();
        places.sort_unstable();
        places
    }

    /// The run that has a variable, and the variable's place in it.
    pub fn variable(&self, variable: VarId) -> Option<(usize, usize)> {
        let run = *self.run_of.get(&variable).filter(|&&run| self.has(Place::Variables(run)))?;
        Some((run, self.runs[run].iter().position(|member| member.0 == variable)?))
    }

    /// The places that an expression itself may change, or hand on for other code to change.
    pub fn changed_by(&self, expr: &Expr) -> Vec<Place> {
        let mut places = match *expr {
            Expr::Operate(_, Operator::Construct(kind), _) if !self.places.is_empty() => {
                (0..self.program[kind].fields.len())
                    .map(|it| Place::Vectors(kind, it))
                    .chain([Place::Fields(kind)])
                    .collect()
            }
            Expr::Operate(_, Operator::GetField(kind, index), _) => vec![Place::Vectors(kind, index)],
            Expr::Operate(_, Operator::SetField(kind, _), _) => vec![Place::Fields(kind)],
            Expr::Assign(variable, _) => Vec::from_iter(self.run_of.get(&variable).map(|&it| Place::Variables(it))),
            _ => Vec::new(),
        };
        places.retain(|&place| self.has(place));
        places
    }

    fn is_private(&self, place: Place) -> bool {
        let (program, outline) = (self.program, self.outline);
        let exports = || program.modules.iter().flat_map(|module| &module.reachable);
        let (kind, fields) = match place {
            _ if !outline.unknowns.is_empty() || !program.unseen.files.is_empty() => return false,
            Place::Variables(run) => {
                return !exports()
                    .any(|it| matches!(it, Exported::Variable(variable) if self.run_of.get(variable) == Some(&run)));
            }
            Place::Vectors(kind, index) if !outline.is_boxed(program, kind, index) => (kind, index..index + 1),
            Place::Fields(kind) if (2..=MOST_MEMBERS).contains(&program[kind].fields.len()) => {
                (kind, 0..program[kind].fields.len())
            }
            _ => return false,
        };
        // With an accessor, a client can put a chaperone on the field.
        let uses =
            |index| [Operator::Construct(kind), Operator::GetField(kind, index), Operator::SetField(kind, index)];
        let is_handed_out = |operator| {
            outline.operator_values.contains(&operator)
                || exports().any(|it| matches!(*it, Exported::Operator(own) if own == operator))
        };
        let declared = &program[kind];
        declared.style == StructStyle::Opaque
            && matches!(declared.role, StructRole::Open | StructRole::Sealed)
            && !declared.predefined
            && declared.parent.is_none()
            && program.structs.iter().all(|other| other.parent != Some(kind))
            && program.modules.iter().all(|module| !module.reachable_structs.contains(&kind))
            && !outline.contracted_structs.contains(&kind)
            && !fields.flat_map(uses).any(is_handed_out)
    }
}
