//! The checks of `--termination`: that each recursive function and loop of the named file ends.
//!
//! The levels run once more for these, tracing every call. So the flag changes no other verdict.

use std::collections::{BTreeMap, BTreeSet};

use petgraph::algo::kosaraju_scc;
use petgraph::graphmap::DiGraphMap;
use scvc_core::{Expr, Form, Lambda, Program, SiteId, VarId};

use crate::engine::{Doubt, Findings, Loops, ProgramBudget, analyse};
use crate::level::Level;
use crate::outline::Outline;
use crate::report::head;
use crate::solver::Solver;
use crate::{Check, CheckKind, Config, Status};

/// Adds a check for each loop, and keeps the checks in source order.
pub fn add_checks(
    program: &Program,
    outline: &Outline,
    options: &Config,
    solver: &mut dyn Solver,
    checks: &mut Vec<Check>,
) {
    let found = watch_loops(program, outline, options, solver);
    let mut functions = recursive_in_text(program, outline);
    // Recursion that the text does not show goes through a method, a box or an argument.
    for cycle in found.iter().flat_map(|found| &found.cycles) {
        if !cycle.iter().any(|site| functions.contains(site)) {
            functions.extend(cycle);
        }
    }
    // The nested loops of one `for*` are one check.
    let mut by_place = BTreeMap::<_, Check>::new();
    for site in functions {
        let check = check_of(program, outline, found.as_ref(), site);
        let known = by_place.entry(check.span).or_insert_with(|| check.clone());
        if known.status == Status::Proved {
            *known = Check { is_reached: known.is_reached || check.is_reached, ..check };
        }
    }
    checks.extend(by_place.into_values());
    checks.sort_by_key(|check| check.span);
}

/// Each level is sound alone, so a doubt stays only if every level has it. Gives nothing if the first level ran out of
/// budget.
fn watch_loops(program: &Program, outline: &Outline, options: &Config, solver: &mut dyn Solver) -> Option<Loops> {
    let levels = if options.simple { &[Level::SIMPLE][..] } else { &[Level::QUICK, Level::RELATIONAL, Level::DEEP] };
    let mut budget = ProgramBudget::new(options, outline.size);
    let mut run = |level: Level, earlier: Option<&Findings>| {
        analyse(program, outline, options, Level { watches_loops: true, ..level }, solver, earlier, &mut budget).ok()
    };
    let mut findings = run(levels[0], None)?;
    let mut loops = std::mem::take(&mut findings.loops);
    for &level in &levels[1..] {
        if loops.doubts.is_empty() || findings.is_overrun {
            break;
        }
        let Some(later) = run(level, Some(&findings)) else { break };
        let left = later.loops.doubts.iter().filter(|(site, _)| loops.doubts.contains_key(site));
        loops.doubts = left.map(|(&site, &doubt)| (site, doubt)).collect();
        findings = later.combined_with(findings);
    }
    Some(loops)
}

fn check_of(program: &Program, outline: &Outline, found: Option<&Loops>, site: SiteId) -> Check {
    let doubt = found.and_then(|found| found.doubts.get(&site).copied());
    let is_skipped = doubt == Some(Doubt::Unknown) && !program.unseen.files.is_empty();
    let reason = match doubt {
        None => found.is_none().then(|| "the budget ran out".into()),
        Some(Doubt::OwnCycle) => Some("nothing is shown to get smaller, towards a limit, on every round".into()),
        Some(Doubt::Cycle(Some(other))) => {
            Some(format!("it runs `{}`, which is not shown to end", name_of(program, outline, other)))
        }
        Some(Doubt::Cycle(None)) => Some("it checks a contract that is not shown to end".into()),
        Some(Doubt::Continuation) => Some("it captures or resumes a continuation, a generator or a thread".into()),
        Some(Doubt::Unknown) if is_skipped => Some("it calls code that scvc has not seen".into()),
        Some(Doubt::Unknown) => Some("it calls code that the verifier cannot follow".into()),
    };
    Check {
        kind: CheckKind::Primitive,
        party: program[site].party,
        span: program[site].span,
        subject: name_of(program, outline, site).into(),
        expected: "termination".into(),
        status: reason.map_or(Status::Proved, Status::Unproved),
        open: Vec::new(),
        is_reached: found.is_none_or(|found| found.reached.contains(&site)),
        is_kept: false,
        is_skipped,
        is_termination: true,
    }
}

