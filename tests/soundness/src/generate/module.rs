//! A module: its structs, state and functions, and the ways in which it puts them under contract.

use super::contract::{Class, Rule};
use super::expression::Production;
use super::types::Type;
use super::{Generator, Variable};

/// What a module gives to those that require it.
#[derive(Default)]
pub(super) struct Exports {
    variables: Vec<Variable>,
    /// Each of these is also in a submodule of its own, without its contract.
    unprotected: Vec<Variable>,
}

impl Generator<'_> {
    /// Requires some of the modules, and makes their exports the scope. The first has the structs, so it is always
    /// among them, as is the last if this is the top level. `around` is the `submod` path of the file.
    pub(super) fn require(&mut self, modules: &[Exports], around: &str) -> String {
        let mut paths = String::new();
        self.scope.clear();
        for (index, exports) in modules.iter().enumerate() {
            if index > 0 && (around != "." || index + 1 < modules.len()) && self.random.u32(..4) == 0 {
                continue;
            }
            let path = if self.has_files { format!("\"m{index}.rkt\"") } else { format!("\"{around}\" m{index}") };
            paths += &if self.has_files { format!(" {path}") } else { format!(" (submod {path})") };
            self.scope.extend(exports.variables.iter().cloned());
            for Variable { name, kind, .. } in &exports.unprotected {
                paths += &format!(" (prefix-in bare- (submod {path} only-{name}))");
                self.scope.push(Variable { name: format!("bare-{name}"), kind: kind.clone(), assignable: false });
            }
        }
        format!("(require racket/flonum{paths})")
    }

    pub(super) fn module(&mut self, earlier: &[Exports], has_functions: bool) -> (Vec<String>, Exports) {
        let (mut forms, mut exports) = (vec![self.require(earlier, "..")], Exports::default());
        forms.extend(self.observer());
        if earlier.is_empty() {
            (0..self.random.usize(usize::from(!has_functions)..3)).for_each(|_| forms.push(self.structure()));
        }
        if !has_functions {
            return (forms, exports);
        }
        forms.extend(self.state());
        if self.random.u32(..3) == 0 {
            let outer = self.scope.len();
            forms.extend(self.exported_definitions());
            exports.variables.extend_from_slice(&self.scope[outer..]);
        }
        let count = self.random.usize(1..=3);
        for position in 0..count {
            forms.push(self.define_function(position + 1 == count, &mut exports));
        }
        (forms, exports)
    }

    fn define_function(&mut self, must_export: bool, exports: &mut Exports) -> String {
        let function = self.function();
        let (name, contract) = (&function.variable.name, self.arrow(&function));
        let (parameters, body) = (function.parameter_names(), &function.body);
        let definition = format!("(define ({name} {parameters})\n    {body})");
        let style = self.random.u32(..24);
        let is_private = style < 2 && !must_export;
        if !is_private {
            exports.variables.push(function.variable.clone());
        }
        self.scope.push(function.variable.clone());
        match style {
            _ if is_private => definition,
            2 | 3 => format!("{definition}\n  (provide {name})"),
            4 | 5 => format!("(define/contract ({name} {parameters}) {contract}\n    {body})\n  (provide {name})"),
            6 => format!("(with-contract part ([{name} {contract}])\n  {definition})\n  (provide {name})"),
            7 => format!(
                "(define {name} (invariant-assertion {contract} (λ ({parameters})\n    {body})))\n  (provide {name})"
            ),
            8 => format!("{definition}\n  (provide/contract [{name} {contract}])"),
            9 => {
                exports.unprotected.push(function.variable.clone());
                format!(
                    "{definition}\n  (provide (contract-out #:unprotected-submodule only-{name} [{name} {contract}]))"
                )
            }
            10 => {
                let renamed = Variable { name: format!("{name}-again"), ..function.variable.clone() };
                let clause = format!("[rename {name} {} {contract}]", renamed.name);
                exports.variables.push(renamed);
                format!("{definition}\n  (provide {name} (contract-out {clause}))")
            }
            _ => format!("{definition}\n  (provide (contract-out [{name} {contract}]))"),
        }
    }

    fn structure(&mut self) -> String {
        let name = format!("record{}", self.structs.len());
        let fields: Vec<_> =
            (0..self.random.usize(1..=2)).map(|_| Type::random(&mut self.random, self.structs.len(), 1)).collect();
        let (mutable, guarded) = (self.random.u32(..3) == 0, self.random.bool());
        let operands: String = fields.iter().map(|field| format!(" ?{field}")).collect();
        let mut lines = vec![format!("6 {name} ({name}{operands})")];
        let (mut declared, mut contracts) = (Vec::new(), Vec::new());
        for (index, field) in fields.iter().enumerate() {
            lines.push(format!("8 {field} ({name}-f{index} @r:{name})"));
            lines.push(format!("2 {field} ({name}-f{index} ?{name})"));
            lines.extend(mutable.then(|| format!("8 void (set-{name}-f{index}! @r:{name} ?{field})")));
            declared.push(format!("f{index}"));
            contracts.push(format!("[f{index} {}]", self.contract(field, Class::Chaperone)));
        }
        lines.push(format!("2 {name} ({name}-sub{operands} ?int)"));
        lines.push(format!("1 int (if ({{{name}-sub?|{name}-sub?|{name}?}} @r:{name}) ({name}-sub-extra @r) 0)"));
        lines.push(format!("1 T (match @r:{name} [({name} $x{}) ^x:{} ?T])", " _".repeat(fields.len() - 1), fields[0]));
        // A property that the subtype overrides, and at times one that makes the subtype a procedure.
        let (mut before, mut own, mut inherited) = (String::new(), String::new(), String::new());
        if self.random.u32(..3) == 0 {
            before = format!(
                "(define-values (prop:{name} {name}-has? {name}-of) (make-struct-type-property '{name}))\n  \
                 (provide {name}-of)\n  "
            );
            own = format!(" #:property prop:{name} {}", self.random.i32(-1..3));
            inherited = format!(" #:property prop:{name} {}", self.random.i32(-1..3));
            lines.push(format!("4 int ({name}-of ?{name})"));
        }
        if self.random.u32(..4) == 0 {
            inherited += &format!(" #:property prop:procedure (λ (self) ({name}-sub-extra self))");
            lines.push(format!("4 int (let ([$r ?{name}]) (if (procedure? $r) ($r) 0))"));
        }
        self.grammar.extend(lines.iter().map(|line| Production::parse(line)));
        self.contracts.extend(struct_contracts(&name, &fields, mutable).iter().map(|line| Rule::parse(line)));
        self.structs.push((name.clone(), fields));
        let export = if guarded {
            format!("(contract-out (struct {name} ({})))", contracts.join(" "))
        } else {
            format!("(struct-out {name})")
        };
        format!(
            "{before}(struct {name} ({}){}{own})\n  (struct {name}-sub {name} (extra){inherited})\n  \
             (provide {export} (struct-out {name}-sub))",
            declared.join(" "),
            if mutable { " #:mutable" } else { "" }
        )
    }
}

/// Rules for the contracts on a struct.
fn struct_contracts(name: &str, fields: &[Type], is_mutable: bool) -> Vec<String> {
    let (class, hole) = if is_mutable { ("chaperone", "%c") } else { ("flat", "%h") };
    let positional: String = fields.iter().map(|field| format!(" {hole}:{field}")).collect();
    let first = format!("[f0 %h:{}]", fields[0]);
    let mut lines = vec![
        format!("6 {name} flat {name}?"),
        format!("7 {name} {class} (struct/c {name}{positional})"),
        format!("2 {name} chaperone (struct/dc {name} {first} {{|#:inv (f0) (not (eqv? f0 %k))}})"),
    ];
    lines.extend((!is_mutable).then(|| format!("1 {name} chaperone (struct/dc {name} [f0 #:lazy %h:{}])", fields[0])));
    lines.extend(fields.get(1).map(|second| {
        let options = "{||#:depends-on-state}";
        format!("4 {name} chaperone (struct/dc {name} {first} [f1 (f0) {options} (if (eqv? f0 %k) %f:{second} %h:{second})])")
    }));
    lines
}
