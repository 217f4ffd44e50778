//! The patterns of `syntax-rules` and `syntax-case`.
//!
//! A match only points into the syntax that it took apart, and lives in an arena until its template is filled.

use std::ops::Range;

use bumpalo::Bump;

use crate::expand::Result;
use crate::expand::faults::fault;
use crate::object::{Node, Syntax};

pub struct Pattern {
    root: Part,
    /// Each with the number of ellipses that repeat it.
    pub variables: Vec<(Syntax, usize)>,
}

enum Part {
    Anything,
    Variable(usize),
    /// A name that must mean the same.
    Literal(Syntax),
    Datum(Syntax),
    Pairs(Sequence),
    Vector(Sequence),
    Box(Box<Part>),
}

#[derive(Default)]
struct Sequence {
    before: Vec<Part>,
    /// The part that `...` follows, and its variables.
    repeated: Option<(Box<Part>, Range<usize>)>,
    after: Vec<Part>,
    tail: Option<Box<Part>>,
}

/// What a pattern variable stands for.
#[derive(Clone, Copy)]
pub enum Matched<'m> {
    /// Nothing, as an optional attribute of `syntax-parse` may.
    Absent,
    /// What is left of some syntax without so many of its first items.
    One(&'m Syntax, usize),
    Each(&'m [Matched<'m>]),
}

/// Whether a name in the syntax counts as a literal of the pattern.
pub type Comparison<'c> = &'c mut dyn FnMut(&Syntax, &Syntax) -> Result<bool>;

struct Parser<'l> {
    literals: &'l [Syntax],
    variables: Vec<(Syntax, usize)>,
}

impl Parser<'_> {
    fn is_literal(&self, syntax: &Syntax) -> bool {
        self.literals.iter().any(|literal| literal.name() == syntax.name())
    }

    fn is_ellipsis(&self, syntax: &Syntax) -> bool {
        syntax.symbol() == Some("...") && !self.is_literal(syntax)
    }

    /// `repeats` is false inside `(... pattern)`.
    fn part(&mut self, syntax: &Syntax, depth: usize, repeats: bool) -> Result<Part> {
        Ok(match syntax.node() {
            Node::Name(_) if self.is_literal(syntax) || (self.is_ellipsis(syntax) && !repeats) => {
                Part::Literal(syntax.clone())
            }
            Node::Name(_) if self.is_ellipsis(syntax) => {
                return Err(fault(syntax.span, "a list pattern may have one `...`, after an item"));
            }
            Node::Name(name) if &*name.text == "_" => Part::Anything,
            Node::Name(name) => {
                if self.variables.iter().any(|(other, _)| other.name() == Some(name)) {
                    return Err(fault(syntax.span, format!("`{name}` appears twice in this pattern")));
                }
                self.variables.push((syntax.clone(), depth));
                Part::Variable(self.variables.len() - 1)
            }
            Node::List(items) if repeats && items.len() == 2 && self.is_ellipsis(&items[0]) => {
                self.part(&items[1], depth, false)?
            }
            Node::List(_) | Node::Dotted(..) => Part::Pairs(self.sequence(syntax.pairs(), depth, repeats)?),
            Node::Vector(items) => Part::Vector(self.sequence((items, None), depth, repeats)?),
            Node::Prefab(_) => {
                return Err(crate::expand::faults::unsupported(syntax.span, "a prefab struct in a macro's pattern"));
            }
            Node::Box(content) => Part::Box(Box::new(self.part(content, depth, repeats)?)),
            _ => Part::Datum(syntax.clone()),
        })
    }

    fn sequence(&mut self, pairs: (&[Syntax], Option<&Syntax>), depth: usize, repeats: bool) -> Result<Sequence> {
        let ((mut items, tail), mut sequence) = (pairs, Sequence::default());
        while let Some(item) = items.split_off_first() {
            if sequence.repeated.is_some() {
                sequence.after.push(self.part(item, depth, repeats)?);
            } else if repeats && items.first().is_some_and(|next| self.is_ellipsis(next)) {
                let first = self.variables.len();
                sequence.repeated = Some((Box::new(self.part(item, depth + 1, true)?), first..self.variables.len()));
                items = &items[1..];
            } else {
                sequence.before.push(self.part(item, depth, repeats)?);
            }
        }
        sequence.tail = tail.map(|tail| self.part(tail, depth, repeats).map(Box::new)).transpose()?;
        Ok(sequence)
    }
}

