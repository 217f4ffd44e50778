//! Writes a script out as source text.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};
use scvc_core::source::FileId;
use scvc_core::{ModulePath, Program};
use scvc_eval::Reading;
use scvc_scalars::Datum;

use super::script::{Case, Function, Head, Member, Node, Script, Term, Variable};
use super::survey::Survey;

/// A client up to this long stands on one line.
const LINE: usize = 100;

pub(super) struct Writer<'a, 'p> {
    survey: &'a Survey<'p>,
    script: &'a Script<'p>,
    /// Whether each export is written with its module's name in front, which no other name can clash with.
    prefixed: bool,
    mentioned: FxHashSet<Variable>,
    names: FxHashMap<Variable, String>,
    taken: FxHashSet<String>,
    /// The modules to require.
    modules: BTreeSet<usize>,
}

impl<'a, 'p> Writer<'a, 'p> {
    pub(super) fn new(survey: &'a Survey<'p>, script: &'a Script<'p>, prefixed: bool) -> Self {
        let variable =
            |node: Node| if let Term::Variable(variable) = script.terms[node] { Some(variable) } else { None };
        let defined =
            survey.program.variables.iter().filter(|variable| variable.module_level).map(|variable| &variable.name);
        let taken = defined.chain(survey.exports.iter().map(|(_, export)| &export.name)).cloned().collect();
        let mentioned = script.nodes().into_iter().filter_map(variable).collect();
        Writer { survey, script, prefixed, mentioned, names: FxHashMap::default(), taken, modules: BTreeSet::new() }
    }

    /// The client, with the imports of everything that has been written so far.
    pub(super) fn client(&mut self) -> String {
        let mut forms = self.steps(&self.script.steps);
        // A file's own contracts guard it only against other modules.
        let is_file =
            |&module: &usize| self.survey.is_main_file(module) || !self.survey.program.modules[module].is_named();
        let from_outside = self.modules.iter().any(is_file);
        let imports: Vec<_> = self.modules.iter().filter_map(|&module| self.import(module, from_outside)).collect();
        if !imports.is_empty() {
            forms.insert(0, list("require", imports));
        }
        let separator = if forms.iter().map(String::len).sum::<usize>() <= LINE { " " } else { "\n" };
        let submodule = |name| format!("(module+ {name}{separator}{})", forms.join(separator)).replace('\n', "\n  ");
        match (from_outside, self.survey.late_modules().next()) {
            (false, _) => forms.join(separator),
            (true, None) => submodule("main"),
            // What `main` requires runs before the body that it has already.
            (true, Some(_)) => submodule("client") + "\n(module+ main (require (submod \"..\" client)))",
        }
    }

    pub(super) fn input(&self) -> Option<String> {
        let item = |&(reading, node): &(Reading, Node)| match (reading, self.datum(node)?) {
            (_, Datum::Eof) => None,
            (Reading::Text, Datum::String(text)) => Some(text),
            (_, datum) => Some(format!("{datum}\n")),
        };
        let text: String = self.script.input.iter().map_while(item).collect();
        (!self.script.input.is_empty())
            .then(|| if text == "\n" || text.ends_with("\n\n") { text } else { text.trim_end_matches('\n').into() })
    }

    fn import(&self, module: usize, from_outside: bool) -> Option<String> {
        let ModulePath { file, submodules } = self.survey.program.modules[module].path.as_ref()?;
        let inside =
            |root: String| list("submod", [root].into_iter().chain(submodules.iter().map(|it| symbol(it))).collect());
        let path = match (*file == FileId::MAIN, &submodules[..]) {
            (true, _) if from_outside => inside("\"..\"".into()),
            (true, [only]) => format!("'{}", symbol(only)),
            (true, _) => inside("\".\"".into()),
            (false, []) => file_path(&self.survey.program.sources.file(*file).name),
            (false, _) => inside(file_path(&self.survey.program.sources.file(*file).name)),
        };
        Some(if self.prefixed { format!("(prefix-in {} {path})", symbol(&self.prefix(module))) } else { path })
    }

    /// What stands before the names of a module's exports. The library needs no import, and so has nothing.
    fn prefix(&self, module: usize) -> String {
        let (program, module) = (self.survey.program, &self.survey.program.modules[module]);
        if self.prefixed && module.path.is_some() { format!("{}:", program[module.party].name) } else { String::new() }
    }

    fn fresh(&mut self, stems: &[&str]) -> String {
        let numbered = (1..).flat_map(|round| {
            stems.iter().map(move |stem| if round == 1 { stem.to_string() } else { format!("{stem}{round}") })
        });
        numbered.into_iter().find(|name| self.taken.insert(name.clone())).expect("there is no end of names")
    }

