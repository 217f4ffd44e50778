//! Lays out values with parts. It keeps its own stack, so no depth of nesting is too much.

use std::fmt::Write;

use rustc_hash::FxHashMap;

use super::order::sort_by_keys;
use super::survey::{Survey, survey};
use super::{Inspect, Shape, Style, atoms};
use crate::Datum;

/// Stops soon after `limit` bytes.
pub(super) fn lay_out<I: Inspect>(inspect: &I, value: &I::Value, style: Style, limit: usize) -> String {
    let shape = inspect.shape(value);
    let survey = if shape.has_parts() { survey(inspect, value) } else { Survey::default() };
    let mut layout = Layout { inspect, style, survey, labels: FxHashMap::default(), out: String::new(), todo: vec![] };
    layout.value(value, shape, style == Style::Print);
    while let Some(step) = layout.todo.pop().filter(|_| layout.out.len() <= limit) {
        match step {
            Step::Text(text) => layout.out.push_str(text),
            Step::Datum(value) => layout.value(&value, inspect.shape(&value), false),
            Step::Expression(value) => layout.value(&value, inspect.shape(&value), true),
            Step::Tail { rest, mutable } => layout.tail(rest, mutable),
        }
    }
    layout.out
}

/// The prelude has a struct type for each of these, named with a `%`, around a vector or a table.
const LIBRARY_COLLECTIONS: [&str; 3] = ["flvector", "fxvector", "mutable-set"];

enum Step<V> {
    Text(&'static str),
    Datum(V),
    /// A value as `print` shows it outside any quote.
    Expression(V),
    /// What follows an element of a list.
    Tail {
        rest: V,
        mutable: bool,
    },
}

struct Layout<'i, I: Inspect> {
    inspect: &'i I,
    style: Style,
    survey: Survey,
    labels: FxHashMap<usize, usize>,
    out: String,
    /// The next step is last.
    todo: Vec<Step<I::Value>>,
}

