//! `recursive-contract` and its relatives.

use super::builder::Block;
use super::{Builder, Meaning, Name, Property, Rule};
use crate::monitor::{Call, Part, Register, Step};

/// The first slot holds a function, which is called on first need with this contract itself, and gives the
/// contract to use.
#[derive(Clone, Debug)]
pub struct Recursive {
    /// The properties that it has, and that what the function gives must have. It is flat, or a chaperone, only if
    /// the contracts in any further slots are too, and then what the function gives is trusted to be.
    pub claims: Vec<Property>,
}

impl Recursive {
    pub(super) fn meaning(&self, mut builder: Builder) -> Meaning {
        let mut block = Block::default();
        let call = Call { slot: 0, arguments: vec![Register::CONTRACT], at: None };
        let unfolded =
            builder.bind(&mut block, Step::Compute { call, requires: self.requires(builder.slots.len()), once: true });
        let step = Step::Monitor { contract: Part::Computed(0, unfolded), value: Register::VALUE, at: None };
        let claims = |property| self.claims.contains(&property);
        let meaning = builder.finish("recursive-contract", block.end(step)).with_other_operands([0]);
        let meaning = if claims(Property::Flat) { meaning } else { meaning.higher_order(claims(Property::Chaperone)) };
        meaning.with(Property::List, Rule::always(claims(Property::List))).named(Name::AsWritten)
    }

    /// What is checked of the contract that the function gives, if there are so many slots.
    pub fn requires(&self, slots: usize) -> Vec<Property> {
        if slots == 1 { self.claims.clone() } else { Vec::new() }
    }
}