    fn steps(&mut self, steps: &[Node]) -> Vec<String> {
        let mut forms = Vec::new();
        for &step in steps {
            if let Term::Form(Head::Require(module), _) = self.script.terms[step] {
                self.modules.insert(module);
                continue;
            }
            let parts = if let Term::Form(_, parts) = &self.script.terms[step] { &parts[..] } else { &[] };
            for &node in parts.iter().chain([&step]) {
                if self.mentioned.contains(&Variable::Result(node)) {
                    let (value, name) = (self.expression(node), self.fresh(&["a", "b", "c", "d"]));
                    forms.push(format!("(define {name} {value})"));
                    self.names.insert(Variable::Result(node), name);
                } else if node == step {
                    forms.push(self.expression(node));
                }
            }
        }
        forms
    }

    pub(super) fn expression(&mut self, node: Node) -> String {
        if let Some(name) = self.names.get(&Variable::Result(node)) {
            return name.clone();
        }
        match &self.script.terms[node] {
            Term::Hole => "0".into(),
            Term::Literal(datum) => literal(datum),
            Term::Variable(variable) => self.names.get(variable).cloned().unwrap_or("0".into()),
            Term::Export(index) => {
                let (module, export) = self.survey.exports[*index];
                self.modules.insert(module);
                symbol(&(self.prefix(module) + &export.name))
            }
            Term::Form(..)
                if self.is_quotable(node)
                    && let Some(datum) = self.datum(node) =>
            {
                literal(&datum)
            }
            Term::Form(head, parts) => {
                let parts = parts.iter().map(|&part| self.expression(part)).collect();
                form(self.survey.program, head, parts)
            }
            Term::Function(function) => self.function(node, function),
        }
    }

    /// Quoted data is immutable, so only lists and pairs of literals can be written so.
    fn is_quotable(&self, node: Node) -> bool {
        self.script.below(vec![node]).into_iter().all(|node| match &self.script.terms[node] {
            Term::Literal(datum) => !matches!(datum, Datum::Void | Datum::Eof),
            Term::Form(Head::Primitive(row), _) => row.name == "cons",
            other => matches!(other, Term::Hole | Term::Form(Head::List, _)),
        })
    }

    /// The term as the reader would give it.
    fn datum(&self, node: Node) -> Option<Datum> {
        let (head, parts) = match &self.script.terms[node] {
            Term::Hole => return Some(Datum::Number(0_i64.into())),
            Term::Literal(datum) => return Some(datum.clone()),
            Term::Form(head, parts) => (head, parts),
            _ => return None,
        };
        let mut items = parts.iter().map(|&part| self.datum(part)).collect::<Option<Vec<_>>>()?;
        match head {
            Head::List => Some(Datum::List(items)),
            Head::Primitive(row) if row.name == "vector" => Some(Datum::Vector(items)),
            Head::Primitive(row) if row.name == "box" => Some(Datum::Box(Box::new(items.pop()?))),
            Head::Primitive(row) if row.name == "cons" => Some(match items.pop()? {
                Datum::List(rest) => Datum::List([items, rest].concat()),
                Datum::Dotted(rest, tail) => Datum::Dotted([items, rest].concat(), tail),
                tail => Datum::Dotted(items, Box::new(tail)),
            }),
            _ => None,
        }
    }

    fn function(&mut self, node: Node, function: &Function) -> String {
        let outer = self.taken.clone();
        let (formals, parameters) = self.formals(node, function);
        let text = match &function.cases[..] {
            [] => format!("(λ {formals} 0)"),
            [only] => format!("(λ {formals} {})", self.body(only)),
            cases if function.counts_calls => {
                let calls = self.fresh(&["calls"]);
                let clauses =
                    cases.iter().enumerate().map(|(index, case)| (format!("(= {calls} {})", index + 1), case));
                let choice = self.choice(clauses.collect());
                format!("(let ([{calls} 0]) (λ {formals} (set! {calls} (+ {calls} 1)) {choice}))")
            }
            cases => {
                let mut cases: Vec<_> = cases.iter().collect();
                cases.sort_by_key(|case| case.key.iter().filter(|part| part.is_none()).count());
                format!(
                    "(λ {formals} {})",
                    self.choice(cases.into_iter().map(|case| (selector(&parameters, case), case)).collect())
                )
            }
        };
        self.taken = outer;
        text
    }

