//! Lays out values with parts. It keeps its own stack, so no depth of nesting is too much.

use std::fmt::Write;

use rustc_hash::FxHashMap;

use super::order::sort_by_keys;
use super::survey::{Survey, survey};
use super::{Inspect, Mode, Printed, Quotable, Style, View, atoms};
use crate::Datum;

/// Stops soon after `limit` bytes.
pub(super) fn lay_out<I: Inspect>(inspect: &I, value: &I::Value, style: Style, limit: usize) -> Printed<I::Value> {
    lay_out_within(inspect, value, style, limit, false)
}

pub(super) fn lay_out_within<I: Inspect>(
    inspect: &I,
    value: &I::Value,
    style: Style,
    limit: usize,
    is_quoted: bool,
) -> Printed<I::Value> {
    let style = if style == Style::Print && inspect.prints_as_written() { Style::Write } else { style };
    let view = inspect.view(value);
    let survey = if view.has_parts() { survey(inspect, value) } else { Survey::default() };
    let (labels, out, holes, todo) = Default::default();
    let mut layout = Layout { inspect, style, survey, labels, out, holes, todo };
    layout.value(value, view, style == Style::Print && !is_quoted);
    while let Some(step) = layout.todo.pop().filter(|_| layout.out.len() <= limit) {
        match step {
            Step::Text(text) => layout.out.push_str(text),
            Step::Datum(value) => layout.value(&value, inspect.view(&value), false),
            Step::Expression(value) => layout.value(&value, inspect.view(&value), true),
            Step::Tail { rest, mutable } => layout.tail(rest, mutable),
        }
    }
    Printed { text: layout.out, holes: layout.holes }
}

/// The prelude has a struct type for each of these, named with a `%`, around a vector or a table.
const LIBRARY_COLLECTIONS: [&str; 4] = ["flvector", "fxvector", "mutable-set", "weak-set"];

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
    holes: Vec<(usize, I::Value, Mode)>,
    /// The next step is last.
    todo: Vec<Step<I::Value>>,
}