impl Pattern {
    pub fn parse(syntax: &Syntax, literals: &[Syntax]) -> Result<Pattern> {
        let mut parser = Parser { literals, variables: Vec::new() };
        Ok(Pattern { root: parser.part(syntax, 0, true)?, variables: parser.variables })
    }

    /// What each variable stands for, if the pattern matches. Adds the work that it took to `steps`.
    pub fn matches<'m>(
        &self,
        syntax: &'m Syntax,
        (arena, steps): (&'m Bump, &mut usize),
        same: Comparison,
    ) -> Result<Option<&'m [Matched<'m>]>> {
        let found = arena.alloc_slice_fill_copy(self.variables.len(), Matched::Absent);
        let mut matcher = Matcher { arena, found, steps, same };
        Ok(matcher.part(&self.root, syntax, 0)?.then_some(matcher.found))
    }
}

struct Matcher<'m, 'c> {
    arena: &'m Bump,
    found: &'m mut [Matched<'m>],
    steps: &'c mut usize,
    same: Comparison<'c>,
}

impl<'m> Matcher<'m, '_> {
    /// Matches what is left of `syntax` without its first `skip` items.
    fn part(&mut self, part: &Part, syntax: &'m Syntax, skip: usize) -> Result<bool> {
        *self.steps += 1;
        if let (true, (items, Some(tail))) = (skip > 0, syntax.pairs())
            && items.len() == skip
        {
            return self.part(part, tail, 0);
        }
        Ok(match (part, syntax.node()) {
            (Part::Anything, _) => true,
            (Part::Variable(index), _) => {
                self.found[*index] = Matched::One(syntax, skip);
                true
            }
            (Part::Literal(literal), Node::Name(_)) => (self.same)(syntax, literal)?,
            (Part::Datum(datum), _) => {
                datum.keyword().is_some_and(|it| Some(it) == syntax.keyword())
                    || datum.literal().is_some_and(|it| Some(it) == syntax.literal())
            }
            (Part::Pairs(sequence), _) => self.sequence(sequence, syntax, syntax.pairs())?,
            (Part::Vector(sequence), Node::Vector(items)) => self.sequence(sequence, syntax, (items, None))?,
            (Part::Box(part), Node::Box(content)) => self.part(part, content, 0)?,
            _ => false,
        })
    }

    fn sequence(
        &mut self,
        Sequence { before, repeated, after, tail }: &Sequence,
        whole: &'m Syntax,
        (items, end): (&'m [Syntax], Option<&Syntax>),
    ) -> Result<bool> {
        let Some(spare) = items.len().checked_sub(before.len() + after.len()) else { return Ok(false) };
        if tail.is_none() && (end.is_some() || (spare > 0 && repeated.is_none())) {
            return Ok(false);
        }
        let taken = if repeated.is_some() { items.len() } else { before.len() };
        for (part, item) in before.iter().zip(items).chain(after.iter().zip(&items[before.len() + spare..])) {
            if !self.part(part, item, 0)? {
                return Ok(false);
            }
        }
        if let Some((part, variables)) = repeated
            && !self.each(part, variables.clone(), &items[before.len()..][..spare])?
        {
            return Ok(false);
        }
        tail.as_ref().map_or(Ok(true), |tail| self.part(tail, whole, taken))
    }

    fn each(&mut self, part: &Part, variables: Range<usize>, items: &'m [Syntax]) -> Result<bool> {
        let columns = self.arena.alloc_slice_fill_copy(variables.len() * items.len(), Matched::Absent);
        for (row, item) in items.iter().enumerate() {
            if !self.part(part, item, 0)? {
                return Ok(false);
            }
            for (column, variable) in variables.clone().enumerate() {
                columns[column * items.len() + row] = self.found[variable];
            }
        }
        let columns: &'m [Matched] = columns;
        for (column, variable) in variables.enumerate() {
            self.found[variable] = Matched::Each(&columns[column * items.len()..][..items.len()]);
        }
        Ok(true)
    }
}