    /// The formal parameters, and the names of the required ones.
    fn formals(&mut self, node: Node, function: &Function) -> (String, Vec<String>) {
        let signature = &function.signature;
        let mut name = || self.fresh(&["x", "y", "z"]);
        let required: Vec<_> = (0..signature.required).map(|_| name()).collect();
        let mut formals = required.clone();
        formals.extend((0..signature.optional).map(|_| format!("[{} #f]", name())));
        formals.extend(signature.keywords.iter().map(|(keyword, _)| format!("#:{keyword} [{} #f]", name())));
        self.names
            .extend(required.iter().enumerate().map(|(index, name)| (Variable::Parameter(node, index), name.clone())));
        let formals = match (signature.rest, formals.is_empty()) {
            (false, _) => format!("({})", formals.join(" ")),
            (true, false) => format!("({} . {})", formals.join(" "), self.fresh(&["more"])),
            (true, true) => self.fresh(&["more"]),
        };
        (formals, required)
    }

    /// The last case is taken whatever its test says.
    fn choice(&mut self, mut clauses: Vec<(String, &Case)>) -> String {
        if let [(test, first), (_, second)] = &clauses[..]
            && first.steps.is_empty()
            && second.steps.is_empty()
        {
            return format!("(if {test} {} {})", self.body(first), self.body(second));
        }
        clauses.last_mut().expect("a choice has cases").0 = "else".into();
        list("cond", clauses.into_iter().map(|(test, case)| format!("[{test} {}]", self.body(case))).collect())
    }

    fn body(&mut self, case: &Case) -> String {
        let mut forms = self.steps(&case.steps);
        // An answer that nobody looked at may as well be that of the last step.
        if forms.last().is_none_or(|last| last.starts_with("(define "))
            || !matches!(self.script.terms[case.result], Term::Hole)
        {
            forms.push(self.expression(case.result));
        }
        forms.join(" ")
    }
}

/// A test for the arguments that selected a case.
fn selector(parameters: &[String], case: &Case) -> String {
    let known = parameters.iter().zip(&case.key).filter_map(|(name, datum)| Some((name, literal(datum.as_ref()?))));
    let mut tests: Vec<_> = known
        .filter(|(_, value)| !value.contains("#<"))
        .map(|(name, value)| format!("(equal? {name} {value})"))
        .collect();
    if tests.len() == 1 { tests.remove(0) } else { list("and", tests) }
}

fn form(program: &Program, head: &Head, mut parts: Vec<String>) -> String {
    match head {
        Head::Call(keywords) => {
            let named = parts.split_off(parts.len() - keywords.len());
            parts.extend(keywords.iter().zip(named).map(|(keyword, value)| format!("#:{keyword} {value}")));
            format!("({})", parts.join(" "))
        }
        Head::Member(Member::Send(name, keywords)) => {
            parts.splice(..1, ["send".into(), parts[0].clone(), name.to_string()]);
            form(program, &Head::Call(keywords.clone()), parts)
        }
        Head::Member(Member::Field(name)) => {
            list(if parts.len() == 1 { "get-field" } else { "set-field!" }, [vec![name.to_string()], parts].concat())
        }
        Head::Member(Member::New(names)) => {
            names.iter().zip(&mut parts[1..]).for_each(|(name, value)| *value = format!("[{name} {value}]"));
            list("new", parts)
        }
        Head::Primitive(row) => list(row.name, parts),
        Head::Construct(kind) => list(&symbol(&program[*kind].name), parts),
        Head::List => list("list", parts),
        Head::ImmutableVector => list("vector-immutable", parts),
        Head::Hash { mutable: false } => list("hash", parts),
        Head::Hash { mutable: true } => {
            list("make-hash", vec![list("list", parts.chunks(2).map(|entry| list("cons", entry.to_vec())).collect())])
        }
        Head::Set => list("set", parts),
        Head::StringCopy => list("string-copy", parts),
        Head::Values => list("values", parts),
        Head::Repeat(times) => format!("(for ([_ (in-range {times})]) {})", parts.join(" ")),
        Head::Require(_) => "(void)".into(),
    }
}

fn list(head: &str, parts: Vec<String>) -> String {
    format!("({})", std::iter::once(head.to_owned()).chain(parts).collect::<Vec<_>>().join(" "))
}

/// The module path of a file, by its name as seen from the main one. Racket takes few strings as they stand.
fn file_path(name: &str) -> String {
    let is_portable =
        !name.starts_with('/') && name.chars().all(|it| it.is_ascii_alphanumeric() || "-+_./".contains(it));
    let text = Datum::String(name.into()).to_string();
    if is_portable { text } else { format!("(file {text})") }
}

pub(super) fn symbol(name: &str) -> String {
    Datum::Symbol(name.into()).to_string()
}

fn literal(datum: &Datum) -> String {
    match datum {
        Datum::Void => "(void)".into(),
        Datum::Eof => "eof".into(),
        Datum::Symbol(_)
        | Datum::Keyword(_)
        | Datum::List(_)
        | Datum::Dotted(..)
        | Datum::Vector(_)
        | Datum::Box(_) => format!("'{datum}"),
        _ => datum.to_string(),
    }
}