impl<I: Inspect> Layout<'_, I> {
    fn value(&mut self, value: &I::Value, mut view: View<I::Value>, as_expression: bool) {
        if let View::Custom(quotable) = view {
            let adds_quote = as_expression && quotable == Quotable::Always;
            self.out.extend(adds_quote.then_some('\''));
            let depth = Mode::Depth(usize::from(adds_quote || !as_expression));
            let mode = if self.style == Style::Print { depth } else { Mode::Plain(self.style == Style::Write) };
            return self.holes.push((self.out.len(), value.clone(), mode));
        }
        if let View::Hash(_, entries) = &mut view {
            sort_by_keys(self.inspect, entries);
        }
        let identity = view.has_parts().then(|| self.inspect.identity(value));
        if let Some(identity) = identity.filter(|identity| self.survey.shared.contains(identity)) {
            let fresh = self.labels.len();
            let label = *self.labels.entry(identity).or_insert(fresh);
            let _ = write!(self.out, "#{label}{}", if label == fresh { '=' } else { '#' });
            if label != fresh {
                return;
            }
        }
        if let View::Struct(name, fields) = &view
            && let [contents] = &fields[..]
            && let Some(name) = name.strip_prefix('%').filter(|name| LIBRARY_COLLECTIONS.contains(name))
        {
            return self.library_collection(name, contents, as_expression);
        }
        if as_expression && identity.is_some_and(|identity| self.survey.unquotable.contains(&identity)) {
            return self.constructor_call(view);
        }
        let needs_quote = matches!(view, View::Null | View::Atom(Datum::Symbol(_) | Datum::Keyword(_)));
        if as_expression && (identity.is_some() || needs_quote) {
            self.out.push('\'');
        }
        self.datum(view);
    }

    fn library_collection(&mut self, name: &str, contents: &I::Value, as_expression: bool) {
        let (suffix, parts) = match self.inspect.view(contents) {
            View::Hash(equality, entries) => (Some(equality.suffix()), entries.into_iter().map(|it| it.0).collect()),
            vector => (None, vector.into_parts()),
        };
        match suffix {
            _ if as_expression => self.sequence(&["(", name, suffix.unwrap_or("")], " ", parts, Step::Expression, ")"),
            Some(suffix) => self.sequence(&["#<", name, suffix, ":"], " ", parts, Step::Datum, ">"),
            None => self.sequence(&["#", name.trim_end_matches("vector"), "("], "", parts, Step::Datum, ")"),
        }
    }

    fn datum(&mut self, view: View<I::Value>) {
        match view {
            View::Atom(atom) => atoms::append(&mut self.out, &atom, self.style, self.inspect.is_case_sensitive()),
            View::Null => self.out.push_str("()"),
            View::Custom(_) => unreachable!("it is a hole"),
            View::Procedure(None) => self.out.push_str("#<procedure>"),
            View::Procedure(Some(name)) => self.out.extend(["#<procedure:", &name, ">"]),
            View::Opaque(name) => self.out.extend(["#<", &name, ">"]),
            View::Pair(first, rest) => match self.abbreviation(&first, &rest) {
                Some((prefix, quoted)) => self.todo.extend([Step::Datum(quoted), Step::Text(prefix)]),
                None => self.element("(", first, rest, false),
            },
            View::MutablePair(first, rest) => self.element("{", first, rest, true),
            View::Box(content) => self.todo.extend([Step::Datum(content), Step::Text("#&")]),
            View::Vector(elements) => self.sequence(&["#("], "", elements, Step::Datum, ")"),
            View::Struct(name, fields) => self.sequence(&["#(struct:", &name], " ", fields, Step::Datum, ")"),
            View::Object(name) => self.out.extend(["#(struct:", &name, " ...)"]),
            View::Prefab(key, _, fields) => {
                self.sequence(&["#s("], "", [key].into_iter().chain(fields).collect(), Step::Datum, ")");
            }
            View::Set(equality, members) => {
                self.sequence(&["#<set", equality.suffix(), ":"], " ", members, Step::Datum, ">");
            }
            View::Hash(equality, entries) => {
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
        match self.inspect.view(&tail) {
            View::Null => self.out.push_str(closing),
            View::Pair(first, rest)
                if !mutable && !self.is_shared(&tail) && self.abbreviation(&first, &rest).is_none() =>
            {
                self.element(" ", first, rest, mutable);
            }
            View::MutablePair(first, rest) if mutable && !self.is_shared(&tail) => {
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
        let View::Atom(Datum::Symbol(head)) = self.inspect.view(first) else { return None };
        let View::Pair(quoted, end) = self.inspect.view(rest) else { return None };
        let starts_with_at =
            || matches!(self.inspect.view(&quoted), View::Atom(Datum::Symbol(name)) if name.starts_with('@'));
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
        (matches!(self.inspect.view(&end), View::Null) && !self.is_shared(rest)).then_some((prefix, quoted))
    }

    fn constructor_call(&mut self, view: View<I::Value>) {
        let name = match &view {
            View::Pair(first, rest) => return self.list_call(first.clone(), rest.clone()),
            View::Object(name) => return self.out.extend(["(", name, " ...)"]),
            View::Struct(name, _) | View::Prefab(_, name, _) => name.clone(),
            View::Hash(equality, _) => format!("hash{}", equality.suffix()),
            View::Set(equality, _) => format!("set{}", equality.suffix()),
            View::MutablePair(..) => "mcons".into(),
            View::Box(_) => "box".into(),
            _ => "vector".into(),
        };
        self.sequence(&["(", &name], " ", view.into_parts(), Step::Expression, ")");
    }

    fn list_call(&mut self, first: I::Value, mut tail: I::Value) {
        let mut elements = vec![first];
        let opening = loop {
            match self.inspect.view(&tail) {
                View::Null => break "(list",
                View::Pair(next, rest) if !self.is_shared(&tail) => {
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
