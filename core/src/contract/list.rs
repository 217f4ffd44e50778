//! `listof` and `non-empty-listof`.

use super::builder::{Block, is};
use super::{Builder, Meaning, Property, Rule};
use crate::monitor::{Access, Cells, Collection, Complaint, Register, Step, Test};

pub fn list_of(mut builder: Builder, non_empty: bool) -> Meaning {
    let (who, test, predicate) = match non_empty {
        true => ("non-empty-listof", Test::All(vec![is("list?"), is("pair?")]), "(and/c list? pair?)"),
        false => ("listof", is("list?"), "list?"),
    };
    let mut block = Block::default();
    builder.bind(&mut block, Step::Require(test, Complaint::Fails(predicate.into())));
    let element = Access { cells: Cells::Every, step: builder.monitor(0, Register::ELEMENT, "an element of") };
    let each = Step::Each { of: Collection::List, accesses: vec![element], keeps: Builder::are_flat([0]) };
    builder.finish(who, block.end(each)).with(Property::List, Rule::always(true))
}
