//! Running compile-time code on the evaluator, within limits and without I/O.
//!
//! The expander owns the machine, and running code calls back into the expander, which may run more code. So they
//! take turns: while the machine runs, the expander waits on a [`Desk`], and for each callback it takes the machine
//! back. Callbacks therefore see an ordinary expander.

use std::cell::Cell;
use std::rc::Rc;
use std::sync::LazyLock;

use rustc_hash::FxHashMap;
use scvc_core::address_space;
use scvc_core::diagnostic::Diagnostic;
use scvc_core::source::Span;
use scvc_core::{Expr, Form, VarId};
use scvc_eval::{Ending, Host, Machine, Settings, Signature, Stop, Value};
use typed_arena::Arena;

use super::convert::{Renaming, Symbols, syntax_value};
use crate::expand::expression::Context;
use crate::expand::faults::{fault, unsupported};
use crate::expand::fill::built_in;
use crate::expand::limits::MACRO_BYTES;
use crate::expand::macros::Role;
use crate::expand::recover::consequence;
use crate::expand::scope::Binding;
use crate::expand::{Expander, Result, STACK_BYTES};
use crate::object::{Change, Scope, Syntax};

/// The hint of a fault that compile-time code raised, and that is no syntax error.
pub(super) const RAISED: &str = "this was raised at compile time";

pub struct Evaluator<'p> {
    pub machine: Machine<'p>,
    /// Values point into the code that made them, so it must stay where it is. This arena also runs destructors.
    pub code: &'p Arena<Vec<Form>>,
    desk: Rc<Desk<'p>>,
    /// Empty expanders, to stand in for one that is on the desk.
    spares: Vec<Expander<'p>>,
    /// The uses of macros that are running, the innermost last.
    pub(super) uses: Vec<MacroUse>,
    /// Why a callback stopped the machine.
    fault: Option<Box<Diagnostic>>,
    /// The last value that compile-time code raised, and the fault that stands for it until it reaches a handler.
    pub(super) raised: Option<(Value<'p>, Box<Diagnostic>)>,
    /// The variables that hold the functions of the kernel.
    pub(super) functions: FxHashMap<&'static str, VarId>,
    pub(super) symbols: Symbols<'p>,
    /// What macros have attached to syntax objects.
    pub(super) attached: Vec<Value<'p>>,
}

#[derive(Clone)]
pub(super) struct MacroUse {
    pub span: Span,
    /// The scope of what it introduces, and where it stands. Compile-time code that is no macro has neither.
    pub expansion: Option<(Scope, Context)>,
}

#[derive(Default)]
struct Desk<'p>(Cell<Option<Box<Expander<'p>>>>);

impl<'p> Evaluator<'p> {
    pub fn new(code: &'p Arena<Vec<Form>>) -> Self {
        let desk = Rc::new(Desk::default());
        let settings = Settings { memory: MACRO_BYTES, is_isolated: true, ..Settings::default() };
        let machine = Machine::for_growing_program(&settings, desk.clone());
        let (spares, uses, fault, raised, functions, symbols, attached) = Default::default();
        Evaluator { machine, code, desk, spares, uses, fault, raised, functions, symbols, attached }
    }
}

impl<'p> Desk<'p> {
    /// Stops the machine for some work of the expander.
    fn call_back<T>(
        &self,
        machine: &mut Machine<'p>,
        work: impl FnOnce(&mut Expander<'p>) -> Result<T>,
    ) -> scvc_eval::Result<'p, T> {
        let mut expander = self.0.take().expect("the expander waits while the machine runs");
        expander.take_machine(machine);
        static STACK: LazyLock<usize> = LazyLock::new(|| STACK_BYTES.min(address_space::stack_size()));
        // The machine may have moved to a small stack.
        let result = stacker::maybe_grow(*STACK / 2, *STACK, || expander.deeper(work));
        let result = result.map_err(|fault| {
            expander.evaluator.fault = Some(fault);
            Ending::Refused(String::new()).into()
        });
        expander.give_machine(machine);
        self.0.set(Some(expander));
        result
    }
}

impl<'p> Host<'p> for Desk<'p> {
    fn undefined(&self, machine: &mut Machine<'p>, variable: VarId) -> scvc_eval::Result<'p, Option<Value<'p>>> {
        self.call_back(machine, |expander| expander.supply(variable))
    }
}

impl<'p> Expander<'p> {
    fn exchange_tables(&mut self, machine: &mut Machine<'p>) {
        self.at_phase(1, |this| machine.exchange_tables(&mut this.program));
    }

