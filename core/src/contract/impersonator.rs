//! The program's own chaperones and impersonators. They are made as a contract's are, but hand what passes them to
//! functions of the library, which call the program's.

use super::builder::{Block, is};
use super::{Builder, Meaning, Name};
use crate::Operator;
use crate::monitor::{Access, Call, Calls, Cells, Collection, Complaint, Guard, Invoke, Register, Step, Test, Wrap};

/// The first slot holds its name, in which the library keeps what it knows of it.
#[derive(Clone, Debug)]
pub enum Impersonator {
    /// The second slot holds a function that gives the procedure to call instead.
    Procedure,
    /// For each of these cells, two slots hold the functions for a read and for a write. They take
    /// [`Register::KEY`] and [`Register::ELEMENT`], and give the element.
    Data(Collection, Vec<Cells>),
}

impl Impersonator {
    pub(super) fn meaning(&self, mut builder: Builder) -> Meaning {
        let (test, step) = match self {
            Impersonator::Procedure => (is("procedure?"), wrap(&mut builder)),
            Impersonator::Data(of, cells) => {
                let test = match of {
                    Collection::Box => is("box?"),
                    Collection::Vector => is("vector?"),
                    Collection::Table => is("%mutable-hash?"),
                    Collection::Struct(kind) => Test::Is(Operator::IsInstance(*kind), Register::VALUE),
                    Collection::List => unreachable!("a list has no impersonators"),
                };
                (test, guard(*of, cells))
            }
        };
        let mut block = Block::default();
        builder.bind(&mut block, Step::Require(test, Complaint::Mismatch));
        let meaning = builder.finish("impersonator", block.end(step)).with_other_operands(builder.indices());
        meaning.higher_order(false).named(Name::Operand(0))
    }
}

fn wrap(builder: &mut Builder) -> Step {
    let mut call = Block::default();
    let procedure = builder.bind(&mut call, Step::Adapt(Call { slot: 1, arguments: Vec::new(), at: None }));
    let step = call.end(Step::Invoke(Box::new(Invoke { procedure, arguments: Vec::new(), results: None })));
    Step::Wrap(Box::new(Wrap { calls: Calls::Forwarded { step, any_arity: false }, spares: None }))
}

fn guard(of: Collection, cells: &[Cells]) -> Step {
    let [reads, writes] = [1, 2].map(|first| {
        let access = |(&cells, slot)| {
            let arguments = vec![Register::KEY, Register::ELEMENT];
            Access { cells, step: Step::Adapt(Call { slot, arguments, at: None }) }
        };
        cells.iter().zip((first..).step_by(2)).map(access).collect()
    });
    Step::Guard(Box::new(Guard { of, value: Register::VALUE, reads, writes, is_lazy: true }))
}
