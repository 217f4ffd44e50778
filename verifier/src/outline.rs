//! What one pass over the program's text tells the engine: its functions, what they capture, and a
//! few properties of the whole.

use petgraph::algo::kosaraju_scc;
use petgraph::graphmap::DiGraphMap;
use rustc_hash::{FxHashMap, FxHashSet};
use scvc_core::monitor::{Aggregate, Calls, Cells, Collection, Use};
use scvc_core::table::{Effect, Implementation, Kind, Op, Requirement, Runtime, Yield};
use scvc_core::*;

pub struct Function<'p> {
    pub lambda: &'p Lambda,
    /// The local variables that a closure holds. The functions of one `Fix` share the list.
    pub captured: Vec<VarId>,
    /// The functions of its `Fix` that it mentions, by variable.
    pub siblings: Vec<(VarId, SiteId)>,
    /// The number of expressions in each clause, without those of inner functions.
    pub sizes: Vec<usize>,
    /// Whether it mentions itself, or some function of its `Fix` mentions another.
    pub recursive: bool,
    /// Whether it is one of many module-level functions that all lead to each other.
    pub is_in_large_cycle: bool,
    /// Whether it stands in the file that is being verified.
    pub is_named: bool,
}

/// A form of some module's body.
pub struct TopLevel<'p> {
    pub form: &'p Form,
    pub module: usize,
}

#[derive(Default)]
pub struct Outline<'p> {
    /// The forms that run, in order.
    pub forms: Vec<TopLevel<'p>>,
    /// How many expressions they have, and variables that their functions capture.
    pub size: usize,
    /// The index in `forms` of each module-level definition.
    pub definitions: FxHashMap<VarId, usize>,
    pub functions: FxHashMap<SiteId, Function<'p>>,
    pub contracts: FxHashMap<SiteId, &'p Contract>,
    pub monitors: Vec<(MonitorId, &'p Slot)>,
    /// Each `•`, and whether it is evaluated at most once.
    pub unknowns: FxHashMap<SiteId, bool>,
    /// The struct types that a module with unknown code inside mentions.
    pub exposed_structs: FxHashSet<StructId>,
    /// The accessors and mutators that are used as values.
    pub operator_values: FxHashSet<Operator>,
    /// The struct types that some contract takes apart or watches.
    pub contracted_structs: FxHashSet<StructId>,
    /// Whether some contract goes on watching a container.
    pub watches_containers: bool,
    /// The fields that it may watch, each with the type that declares it.
    guarded_fields: FxHashSet<(StructId, usize)>,
    /// The contracts that may contain themselves.
    pub recursive_contracts: FxHashSet<SiteId>,
    /// The contracts that are made at most once.
    pub made_once: FxHashSet<SiteId>,
    wrappers: FxHashMap<SiteId, &'p Calls>,
    pub has_seals: bool,
    /// Whether the runtime finds instances for the program, to print or compare them.
    pub finds_carriers: bool,
    /// Whether the program delimits, suspends or resumes computations.
    pub suspends: bool,
    pub reads_marks: bool,
    /// Whether the program asks questions about contracts.
    pub reflects: bool,
    /// Whether it makes tables that compare their keys by identity.
    pub has_identity_tables: bool,
    pub takes_multiple_values: bool,
    pub changes_strings: bool,
    pub changes_containers: bool,
    /// Whether it sets a parameter on which printing depends.
    pub changes_printing: bool,
    /// Whether it calls `read`, which can make cycles of pairs and of other data that never changes.
    pub reads_data: bool,
}

impl<'p> Outline<'p> {
    pub fn new(program: &'p Program, closed: bool) -> Self {
        let mut survey = Survey {
            program,
            outline: Outline::default(),
            depths: vec![0; program.variables.len()],
            open: Vec::new(),
            size: 0,
            defining: None,
            mentions: DiGraphMap::new(),
            structs: Vec::new(),
            has_unknown_code: false,
            is_named: false,
            may_run_again: false,
        };
        for (index, module) in program.modules.iter().enumerate().filter(|(_, module)| module.runs || !closed) {
            survey.module(index, module);
        }
        survey.mark_large_cycles();
        survey.outline
    }

