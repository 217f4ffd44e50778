//! What the search reads off the program's text, once.

use rustc_hash::{FxHashMap, FxHashSet};
use scvc_core::source::Span;
use scvc_core::{Export, Exported, Expr, Form, Module, Operator, PartyId, Program, StructId, VarId};
use scvc_scalars::Datum;

use super::clue::Clue;
use crate::{Config, Model};

pub(super) struct Survey<'p> {
    pub(super) program: &'p Program,
    pub(super) closed: bool,
    /// Whether unknown code may use floats, complex numbers, mutable strings and state.
    pub(super) awkward: bool,
    /// How many modules run before a client. The `main` submodule, and what only that requires, come after.
    pub(super) before_client: usize,
    /// Each with the index of its module.
    pub(super) exports: Vec<(usize, &'p Export)>,
    /// The exports that construct, read or write a struct.
    pub(super) operators: Vec<(Operator, usize)>,
    /// For each module, those whose variables it uses.
    pub(super) needs: Vec<Vec<usize>>,
    /// The literals and type tests in the user's code.
    pub(super) clues: Vec<Clue>,
    /// The definitions that hold each site and monitor.
    holders: FxHashMap<Span, Vec<VarId>>,
    /// The definitions that mention each module-level variable.
    users: FxHashMap<VarId, Vec<VarId>>,
}

impl<'p> Survey<'p> {
    pub(super) fn of(program: &'p Program, options: &Config) -> Self {
        let modules = || program.modules.iter().enumerate();
        let mut survey = Survey {
            program,
            closed: options.closed,
            before_client: program.modules.len(),
            awkward: options.model == Model::Racket,
            exports: modules()
                .flat_map(|(index, module)| module.exports.iter().map(move |export| (index, export)))
                .collect(),
            operators: Vec::new(),
            needs: vec![Vec::new(); program.modules.len()],
            clues: Vec::new(),
            holders: FxHashMap::default(),
            users: FxHashMap::default(),
        };
        if let Some(file) = (0..program.modules.len()).find(|&module| survey.is_main_file(module)) {
            survey.before_client = file + 1;
        }
        let forms = || modules().flat_map(|(index, module)| module.body.iter().map(move |form| (index, form)));
        let definitions: Definitions =
            forms().filter_map(|(index, form)| Some((defined(form)?, (index, form.expr())))).collect();
        let mut seen = FxHashSet::default();
        for (module, form) in forms() {
            form.expr().walk(&mut |expr| {
                survey.note_uses(module, defined(form), expr, &definitions);
                if program.modules[module].party != PartyId::LIBRARY {
                    survey.clues.extend(clues_in(expr).into_iter().filter(|clue| seen.insert(format!("{clue:?}"))));
                }
            });
        }
        let operator = |export: &Export| match export.value {
            Exported::Operator(operator) => Some(operator),
            Exported::Variable(variable) => operator_behind(&Expr::Variable(variable), &definitions, ALIASES),
        };
        let exports = survey.exports.iter().enumerate();
        survey.operators = exports.filter_map(|(index, (_, export))| Some((operator(export)?, index))).collect();
        survey
    }

    fn note_uses(&mut self, module: usize, holder: Option<VarId>, expr: &Expr, definitions: &Definitions) {
        let site = match expr {
            Expr::Operate(site, ..) | Expr::EarlyVariable(site, _) => Some(*site),
            Expr::Call(call) => Some(call.site),
            Expr::Assert(assert) => Some(assert.site),
            Expr::Receive(receive) => Some(receive.site),
            _ => None,
        };
        let monitor = if let Expr::Monitor(monitor, ..) = expr { Some(self.program[*monitor].span) } else { None };
        if let Some(span) = site.map(|site| self.program[site].span).or(monitor) {
            self.holders.entry(span).or_default().extend(holder);
        }
        if let Expr::Variable(variable) | Expr::EarlyVariable(_, variable) = expr
            && let Some(&(home, _)) = definitions.get(variable)
        {
            self.users.entry(*variable).or_default().extend(holder);
            if home != module && !self.needs[module].contains(&home) {
                self.needs[module].push(home);
            }
        }
    }