    /// Puts the real machine, with the tables of the compile-time program, in the place of a spare one.
    fn give_machine(&mut self, place: &mut Machine<'p>) {
        std::mem::swap(&mut self.evaluator.machine, place);
        self.exchange_tables(place);
        place.refuel(self.budget.fuel);
    }

    fn take_machine(&mut self, place: &mut Machine<'p>) {
        self.budget.fuel = place.fuel();
        self.exchange_tables(place);
        std::mem::swap(&mut self.evaluator.machine, place);
    }

    /// Counts a callback as nesting, since it takes much stack.
    fn deeper<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.nested_freely(8, self.use_span(), work)
    }

    /// Where the running macro is used.
    pub(in crate::expand) fn use_span(&self) -> Span {
        self.evaluator.uses.last().map_or(self.here.call, |running| running.span)
    }

    pub(in crate::expand) fn run<T>(
        &mut self,
        work: impl FnOnce(&mut Machine<'p>) -> scvc_eval::Result<'p, T>,
    ) -> Result<T> {
        let desk = self.evaluator.desk.clone();
        let spare = self.evaluator.spares.pop().unwrap_or_else(|| self.blank());
        let mut waiting = Box::new(std::mem::replace(self, spare));
        let machine = &mut self.evaluator.machine;
        waiting.give_machine(machine);
        desk.0.set(Some(waiting));
        let result = work(machine).map_err(|stop| (stop.clone(), machine.ending(stop)));
        let mut waiting = desk.0.take().expect("the expander waits while the machine runs");
        waiting.take_machine(machine);
        let spare = std::mem::replace(self, *waiting);
        self.evaluator.spares.push(spare);
        result.or_else(|(stop, ending)| {
            let fault = self.evaluator.fault.take().or_else(|| carried_fault(&stop));
            fault.map_or_else(|| self.explain(ending), Err).inspect_err(|fault| {
                self.evaluator.raised = if let Stop::Raise(value) = stop { Some((value, fault.clone())) } else { None };
            })
        })
    }

    fn explain<T>(&mut self, ending: Ending) -> Result<T> {
        let span = self.use_span();
        Err(match ending {
            Ending::OutOfFuel => return self.runaway(span, "takes more steps than scvc's limit allows"),
            Ending::OutOfMemory => {
                return self.runaway(span, &format!("takes more than {} MB, which is scvc's limit", MACRO_BYTES >> 20));
            }
            Ending::Raised { message, .. } => fault(span, message).hint(RAISED),
            Ending::Refused(what) => unsupported(span, format!("input and output at compile time, and {what}")),
            Ending::Finished | Ending::Exited(_) => unsupported(span, "`exit` at compile time"),
        })
    }

    /// A function for compile-time code that does some work of the expander. Its faults are syntax errors there.
    pub(super) fn callback(
        &self,
        work: impl Fn(&mut Expander<'p>, &[Value<'p>]) -> Result<Value<'p>> + 'p,
    ) -> Value<'p> {
        let desk = self.evaluator.desk.clone();
        Value::foreign(Signature { rest: true, ..Signature::default() }, move |machine, arguments| {
            let outcome = desk.call_back(machine, |expander| match work(expander, &arguments.positional) {
                Err(fault) if expander.may_catch(&fault) => expander.syntax_error_of(*fault).map(Err),
                other => other.map(Ok),
            });
            outcome?.map_err(Stop::Raise)
        })
    }

    pub(in crate::expand) fn call_function(
        &mut self,
        function: &Value<'p>,
        arguments: Vec<Value<'p>>,
    ) -> Result<Value<'p>> {
        self.run(|machine| machine.call(function, arguments).and_then(|values| machine.single(values)))
    }

    /// Calls a shared function of the prelude.
    pub(in crate::expand) fn call_prelude(
        &mut self,
        name: &'static str,
        arguments: Vec<Value<'p>>,
    ) -> Result<Value<'p>> {
        let Expr::Variable(variable) = self.at_phase(1, |this| this.expression(&built_in(name, this.use_span())))?
        else {
            return Err(consequence());
        };
        let function = self.compile_time_value(variable)?;
        self.call_function(&function, arguments)
    }

    pub(in crate::expand) fn compile_time_value(&mut self, variable: VarId) -> Result<Value<'p>> {
        match self.evaluator.machine.global(variable) {
            Some(value) => Ok(value),
            None => self.supply(variable)?.ok_or_else(consequence),
        }
    }

    /// The value of a variable whose definition has not run.
    fn supply(&mut self, variable: VarId) -> Result<Option<Value<'p>>> {
        if let Some((name, phase)) = self.awaited_name(variable) {
            return self.at_phase(phase, |this| match this.resolve(&name)? {
                Binding::Variable(defined) => Ok(this.evaluator.machine.global(defined)),
                other => {
                    let value = this.value_of(&other, name.symbol().unwrap_or_default(), name.span)?;
                    this.define_now(variable, value)
                }
            });
        }
        let faults = self.faults.count();
        let outer = (std::mem::replace(&mut self.phase_start, self.last_scope), self.inferred_name.take());
        let value = self.at_phase(1, |this| this.prelude_value(variable));
        (self.phase_start, self.inferred_name) = outer;
        match value? {
            Some(value) if self.faults.count() == faults => self.at_phase(1, |this| this.define_now(variable, value)),
            // The code that defines it had a fault.
            _ if self.faults.count() > 0 => Err(consequence()),
            _ => Ok(None),
        }
    }

    fn define_now(&mut self, variable: VarId, value: Expr) -> Result<Option<Value<'p>>> {
        let mut forms = self.here.imports.take_definitions();
        forms.push(Form::Define(variable, value));
        let forms = self.keep_code(forms);
        self.run(|machine| machine.run_forms(forms))?;
        Ok(self.evaluator.machine.global(variable))
    }

    pub(in crate::expand) fn keep_code(&mut self, mut forms: Vec<Form>) -> &'p [Form] {
        self.at_phase(1, |this| {
            this.override_for_macros(&mut forms);
            this.tidy_forms(&mut forms);
        });
        self.evaluator.code.alloc(forms)
    }

    /// Runs compile-time forms that are written at `span`, unless there were only so many `faults` before them. If
    /// they `recur`, they run again for each module that requires this one.
    pub(in crate::expand) fn run_forms(
        &mut self,
        forms: Vec<Form>,
        faults: usize,
        recur: bool,
        span: Span,
    ) -> Result<()> {
        if self.faults.count() > faults {
            return Err(consequence());
        }
        self.expect_imports_for_macros()?;
        let forms = self.keep_code(forms);
        self.run_kept(forms, span)?;
        if recur {
            self.record_compile_time_forms(forms);
        }
        Ok(())
    }

    pub(in crate::expand) fn run_kept(&mut self, forms: &'p [Form], span: Span) -> Result<()> {
        self.running(MacroUse { span: self.user_span(span), expansion: None }, |this| {
            this.run(|machine| machine.run_forms(forms))
        })
    }

    fn running<T>(&mut self, running: MacroUse, work: impl FnOnce(&mut Self) -> T) -> T {
        self.evaluator.uses.push(running);
        let result = self.enclosed(work);
        self.evaluator.uses.pop();
        result
    }

    /// Applies the value of a variable to a use of it, if the value can play that role.
    pub(in crate::expand) fn transform(
        &mut self,
        variable: VarId,
        syntax: &Syntax,
        role: Role,
        expansion @ (introduced, _): (Scope, Context),
    ) -> Result<Option<Syntax>> {
        self.running(MacroUse { span: syntax.span, expansion: Some(expansion) }, |this| {
            let function = match (this.compile_time_value(variable)?, role) {
                (function @ Value::Procedure(_), Role::Expression) => function,
                (Value::Procedure(_), _) if role != Role::Assignment => return Ok(None),
                (other, _) => this.call_prelude("%transformer-for", vec![other, Value::symbol(role.name())])?,
            };
            if !function.is_true() {
                return Ok(None);
            }
            let flip = Change::flipping(introduced);
            let result = this.call_function(&function, vec![syntax_value(flip.on(syntax))])?;
            match result.as_external::<Syntax>() {
                Some(output) => Ok(Some(flip.on(output))),
                None if role == Role::Sequence && !result.is_true() => Ok(None),
                None => {
                    let shown = this.run(|machine| Ok(machine.for_message(&result)))?;
                    Err(fault(syntax.span, format!("this macro gave `{shown}`, which is not a syntax object")))
                }
            }
        })
    }

    /// The name that a variable's value renames, if that is a rename transformer.
    pub(in crate::expand) fn renaming_in(&self, variable: VarId) -> Option<Syntax> {
        Some(self.evaluator.machine.global(variable)?.as_external::<Renaming>()?.0.clone())
    }
}

/// The prelude's syntax errors hold their message as a diagnostic, in one of their fields.
fn carried_fault(stop: &Stop) -> Option<Box<Diagnostic>> {
    let Stop::Raise(raised) = stop else { return None };
    raised.as_cells()?.items.borrow().iter().find_map(Value::as_external::<Diagnostic>).cloned().map(Box::new)
}
