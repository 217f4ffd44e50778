//! The program's own chaperones and impersonators.

use scvc_core::monitor::Cells;

use super::blame::Blame;
use super::container::Cell;
use super::{Compound, Guard};
use crate::expression::Step;
use crate::{Arguments, Demand, Machine, Result, Value};

impl<'p> Machine<'p> {
    pub(super) fn call_impersonator(
        &mut self,
        compound: &Compound<'p>,
        blame: &Blame<'p>,
        arguments: Arguments<'p>,
    ) -> Result<'p, Step<'p>> {
        self.note_made(compound, blame);
        let procedure = self.apply(&compound.parts[1].contract, Vec::new(), Demand::Anything)?;
        self.enter(None, &procedure, arguments)
    }

    /// Hands what is read or written to the function for its cell, if that is among those that are `watched`.
    pub(super) fn pass_impersonator(
        &mut self,
        guard: &Guard<'p>,
        watched: &[Cells],
        (cell, item): (Cell<'_, 'p>, Value<'p>),
        is_write: bool,
    ) -> Result<'p> {
        let (own, key) = match cell {
            Cell::Index(index) => {
                (Cells::At(index), Value::from_datum(&scvc_scalars::Datum::Number(index.into()), false))
            }
            Cell::Key(with) => (Cells::Keys, with.clone()),
            Cell::Value(key) => (Cells::Every, key.clone()),
        };
        let Some(number) = watched.iter().position(|&cells| cells == own || cells == Cells::Every) else {
            return Ok(item);
        };
        self.note_made(&guard.contract, &guard.blame);
        let function = &guard.contract.parts[1 + 2 * number + usize::from(is_write)];
        self.apply(&function.contract, vec![key, item], Demand::Anything)
    }
}