    /// The verified file's exports from whose code one of these places can be reached.
    pub(super) fn exports_reaching(&self, places: impl Iterator<Item = Span>) -> Vec<usize> {
        let mut pending: Vec<_> = places.filter_map(|span| self.holders.get(&span)).flatten().copied().collect();
        let mut reaching = FxHashSet::default();
        while let Some(variable) = pending.pop() {
            if reaching.insert(variable) {
                pending.extend(self.users.get(&variable).into_iter().flatten());
            }
        }
        let reaches = |&index: &usize| matches!(self.exports[index].1.value, Exported::Variable(variable) if reaching.contains(&variable));
        (0..self.exports.len()).filter(|&index| self.is_named(index)).filter(reaches).collect()
    }

    pub(super) fn is_main_file(&self, module: usize) -> bool {
        let module = &self.program.modules[module];
        module.is_named() && module.path.as_ref().is_some_and(|path| path.submodules.is_empty())
    }

    /// Whether an export is one of the file that is being verified.
    pub(super) fn is_named(&self, export: usize) -> bool {
        self.program.modules[self.exports[export].0].is_named()
    }

    /// Whether a client has anything of the program to use or to run.
    pub(super) fn has_client(&self) -> bool {
        let offers = |module: &Module| module.path.is_some() && !(module.runs && module.exports.is_empty());
        !self.closed && self.program.modules.iter().any(offers)
    }

    /// The modules that run after a client.
    pub(super) fn late_modules(&self) -> impl Iterator<Item = &'p Module> {
        self.program.modules[self.before_client..].iter().filter(|module| module.runs)
    }

    /// The exports that make an instance of this type.
    pub(super) fn constructors(&self, wanted: StructId) -> Vec<(StructId, usize)> {
        let constructs = |&(operator, export): &(Operator, usize)| match operator {
            Operator::Construct(kind) if self.program.inherits(kind, wanted) => Some((kind, export)),
            _ => None,
        };
        self.operators.iter().filter_map(constructs).collect()
    }
}

/// The module and the expression of each module-level variable.
type Definitions<'p> = FxHashMap<VarId, (usize, &'p Expr)>;

/// How many names and monitors may stand between an export and the operator that it is.
const ALIASES: usize = 8;

fn defined(form: &Form) -> Option<VarId> {
    if let Form::Define(variable, _) = form { Some(*variable) } else { None }
}

fn clues_in(expr: &Expr) -> Vec<Clue> {
    match expr {
        Expr::Constant(datum) => match &**datum {
            Datum::List(items) => items.iter().filter_map(Clue::literal).collect(),
            atom => Clue::literal(atom).into_iter().collect(),
        },
        Expr::Operate(_, operator, _) => Clue::of_operand(*operator, 0).into_iter().collect(),
        _ => Vec::new(),
    }
}

/// The struct operator that a function does nothing but apply to its parameters.
fn operator_behind(expr: &Expr, definitions: &Definitions, aliases: usize) -> Option<Operator> {
    let behind = |inner| operator_behind(inner, definitions, aliases.checked_sub(1)?);
    match expr {
        Expr::Variable(variable) | Expr::EarlyVariable(_, variable) => behind(definitions.get(variable)?.1),
        Expr::Monitor(_, _, value, _) => behind(value),
        Expr::Lambda(lambda) => {
            let clause = lambda.clauses.first()?;
            let Expr::Operate(_, operator, operands) = &clause.body else { return None };
            let variables = operands
                .iter()
                .map(|operand| if let Expr::Variable(variable) = operand { Some(*variable) } else { None });
            (variables.eq(clause.parameters().map(Some)) && !matches!(operator, Operator::Primitive(_)))
                .then_some(*operator)
        }
        _ => None,
    }
}