impl<I: Inspect> Layout<'_, I> {
    fn value(&mut self, value: &I::Value, mut shape: Shape<I::Value>, as_expression: bool) {
        if let Shape::Hash(_, entries) = &mut shape {
            sort_by_keys(self.inspect, entries);
        }
        let identity = shape.has_parts().then(|| self.inspect.identity(value));
        if let Some(identity) = identity.filter(|identity| self.survey.shared.contains(identity)) {
            let fresh = self.labels.len();
            let label = *self.labels.entry(identity).or_insert(fresh);
            let _ = write!(self.out, "#{label}{}", if label == fresh { '=' } else { '#' });
            if label != fresh {
                return;
            }
        }
        if let Shape::Struct(name, fields) = &shape
            && let [contents] = &fields[..]
            && let Some(name) = name.strip_prefix('%').filter(|name| LIBRARY_COLLECTIONS.contains(name))
        {
            return self.library_collection(name, contents, as_expression);
        }
        if as_expression && identity.is_some_and(|identity| self.survey.unquotable.contains(&identity)) {
            return self.constructor_call(shape);
        }
        let needs_quote = matches!(shape, Shape::Null | Shape::Atom(Datum::Symbol(_) | Datum::Keyword(_)));
        if as_expression && (identity.is_some() || needs_quote) {
            self.out.push('\'');
        }
        self.datum(shape);
    }

    fn library_collection(&mut self, name: &str, contents: &I::Value, as_expression: bool) {
        let (suffix, parts) = match self.inspect.shape(contents) {
            Shape::Hash(equality, entries) => (Some(equality.suffix()), entries.into_iter().map(|it| it.0).collect()),
            vector => (None, vector.into_parts()),
        };
        match suffix {
            _ if as_expression => self.sequence(&["(", name, suffix.unwrap_or("")], " ", parts, Step::Expression, ")"),
            Some(suffix) => self.sequence(&["#<", name, suffix, ":"], " ", parts, Step::Datum, ">"),
            None => self.sequence(&["#", name.trim_end_matches("vector"), "("], "", parts, Step::Datum, ")"),
        }
    }

    fn datum(&mut self, shape: Shape<I::Value>) {
        match shape {
            Shape::Atom(atom) => atoms::append(&mut self.out, &atom, self.style),
            Shape::Null => self.out.push_str("()"),
            Shape::Procedure(None) => self.out.push_str("#<procedure>"),
            Shape::Procedure(Some(name)) => self.out.extend(["#<procedure:", &name, ">"]),
            Shape::Opaque(name) => self.out.extend(["#<", &name, ">"]),
            Shape::Pair(first, rest) => match self.abbreviation(&first, &rest) {
                Some((prefix, quoted)) => self.todo.extend([Step::Datum(quoted), Step::Text(prefix)]),
                None => self.element("(", first, rest, false),
            },
            Shape::MutablePair(first, rest) => self.element("{", first, rest, true),
            Shape::Box(content) => self.todo.extend([Step::Datum(content), Step::Text("#&")]),
            Shape::Vector(elements) => self.sequence(&["#("], "", elements, Step::Datum, ")"),
            Shape::Struct(name, fields) => self.sequence(&["#(struct:", &name], " ", fields, Step::Datum, ")"),
            Shape::Set(equality, members) => {
                self.sequence(&["#<set", equality.suffix(), ":"], " ", members, Step::Datum, ">");
            }
            Shape::Hash(equality, entries) => {
                self.out.extend(["#hash", equality.suffix(), "("]);
                self.todo.push(Step::Text(")"));
                for (index, (key, value)) in entries.into_iter().enumerate().rev() {
                    let open = Step::Text(if index == 0 { "(" } else { " (" });
                    self.todo.extend([Step::Text(")"), Step::Datum(value), Step::Text(" . "), Step::Datum(key), open]);
                }
            }
        }
    }

    fn sequence(
        &mut self,
        opening: &[&str],
        before_first: &'static str,
        parts: Vec<I::Value>,
        step: fn(I::Value) -> Step<I::Value>,
        closing: &'static str,
    ) {
        self.out.extend(opening.iter().copied());
        self.todo.push(Step::Text(closing));
        for (index, part) in parts.into_iter().enumerate().rev() {
            self.todo.extend([step(part), Step::Text(if index == 0 { before_first } else { " " })]);
        }
    }

    fn element(&mut self, before: &str, first: I::Value, rest: I::Value, mutable: bool) {
        self.out.push_str(before);
        self.todo.extend([Step::Tail { rest, mutable }, Step::Datum(first)]);
    }

    fn tail(&mut self, tail: I::Value, mutable: bool) {
        let closing = if mutable { "}" } else { ")" };
        match self.inspect.shape(&tail) {
            Shape::Null => self.out.push_str(closing),
            Shape::Pair(first, rest)
                if !mutable && !self.is_shared(&tail) && self.abbreviation(&first, &rest).is_none() =>
            {
                self.element(" ", first, rest, mutable);
            }
            Shape::MutablePair(first, rest) if mutable && !self.is_shared(&tail) => {
                self.element(" ", first, rest, mutable);
            }
            _ => self.todo.extend([Step::Text(closing), Step::Datum(tail), Step::Text(" . ")]),
        }
    }

    fn is_shared(&self, value: &I::Value) -> bool {
        self.survey.shared.contains(&self.inspect.identity(value))
    }

    /// The prefix by which `print` shortens a list such as `(quote x)`, and what follows it.
    fn abbreviation(&self, first: &I::Value, rest: &I::Value) -> Option<(&'static str, I::Value)> {
        if self.style != Style::Print {
            return None;
        }
        let Shape::Atom(Datum::Symbol(head)) = self.inspect.shape(first) else { return None };
        let Shape::Pair(quoted, end) = self.inspect.shape(rest) else { return None };
        let starts_with_at =
            || matches!(self.inspect.shape(&quoted), Shape::Atom(Datum::Symbol(name)) if name.starts_with('@'));
        let prefix = match head.as_str() {
            "quote" => "'",
            "quasiquote" => "`",
            "unquote" if starts_with_at() => ", ",
            "unquote" => ",",
            "unquote-splicing" => ",@",
            "syntax" => "#'",
            "quasisyntax" => "#`",
            "unsyntax" if starts_with_at() => "#, ",
            "unsyntax" => "#,",
            "unsyntax-splicing" => "#,@",
            _ => return None,
        };
        (matches!(self.inspect.shape(&end), Shape::Null) && !self.is_shared(rest)).then_some((prefix, quoted))
    }

    fn constructor_call(&mut self, shape: Shape<I::Value>) {
        let name = match &shape {
            Shape::Pair(first, rest) => return self.list_call(first.clone(), rest.clone()),
            Shape::Struct(name, _) => name.clone(),
            Shape::Hash(equality, _) => format!("hash{}", equality.suffix()),
            Shape::Set(equality, _) => format!("set{}", equality.suffix()),
            Shape::MutablePair(..) => "mcons".into(),
            Shape::Box(_) => "box".into(),
            _ => "vector".into(),
        };
        self.sequence(&["(", &name], " ", shape.into_parts(), Step::Expression, ")");
    }

    fn list_call(&mut self, first: I::Value, mut tail: I::Value) {
        let mut elements = vec![first];
        let opening = loop {
            match self.inspect.shape(&tail) {
                Shape::Null => break "(list",
                Shape::Pair(next, rest) if !self.is_shared(&tail) => {
                    elements.push(next);
                    tail = rest;
                }
                _ => {
                    elements.push(tail);
                    break if elements.len() == 2 { "(cons" } else { "(list*" };
                }
            }
        };
        self.sequence(&[opening], " ", elements, Step::Expression, ")");
    }
}