    pub fn meaning(&self, contract: SiteId) -> &'p Meaning {
        &self.contracts[&contract].meaning
    }

    /// Whether a function of the file that is being verified is the user's, and no copy of the library's.
    pub fn is_written_in_named_file(&self, program: &Program, function: SiteId) -> bool {
        self.functions[&function].is_named && !program.provenance.copied_functions.contains(&function)
    }

    /// What the wrappers of a contract do.
    pub fn calls(&self, contract: SiteId) -> &'p Calls {
        self.wrappers[&contract]
    }

    /// Whether a field holds a hidden box: it does if it is mutable, or if a contract may guard it.
    pub fn is_boxed(&self, program: &Program, kind: StructId, field: usize) -> bool {
        program[kind].fields[field].mutable
            || (!self.guarded_fields.is_empty() && self.guarded_fields.contains(&(program.owner(kind, field), field)))
    }

    /// The contract that an expression makes or names, if that is plain to see.
    pub fn contract_behind(&self, expr: &'p Expr) -> Option<&'p Contract> {
        const MOST_ALIASES: usize = 8;
        let definition = |expr: &&'p Expr| match expr {
            Expr::Variable(variable) | Expr::EarlyVariable(_, variable) => {
                Some(self.forms[*self.definitions.get(variable)?].form.expr())
            }
            _ => None,
        };
        match std::iter::successors(Some(expr), definition).take(MOST_ALIASES).last()? {
            Expr::Contract(_, contract) => Some(contract),
            _ => None,
        }
    }
}

struct Survey<'p> {
    program: &'p Program,
    outline: Outline<'p>,
    /// How many functions were open where each local variable is bound.
    depths: Vec<usize>,
    /// The variables mentioned so far in each open function or `Fix`, but bound outside it.
    open: Vec<Vec<VarId>>,
    size: usize,
    defining: Option<VarId>,
    /// From each module-level definition to the module-level variables in it.
    mentions: DiGraphMap<VarId, ()>,
    structs: Vec<StructId>,
    has_unknown_code: bool,
    is_named: bool,
    /// Whether the form has come past code that may call a client's, which can return twice.
    may_run_again: bool,
}

impl<'p> Survey<'p> {
    fn module(&mut self, index: usize, module: &'p Module) {
        self.is_named = module.is_named();
        for form in &module.body {
            (self.defining, self.may_run_again) = (None, false);
            if let Form::Define(variable, _) = form {
                self.outline.definitions.insert(*variable, self.outline.forms.len());
                self.defining = Some(*variable);
            }
            self.outline.forms.push(TopLevel { form, module: index });
            self.expr(form.expr());
            if let Expr::Lambda(lambda) = form.expr() {
                let mentions_itself = self.defining.is_some_and(|own| self.mentions.contains_edge(own, own));
                self.outline.functions.entry(lambda.site).and_modify(|function| function.recursive = mentions_itself);
            }
        }
        let structs = std::mem::take(&mut self.structs);
        if std::mem::take(&mut self.has_unknown_code) {
            self.outline.exposed_structs.extend(structs);
        }
    }

    fn mark_large_cycles(&mut self) {
        const LARGE: usize = 8;
        let Outline { forms, definitions, functions, .. } = &mut self.outline;
        for variable in kosaraju_scc(&self.mentions).into_iter().filter(|cycle| cycle.len() > LARGE).flatten() {
            if let Expr::Lambda(lambda) = forms[definitions[&variable]].form.expr() {
                functions.entry(lambda.site).and_modify(|function| function.is_in_large_cycle = true);
            }
        }
    }

    fn bind(&mut self, variables: impl IntoIterator<Item = VarId>) {
        variables.into_iter().for_each(|variable| self.depths[variable.index()] = self.open.len());
    }

    fn mention(&mut self, variable: VarId) {
        if !self.program[variable].module_level {
            let capturing = self.open[self.depths[variable.index()]..].iter_mut().rev();
            capturing.take_while(|captured| !captured.contains(&variable)).for_each(|captured| captured.push(variable));
        } else if let Some(defining) = self.defining {
            self.mentions.add_edge(defining, variable, ());
        }
    }

    fn expr(&mut self, expr: &'p Expr) {
        self.size += 1;
        self.outline.size += 1;
        match expr {
            Expr::Lambda(lambda) => return self.group(&[(None, lambda)]),
            Expr::Fix(functions, body) => {
                self.bind(functions.iter().map(|(variable, _)| *variable));
                self.group(&functions.iter().map(|(variable, lambda)| (Some(*variable), lambda)).collect::<Vec<_>>());
                return self.expr(body);
            }
            Expr::Variable(variable) | Expr::EarlyVariable(_, variable) => self.mention(*variable),
            Expr::Assign(variable, _) => {
                self.outline.changes_containers = true;
                self.mention(*variable);
            }
            Expr::Let(variable, ..) | Expr::Try(_, variable, _) => self.bind([*variable]),
            Expr::Receive(receive) => {
                self.outline.takes_multiple_values = true;
                self.bind(receive.variables.iter().chain(&receive.rest).copied());
            }
            Expr::Operate(_, operator, _) => self.operator(*operator),
            Expr::Contract(site, contract) => self.contract(*site, contract),
            Expr::Monitor(monitor, slot, ..) => self.outline.monitors.push((*monitor, slot)),
            Expr::Unknown(site) if !self.program.unseen.sites.contains(site) => {
                self.outline.unknowns.insert(*site, self.open.is_empty());
                self.has_unknown_code |= !self.program[self.program[*site].party].unknown;
            }
            _ => {}
        }
        expr.each_child(|child| self.expr(child));
        self.may_run_again |=
            self.open.is_empty() && (matches!(expr, Expr::Call(_)) || suspension::runs_contracts(expr));
        if let Expr::Contract(site, _) = expr {
            self.outline.made_once.extend((self.open.is_empty() && !self.may_run_again).then_some(*site));
        }
    }

