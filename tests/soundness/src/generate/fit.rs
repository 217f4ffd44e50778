//! Contracts and checks that are cut to fit the values which the first draft saw at a place.

use super::Generator;
use super::contract::Class;
use super::describe::describe;
use super::types::Type;

/// A place whose values the first draft reports.
#[derive(Clone, Copy)]
pub(super) struct Watch(usize);

impl Generator<'_> {
    /// A new place to watch, and the statement that reports it, which only the first draft has.
    pub(super) fn watch(&mut self, expression: &str) -> (Watch, String) {
        self.watches += 1;
        let report = format!("(with-handlers ([exn:fail? void]) ({} {} {expression})) ", super::OBSERVER, self.watches);
        (Watch(self.watches), if self.seen.is_none() { report } else { String::new() })
    }

    /// The second draft must make the same choices as the first, so this has its own generator.
    fn fitted(&mut self, watch: Watch, failing: f32, deep: bool) -> Option<String> {
        let samples = self.seen?.get(&watch.0)?;
        let holds = self.fitting.f32() >= failing * self.harshness;
        Some(describe(samples, holds, deep, &mut self.fitting))
    }

    /// A statement that checks one of the newest variables, or a relation between two.
    pub(super) fn probe(&mut self) -> String {
        let newest = self.scope.last().filter(|variable| variable.kind.is_plain() && self.random.u32(..3) > 0).cloned();
        let Some(variable) = newest.or_else(|| self.variable(|variable| variable.kind.is_plain())) else {
            return "(void)".into();
        };
        let other = self.variable(|other| measure(&other.name, &other.kind).is_some() && other.name != variable.name);
        let difference = other.and_then(|other| {
            Some(format!("(- {} {})", measure(&variable.name, &variable.kind)?, measure(&other.name, &other.kind)?))
        });
        let subject = difference.filter(|_| self.random.u32(..4) == 0).unwrap_or(variable.name);
        let ((watch, report), name) = (self.watch(&subject), self.fresh("checked"));
        let style = self.fitting.u32(..4);
        let check = match self.fitted(watch, 1.0, style == 0) {
            None => return format!("(begin {report}(void))"),
            Some(contract) if style < 2 => format!("(let () (define/contract {name} {contract} {subject}) (void))"),
            Some(contract) => format!("(unless ((flat-contract {contract}) {subject}) (car 0))"),
        };
        if self.fitting.u32(..3) == 0 { format!("(with-handlers ([exn:fail? void]) {check})") } else { check }
    }

    /// The contract for an argument or a result.
    pub(super) fn boundary(&mut self, kind: &Type, watch: Watch, failing: f32) -> String {
        let general = self.contract(kind, Class::Impersonator);
        let fitted = self.fitted(watch, failing, true).filter(|_| kind.is_plain() && self.fitting.u32(..3) > 0);
        let contract = fitted.unwrap_or(general);
        match self.fitting.u32(..60) {
            0 => {
                self.portable = false;
                format!("(and/c (λ (v) (display \"!\") #t) {contract})")
            }
            1 if let Some(counter) =
                self.scope.iter().find(|variable| variable.assignable && variable.kind.name == "int") =>
            {
                self.portable = false;
                format!("(and/c {contract} (λ (v) (set! {0} (- {0} 1)) #t))", counter.name)
            }
            2 => format!("(or/c {contract} keyword?)"),
            3 => format!("(or/c void? {contract} (-> any/c any/c any/c any/c any))"),
            4 => format!("(recursive-contract {contract})"),
            5 => format!("(let ([make (λ (c) (and/c any/c c))]) (make {contract}))"),
            6 if kind.fits(&Type::parse("mixed")) => "(λ (v) (or (< v 5) #t))".into(),
            _ => contract,
        }
    }

    /// A predicate on a result `r` that relates it to a parameter.
    pub(super) fn relation(&mut self, difference: &str, watch: Watch) -> Option<String> {
        let contract = self.fitted(watch, 1.0, false)?;
        Some(format!("(λ (r) ((flat-contract {contract}) {difference}))"))
    }
}

/// A number that stands for a value in relations.
pub(super) fn measure(name: &str, kind: &Type) -> Option<String> {
    match &*kind.name {
        "int" | "integer" | "real" | "float" => Some(name.into()),
        "list" => Some(format!("(length {name})")),
        "vector" | "string" => Some(format!("({}-length {name})", kind.name)),
        _ => None,
    }
}
