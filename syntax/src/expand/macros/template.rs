//! Filling in a macro's template with what its pattern matched.

use std::rc::Rc;

use scvc_core::source::Span;

use super::{Expansion, Macro, Matched, Matches, each_under_ellipses, is_ellipsis};
use crate::expand::faults::fault;
use crate::expand::scope::Binding;
use crate::expand::{Expander, Result, prelude};
use crate::read::{Context, Node, Syntax};

impl Expansion<'_> {
    /// Code from the prelude's macros is placed at their use.
    fn place(&self, template: &Syntax) -> Span {
        if prelude::contains(template.span) { self.span } else { template.span }
    }

    /// What a part of the template stands for now, if it is a pattern variable.
    fn matched<'m>(&'m self, part: &Syntax, matches: &'m Matches) -> Option<&'m Matched> {
        let whole = matches.get(part.name()?)?;
        Some(self.stepped.get(&std::ptr::from_ref(part)).unwrap_or(whole))
    }

    pub(super) fn fill(&mut self, template: &Syntax, matches: &Matches, repeats: bool) -> Result<Syntax> {
        self.steps += 1;
        let span = self.place(template);
        let filled = match &template.node {
            Node::Name(name) => match self.matched(template, matches) {
                Some(Matched::One(syntax)) => syntax.clone(),
                Some(Matched::Each(..)) => {
                    return Err(fault(span, format!("`{name}` needs a `...` here, as in its pattern")));
                }
                None => Syntax::new_name(name.text.clone(), self.renamed(name.context), span),
            },
            Node::List(items) if repeats && items.len() == 2 && is_ellipsis(&items[0]) => {
                self.fill(&items[1], matches, false)?
            }
            Node::List(_) | Node::Dotted(..) => {
                let (items, tail) = template.pairs();
                let items = self.fill_items(items, matches, repeats)?;
                Syntax::new_pairs(items, tail.map(|tail| self.fill(tail, matches, repeats)).transpose()?, span)
            }
            Node::Vector(items) => Syntax::new(Node::Vector(self.fill_items(items, matches, repeats)?.into()), span),
            Node::Box(content) => Syntax::new(Node::Box(Rc::new(self.fill(content, matches, repeats)?)), span),
            other => Syntax::new(other.clone(), span),
        };
        // Text is shared here, but later stages may copy it for each place that it was put in.
        if template.depth == 0 {
            self.steps += filled.bulk as usize;
        }
        Ok(filled)
    }

    fn renamed(&mut self, context: Context) -> Context {
        if let Some((_, renamed)) = self.contexts.iter().find(|(original, _)| *original == context) {
            return *renamed;
        }
        let renamed = self.expander.scopes.new_context(context, self.rules.scope);
        self.contexts.push((context, renamed));
        renamed
    }

    fn fill_items(&mut self, mut templates: &[Syntax], matches: &Matches, repeats: bool) -> Result<Vec<Syntax>> {
        let mut items = Vec::with_capacity(templates.len());
        while let Some((template, rest)) = templates.split_first() {
            let ellipses = rest.iter().take_while(|next| repeats && is_ellipsis(next)).count();
            if ellipses == 0 {
                items.push(self.fill(template, matches, repeats)?);
            } else {
                self.fill_each(template, ellipses, matches, &mut items)?;
            }
            templates = &rest[ellipses..];
        }
        Ok(items)
    }

    fn fill_each(
        &mut self,
        template: &Syntax,
        ellipses: usize,
        matches: &Matches,
        items: &mut Vec<Syntax>,
    ) -> Result<()> {
        if ellipses == 0 {
            items.push(self.fill(template, matches, true)?);
            return self.pay();
        }
        // This `...` steps through the variables that the ones inside it do not exhaust.
        let mut columns = Vec::new();
        each_under_ellipses(template, ellipses - 1, &mut |part, inner| {
            if let Some(Matched::Each(column, depth)) = self.matched(part, matches)
                && *depth > inner
            {
                columns.push((std::ptr::from_ref(part), column.clone(), *depth));
            }
        });
        let Some(count) = columns.first().map(|(_, column, _)| column.len()) else {
            return Err(fault(self.place(template), "nothing before this `...` was matched under a `...`"));
        };
        if columns.iter().any(|(_, column, _)| column.len() != count) {
            return Err(fault(self.span, "the parts that one `...` of this macro repeats have different lengths"));
        }
        for index in 0..count {
            self.stepped.extend(columns.iter().map(|(part, column, _)| (*part, column[index].clone())));
            self.fill_each(template, ellipses - 1, matches, items)?;
        }
        self.stepped.extend(columns.into_iter().map(|(part, column, depth)| (part, Matched::Each(column, depth))));
        Ok(())
    }
}

impl Expander {
    /// What the names in a macro's templates mean where it was defined.
    pub(in crate::expand) fn mentioned_by(&mut self, definition: &Macro) -> Vec<Binding> {
        let mut pending: Vec<&Syntax> = definition.rules.iter().map(|(_, template)| template).collect();
        let mut bindings = Vec::new();
        while let Some(syntax) = pending.pop() {
            match &syntax.node {
                Node::Name(name) => bindings.extend(self.lookup(name, definition.scope)),
                Node::List(_) | Node::Dotted(..) => {
                    let (items, tail) = syntax.pairs();
                    pending.extend(items.iter().chain(tail));
                }
                Node::Vector(items) => pending.extend(items.iter()),
                Node::Box(content) => pending.push(content),
                _ => {}
            }
        }
        bindings
    }
}