    /// Surveys functions that share what they capture.
    fn group(&mut self, members: &[(Option<VarId>, &'p Lambda)]) {
        let outer_size = self.size;
        let sites: FxHashMap<_, _> =
            members.iter().filter_map(|(variable, it)| Some(((*variable)?, it.site))).collect();
        let (mut captured, mut surveyed) = (Vec::new(), Vec::new());
        for &(_, lambda) in members {
            self.open.push(Vec::new());
            let (sizes, mut siblings) = (self.clauses(lambda), Vec::new());
            for variable in self.open.pop().unwrap_or_default() {
                match sites.get(&variable) {
                    Some(&site) => siblings.push((variable, site)),
                    None => captured.extend((!captured.contains(&variable)).then_some(variable)),
                }
            }
            surveyed.push((lambda, sizes, siblings));
        }
        self.outline.size += captured.len();
        let recursive = surveyed.iter().any(|(_, _, siblings)| !siblings.is_empty());
        for (lambda, sizes, siblings) in surveyed {
            let (captured, is_named) = (captured.clone(), self.is_named);
            let function =
                Function { lambda, captured, siblings, sizes, recursive, is_in_large_cycle: false, is_named };
            self.outline.functions.insert(lambda.site, function);
        }
        self.size = outer_size;
    }

    fn clauses(&mut self, lambda: &'p Lambda) -> Vec<usize> {
        let size_of = |clause: &'p Clause| {
            self.size = 0;
            self.bind(clause.parameters());
            // The function for an operator is written nowhere but at the operator's name.
            if let Expr::Operate(site, operator @ (Operator::GetField(..) | Operator::SetField(..)), _) = clause.body
                && self.program[site].span == self.program[lambda.site].span
            {
                self.outline.operator_values.insert(operator);
            }
            self.expr(&clause.body);
            self.size
        };
        lambda.clauses.iter().map(size_of).collect()
    }

    fn contract(&mut self, site: SiteId, contract: &'p Contract) {
        let outline = &mut self.outline;
        outline.contracts.insert(site, contract);
        contract.meaning.step.each_use(|used| match used {
            Use::CallOnce(_) => _ = outline.recursive_contracts.insert(site),
            Use::Seal => outline.has_seals = true,
            Use::Describe => outline.reflects = true,
            Use::Wrap(calls) => _ = outline.wrappers.insert(site, calls),
            Use::Results(count) => outline.takes_multiple_values |= count != 1,
            Use::Rebuild(Aggregate::Struct(kind)) => {
                self.structs.push(kind);
                outline.contracted_structs.insert(kind);
            }
            Use::Guard(guard) => {
                outline.watches_containers = true;
                for access in &guard.reads {
                    if let (Collection::Struct(kind), Cells::At(field)) = (guard.of, access.cells) {
                        outline.contracted_structs.insert(kind);
                        outline.guarded_fields.insert((self.program.owner(kind, field), field));
                    }
                }
            }
            _ => {}
        });
    }

    fn operator(&mut self, operator: Operator) {
        match operator {
            Operator::Primitive(row) => {
                let needs = |kind| move |check: &Requirement| matches!(check, Requirement::Is(_, own) if *own == kind);
                self.outline.reflects |= matches!(row.implementation, Implementation::Intrinsic(Op::Reflect(_)));
                self.outline.has_identity_tables |= row.makes_identity_table();
                self.outline.finds_carriers |= matches!(
                    row.implementation,
                    Implementation::Runtime(
                        Runtime::PrintedPieces
                            | Runtime::PairsToCompare
                            | Runtime::PairsForKey
                            | Runtime::HashedInstances
                    )
                );
                self.outline.suspends |= [Op::Delimit, Op::Suspend, Op::Resume].into_iter().any(|op| row.is(op));
                self.outline.reads_marks |= row.is(Op::ImmediateMark);
                self.outline.reads_data |= row.gives == Yield::Data;
                self.outline.changes_printing |=
                    row.implementation == Implementation::Runtime(Runtime::SetCaseSensitive);
                self.outline.changes_strings |= row.checks.iter().any(needs(Kind::MutableString));
                self.outline.changes_containers |=
                    row.effect == Effect::Writes || row.checks.iter().any(needs(Kind::MutableBytes));
            }
            Operator::SetField(kind, _) => {
                self.outline.changes_containers = true;
                self.structs.push(kind);
            }
            Operator::Construct(kind) | Operator::IsInstance(kind) | Operator::GetField(kind, _) => {
                self.structs.push(kind)
            }
        }
    }
}