/// The loop of a form, such as `for`, has a name that the user never wrote. It is called by the form's.
fn name_of<'p>(program: &'p Program, outline: &Outline<'p>, site: SiteId) -> &'p str {
    let text = program.sources.text(program[site].span);
    let head = head(text);
    let is_written = |name: &&str| text.is_empty() || head.contains("lambda") || head == "λ" || text.contains(name);
    let is_copied = program.provenance.copied_functions.contains(&site);
    outline.functions[&site].lambda.name.as_deref().filter(|_| !is_copied).filter(is_written).unwrap_or(head)
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
enum Node {
    Function(SiteId),
    Variable(VarId),
}

/// Leads from a function to the variables and functions in it, and from a variable to the function that it names.
#[derive(Default)]
struct Mentions {
    graph: DiGraphMap<Node, ()>,
    named: BTreeSet<SiteId>,
}

/// The functions that are bound to a name, and lead back to that name.
fn recursive_in_text(program: &Program, outline: &Outline) -> BTreeSet<SiteId> {
    let mut mentions = Mentions::default();
    for form in outline.forms.iter().filter(|form| program.modules[form.module].is_named()) {
        if let Form::Define(variable, value) = form.form {
            mentions.bind(*variable, value);
        }
        mentions.visit(form.form.expr(), None);
    }
    // The name is a node of its own, so every cycle has at least two.
    let cycles = kosaraju_scc(&mentions.graph).into_iter().filter(|component| component.len() > 1);
    let functions = cycles.flatten().filter_map(|node| if let Node::Function(site) = node { Some(site) } else { None });
    functions
        .filter(|&site| mentions.named.contains(&site) && outline.is_written_in_named_file(program, site))
        .collect()
}

impl Mentions {
    fn bind(&mut self, variable: VarId, value: &Expr) {
        match value {
            Expr::Lambda(lambda) => self.name(variable, lambda),
            Expr::Monitor(_, _, value, _) | Expr::Let(_, _, value) => self.bind(variable, value),
            Expr::Variable(other) | Expr::EarlyVariable(_, other) => {
                self.graph.add_edge(Node::Variable(variable), Node::Variable(*other), ());
            }
            _ => {}
        }
    }

    fn name(&mut self, variable: VarId, lambda: &Lambda) {
        self.named.insert(lambda.site);
        self.graph.add_edge(Node::Variable(variable), Node::Function(lambda.site), ());
    }

    fn add(&mut self, inside: Option<SiteId>, mentioned: Node) {
        if let Some(function) = inside {
            self.graph.add_edge(Node::Function(function), mentioned, ());
        }
    }

    fn visit_function(&mut self, lambda: &Lambda, inside: Option<SiteId>) {
        self.add(inside, Node::Function(lambda.site));
        lambda.clauses.iter().for_each(|clause| self.visit(&clause.body, Some(lambda.site)));
    }

    fn visit(&mut self, expr: &Expr, inside: Option<SiteId>) {
        match expr {
            Expr::Lambda(lambda) => return self.visit_function(lambda, inside),
            Expr::Fix(functions, body) => {
                for (variable, lambda) in functions {
                    self.name(*variable, lambda);
                    self.visit_function(lambda, inside);
                }
                return self.visit(body, inside);
            }
            Expr::Variable(variable) | Expr::EarlyVariable(_, variable) => self.add(inside, Node::Variable(*variable)),
            Expr::Let(variable, value, _) | Expr::Assign(variable, value) => self.bind(*variable, value),
            _ => {}
        }
        expr.each_child(|child| self.visit(child, inside));
    }
}
