//! The constructor, predicate, accessors and mutators of a type. They are operators of the core language where that
//! is enough, and otherwise functions.

use scvc_core::Operator;
use scvc_core::source::Span;

use super::properties::Written;
use super::{Declaration, Sort, StructInfo, number, truth};
use crate::expand::body::Body;
use crate::expand::fill::{built_in, fill};
use crate::expand::scope::Binding;
use crate::expand::{Expander, Result};
use crate::object::Syntax;

impl Expander<'_> {
    pub(super) fn make_operations(
        &mut self,
        info: &mut StructInfo,
        declaration: &Declaration,
        properties: &[Written],
        body: &mut Body,
    ) -> Result<()> {
        let (id, span, options) = (info.id, declaration.name.span, &declaration.options);
        let mut define = |this: &mut Self, name, value: &Syntax| {
            let variable = this.define_for_type(id, name, value.clone(), body);
            this.name_of(variable, span)
        };
        let automatic = options.auto_value.map_or(truth(false, span), |value| define(self, "auto-value", value));
        let own = 0..self.program[id].fields.len() - info.inherited();
        info.automatic.extend(own.map(|index| (index >= declaration.given).then(|| automatic.clone())));
        if let Some(guard) = options.guard.filter(|_| info.sort != Sort::Computed) {
            info.guards.push((define(self, "guard", guard), info.given().count()));
        }
        if info.sort != Sort::Static {
            let descriptor = self.new_descriptor(info, declaration, properties, &automatic);
            info.descriptor = Some(self.define_for_type(id, "struct-type", descriptor, body));
        }
        self.make_accessors(info, declaration.name.symbol().unwrap_or_default(), span, body);
        if info.sort == Sort::Static {
            self.attach_by_type(info, properties, span, body)?;
        }
        self.make_constructor(info, span, body);
        if matches!(info.sort, Sort::Described | Sort::Generative) && !properties.is_empty() {
            self.attach_to_descriptor(info, properties, span, body);
        }
        Ok(())
    }

    fn new_descriptor(
        &mut self,
        info: &StructInfo,
        declaration: &Declaration,
        properties: &[Written],
        automatic: &Syntax,
    ) -> Syntax {
        let (span, options, parent) = (declaration.name.span, &declaration.options, info.parent.as_ref());
        let name = options.reflection_name.cloned().unwrap_or_else(|| self.type_symbol(info.id, span));
        let or_false = |syntax: Option<Syntax>| syntax.unwrap_or(truth(false, span));
        if info.sort != Sort::Computed {
            let is_transparent = truth(self.program[info.id].style.shows_parts(), span);
            let parent =
                or_false(parent.and_then(|parent| parent.descriptor).map(|descriptor| self.name_of(descriptor, span)));
            return fill!(
                span,
                "(%new-descriptor $0 $1 $2 $3 0)",
                name,
                is_transparent,
                parent,
                number(info.given().count(), span)
            );
        }
        let parent = parent.map(|parent| self.name_for(Binding::StructType(parent.clone()), span));
        let parent = or_false(parent.or(options.computed_parent.cloned()));
        let own = &self.program[info.id].fields[info.inherited()..];
        let counts = [declaration.given, own.len() - declaration.given].map(|count| number(count, span));
        let fixed: Vec<_> = (0..declaration.given).filter(|&at| !own[at].mutable).map(|at| number(at, span)).collect();
        let usual = fill!(span, if options.transparent { "#f" } else { "(current-inspector)" });
        let (inspector, guard) = (options.inspector.cloned().unwrap_or(usual), or_false(options.guard.cloned()));
        let entries = super::properties::entries(properties, span);
        let rest =
            [automatic.clone(), entries, inspector, fill!(span, "'($0)", fixed), guard, truth(options.is_sealed, span)];
        fill!(span, "(%computed-descriptor $0 $1 $2 $3)", name, parent, counts, rest)
    }

    fn make_accessors(&mut self, info: &mut StructInfo, text: &str, span: Span, body: &mut Body) {
        let (id, first) = (info.id, info.inherited());
        let descriptor =
            info.descriptor.filter(|_| info.sort >= Sort::Generative).map(|descriptor| self.name_of(descriptor, span));
        if let Some(descriptor) = &descriptor {
            let test = if info.sort == Sort::Computed {
                fill!(span, "(%instance-of? value $0)", descriptor)
            } else {
                let (declared, at) = (self.name_for(info.predicate.clone(), span), self.program[id].fields.len());
                let is_own = self.of_carrier(Some(id), Operator::IsInstance, span);
                let held = self.of_carrier(Some(id), |carrier| Operator::GetField(carrier, at), span);
                let pattern = "(if ($0 value) (eq? ($1 value) $2) (and ($3 value) (%instance-of? value $2)))";
                fill!(span, pattern, is_own, held, descriptor, declared)
            };
            let predicate = fill!(span, "(lambda (value) $0)", test);
            info.predicate = Binding::Variable(self.define_for_type(id, &format!("{text}?"), predicate, body));
        }
        for (index, field) in self.program[id].fields.clone().iter().enumerate().skip(first) {
            let mut operation = |operator, name: String, new: &[Syntax]| {
                let plain = Binding::Operator(operator, name.as_str().into());
                let Some(descriptor) = &descriptor else { return plain };
                let who = built_in(name.as_str(), span);
                let function = if info.sort == Sort::Computed {
                    let pattern = "(lambda (value $0) (%computed-field '$1 $2 value $3 $0))";
                    fill!(span, pattern, new, who, descriptor, number(index - first, span))
                } else {
                    let declared = Binding::Operator(Operator::IsInstance(id), name.as_str().into());
                    let names = [declared, info.predicate.clone(), plain].map(|binding| self.name_for(binding, span));
                    let pattern = "(lambda (value $0) (%expect-own-instance '$4 $5 $1 $2 value) ($3 value $0))";
                    fill!(span, pattern, new, names[0], names[1], names[2], who, descriptor)
                };
                let variable = self.define_for_type(id, &name, function, body);
                self.prelude.types.operators.extend((info.sort == Sort::Generative).then_some((variable, operator)));
                Binding::Variable(variable)
            };
            let accessor = operation(Operator::GetField(id, index), format!("{text}-{}", field.name), &[]);
            let (mutator, new) = (format!("set-{text}-{}!", field.name), [built_in("new", span)]);
            let mutator = field.mutable.then(|| operation(Operator::SetField(id, index), mutator, &new));
            info.accessors.push(accessor);
            info.mutators.push(mutator);
        }
    }

    /// The constructor names the values of the type's properties. So no instance is made before those are defined, and
    /// the code that finds them by testing an instance needs no check of that.
    fn make_constructor(&mut self, info: &mut StructInfo, span: Span, body: &mut Body) {
        let is_plain = info.guards.is_empty() && info.given().count() == info.automatic.len();
        if is_plain && info.descriptor.is_none() && info.attachments.is_empty() {
            return;
        }
        let descriptor = info.descriptor.map(|descriptor| self.name_of(descriptor, span));
        let constructor = match descriptor {
            Some(descriptor) if info.sort == Sort::Computed => fill!(span, "(%constructor-of $0)", descriptor),
            _ => {
                let hidden =
                    descriptor.map(|descriptor| [descriptor.clone(), fill!(span, "(%hashing-cells $0)", descriptor)]);
                let (fields, construction) = self.construction_of(info, hidden, &self.type_symbol(info.id, span), span);
                fill!(span, "(lambda ($0) $1)", fields, construction)
            }
        };
        let name = self.program[info.id].name.clone();
        info.constructor = Binding::Variable(self.define_for_type(info.id, &name, constructor, body));
    }

    /// Names for the constructor's arguments, and code that passes them through each guard and makes an instance.
    /// It is one of the carrier if its `hidden` fields are given.
    pub(super) fn construction_of(
        &mut self,
        info: &StructInfo,
        hidden: Option<[Syntax; 2]>,
        name: &Syntax,
        span: Span,
    ) -> (Vec<Syntax>, Syntax) {
        let declared = self.program[info.id].fields.clone();
        let value = |(index, automatic): (usize, &Option<Syntax>)| {
            automatic.clone().unwrap_or_else(|| self.fresh(&declared[index].name, span))
        };
        let fields: Vec<Syntax> = info.automatic.iter().enumerate().map(value).collect();
        let given: Vec<Syntax> = info.given().map(|index| fields[index].clone()).collect();
        let operator = match hidden {
            Some(_) => self.of_carrier(Some(info.id), Operator::Construct, span),
            None => self.name_for(Binding::Operator(Operator::Construct(info.id), "constructor".into()), span),
        };
        let values: Vec<_> = info.attachments.iter().filter_map(|it| Some(self.name_of(it.value?, span))).collect();
        let hidden = hidden.map(Vec::from).unwrap_or_default();
        let mut construction = fill!(span, "(begin $0 ($1 $2 $3))", values, operator, fields, hidden);
        for (guard, count) in &info.guards {
            construction = fill!(
                span,
                "(let-values ([($0) ($1 $0 (%name-of-any-subtype $2))]) $3)",
                given[..*count],
                guard,
                name,
                construction
            );
        }
        (given, construction)
    }

    /// A function of an instance and an index, which reads one of the type's own fields. With `new`, it writes it.
    pub(super) fn access_by_index(&mut self, info: &StructInfo, new: &[Syntax], span: Span) -> Syntax {
        let clause = |(own, index): (usize, usize)| {
            let binding = if new.is_empty() { info.accessors[index].clone() } else { info.mutators[index].clone()? };
            Some(fill!(span, "[($0) ($1 instance $2)]", number(own, span), self.name_for(binding, span), new))
        };
        let clauses: Vec<Syntax> = (info.inherited()..info.accessors.len()).enumerate().filter_map(clause).collect();
        let pattern = "(lambda (instance index $0) (case index $1 [else (%no-such-field $2 index)]))";
        fill!(span, pattern, new, clauses, self.type_symbol(info.id, span))
    }
}
