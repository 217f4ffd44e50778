//! Filling in a template.

use std::rc::Rc;

use scvc_core::diagnostic::Diagnostic;
use scvc_core::source::Span;

use super::{Item, Part, Template};
use crate::expand::faults::fault;
use crate::expand::macros::pattern::Matched;
use crate::expand::{Expander, Result, prelude};
use crate::object::{Change, Node, Syntax};

pub struct Filling<'f, 'm> {
    pub template: &'f Template,
    /// What each hole stands for, as far as the ellipses have got.
    pub holes: &'f mut [Matched<'m>],
    /// What happens to the scopes of the template's own syntax.
    pub change: Change,
    /// The use of the macro. Code from the prelude's templates is placed there.
    pub span: Span,
}

enum Halt {
    /// This hole has nothing, which a `~?` around it may allow for.
    Absent(usize),
    Fault(Box<Diagnostic>),
}

impl From<Box<Diagnostic>> for Halt {
    fn from(fault: Box<Diagnostic>) -> Halt {
        Halt::Fault(fault)
    }
}

type Filled<T> = std::result::Result<T, Halt>;

impl Filling<'_, '_> {
    pub fn run(mut self, expander: &mut Expander) -> Result<Syntax> {
        self.part(&self.template.root, expander).map_err(|halt| match halt {
            Halt::Fault(fault) => fault,
            Halt::Absent(hole) => {
                let hole = &self.template.holes[hole].syntax;
                fault(self.place(hole), format!("`{}` holds no syntax here", hole.symbol().unwrap_or_default()))
                    .hint("`(~? template otherwise)` allows for an attribute that is absent")
            }
        })
    }

    fn place(&self, written: &Syntax) -> Span {
        if prelude::contains(written.span) { self.span } else { written.span }
    }

    fn part(&mut self, part: &Part, expander: &mut Expander) -> Filled<Syntax> {
        let (filled, steps) = match part {
            Part::Atom(atom) => (self.change.on(atom).at(self.place(atom)), atom.extent().bulk as usize),
            Part::Hole(hole) => {
                let Matched::One(syntax, skip) = self.holes[*hole] else { return Err(Halt::Absent(*hole)) };
                let copied = if skip > 0 { syntax.pairs().0.len() - skip } else { 0 };
                // Text is shared here, but later stages may copy it for each place that it was put in.
                (syntax.after(skip), copied + syntax.extent().bulk as usize)
            }
            Part::Either(choices) => match self.part(&choices[0], expander) {
                Err(Halt::Absent(_)) => return self.part(&choices[1], expander),
                first => return first,
            },
            Part::Compound(written, items, tail) => return self.compound(written, items, tail.as_deref(), expander),
        };
        expander.spend(1 + steps, self.span)?;
        Ok(filled)
    }

    fn compound(
        &mut self,
        written: &Syntax,
        items: &[Item],
        tail: Option<&Part>,
        expander: &mut Expander,
    ) -> Filled<Syntax> {
        let mut filled = Vec::with_capacity(items.len());
        items.iter().try_for_each(|item| self.item(item, &mut filled, expander))?;
        let node = match (written.node(), tail.map(|tail| self.part(tail, expander)).transpose()?) {
            (Node::Vector(_), _) => Node::Vector(filled.into()),
            (Node::Prefab(_), _) if !filled.is_empty() => Node::Prefab(filled.into()),
            (Node::Box(_), _) => Node::Box(Rc::new(filled.remove(0))),
            (_, Some(tail)) if filled.is_empty() => return Ok(tail),
            (_, tail) => Node::pairs(filled, tail.as_ref()),
        };
        expander.spend(1, self.span)?;
        let syntax =
            Syntax::assemble(node, self.change.apply(written.scopes()), written.properties(), self.place(written));
        expander.admit_depth(&syntax)?;
        Ok(syntax)
    }

    fn item(&mut self, item: &Item, filled: &mut Vec<Syntax>, expander: &mut Expander) -> Filled<()> {
        match item {
            Item::One(part) => filled.push(self.part(part, expander)?),
            Item::Spliced(part) => {
                let spliced = self.part(part, expander)?;
                let items = spliced.list().ok_or_else(|| fault(spliced.span, "only a list can be spliced in"))?;
                expander.spend(items.len(), self.span)?;
                filled.extend_from_slice(items);
            }
            Item::Either(choices) => {
                let length = filled.len();
                match self.item(&choices[0], filled, expander) {
                    Err(Halt::Absent(_)) => expander.spend(1, self.span).map(|()| filled.truncate(length))?,
                    first => return first,
                }
                choices[1..].iter().try_for_each(|second| self.item(second, filled, expander))?;
            }
            Item::Each(item, holes) => self.each(item, holes, filled, expander)?,
        }
        Ok(())
    }

    fn each(&mut self, item: &Item, holes: &[usize], filled: &mut Vec<Syntax>, expander: &mut Expander) -> Filled<()> {
        let column =
            |&hole: &usize| if let Matched::Each(all) = self.holes[hole] { Ok(all) } else { Err(Halt::Absent(hole)) };
        let columns = holes.iter().map(column).collect::<Filled<Vec<_>>>()?;
        if columns.iter().any(|column| column.len() != columns[0].len()) {
            return Err(
                fault(self.span, "the parts that one `...` of this macro repeats have different lengths").into()
            );
        }
        let result = (0..columns[0].len()).try_for_each(|row| {
            holes.iter().zip(&columns).for_each(|(&hole, column)| self.holes[hole] = column[row]);
            self.item(item, filled, expander)
        });
        holes.iter().zip(columns).for_each(|(&hole, column)| self.holes[hole] = Matched::Each(column));
        result
    }
}
