//! Local variables, as a chain from the innermost binding outward.

use scvc_core::{Lambda, VarId};

use super::Value;
use super::object::Object;
use super::procedure::Procedure;

#[derive(Clone, Default)]
pub struct Environment<'p>(Option<Object<(Binding<'p>, Environment<'p>)>>);

enum Binding<'p> {
    /// A variable that is assigned holds a box.
    Value(VarId, Value<'p>),
    /// The functions of an `Expr::Fix`. Their closures are made at each look-up, since keeping them
    /// here would be a cycle. Each has a token that gives its closures one identity.
    Functions(&'p [(VarId, Lambda)], Box<[Object<()>]>),
}

impl<'p> Environment<'p> {
    pub(super) fn with_value(self, variable: VarId, value: Value<'p>) -> Self {
        Environment(Some(Object::new((Binding::Value(variable, value), self))))
    }

    pub(super) fn with_functions(self, functions: &'p [(VarId, Lambda)]) -> Self {
        let tokens = functions.iter().map(|_| Object::new(())).collect();
        Environment(Some(Object::new((Binding::Functions(functions, tokens), self))))
    }

    pub(super) fn find(&self, wanted: VarId) -> Option<Value<'p>> {
        let mut environment = self;
        loop {
            let (binding, outer) = &**environment.0.as_ref()?;
            match binding {
                Binding::Value(variable, value) if *variable == wanted => return Some(value.clone()),
                Binding::Value(..) => {}
                Binding::Functions(functions, tokens) => {
                    if let Some(index) = functions.iter().position(|(variable, _)| *variable == wanted) {
                        let (lambda, identity) = (&functions[index].1, Some(tokens[index].serial()));
                        return Some(Procedure::Closure { lambda, environment: environment.clone(), identity }.into());
                    }
                }
            }
            environment = outer;
        }
    }
}
