//! Reordering the definitions of a module, so that each comes after those that it needs.

use super::{Groups, Item, Order, Reference, is_inert};

impl Groups {
    /// Puts each item after those that it needs, and delays what is left of cycles of contracts.
    pub fn sort(&mut self, items: &mut Vec<Item>, references: &mut Vec<Vec<Reference>>, order: Order) {
        let all_move = order == Order::ByDependency;
        let moves = |item: &Item| all_move || item.binds.variables().iter().any(|it| self.movable.contains(it));
        let movable = items.iter().map(moves).collect();
        let count = items.len();
        let mut sorter = Sorter {
            items,
            references,
            movable,
            placed: vec![false; count],
            reached: vec![false; count],
            order: Vec::new(),
        };
        let (functions, others): (Vec<usize>, Vec<usize>) =
            (0..count).partition(|&item| all_move && items[item].is_function());
        functions.into_iter().chain(others).for_each(|item| sorter.place(item));
        let mut position = vec![0; count];
        sorter.order.iter().enumerate().for_each(|(index, &item)| position[item] = index);
        let mut moved: Vec<_> = position.iter().zip(items.drain(..).zip(references.drain(..))).collect();
        moved.sort_by_key(|(index, _)| **index);
        for (&index, (item, mut own)) in moved {
            for reference in &mut own {
                reference.target = position[reference.target];
                let Some(forward) = reference.forward.map(|forward| &mut self.forward[forward]) else { continue };
                forward.ties_knot = all_move && forward.fills_slot && !reference.delayed && reference.target >= index;
                reference.delayed |= forward.ties_knot;
            }
            items.push(item);
            references.push(own);
        }
    }
}

struct Sorter<'g> {
    items: &'g [Item],
    references: &'g [Vec<Reference>],
    movable: Vec<bool>,
    placed: Vec<bool>,
    reached: Vec<bool>,
    order: Vec<usize>,
}

impl Sorter<'_> {
    fn place(&mut self, item: usize) {
        if std::mem::replace(&mut self.placed[item], true) {
            return;
        }
        let inert = self.items[item].lifted.is_empty() && is_inert(&self.items[item].expr);
        for reference in &self.references[item] {
            match (inert, reference.delayed) {
                (true, true) => {}
                (true, false) => self.pull(reference.target),
                (false, _) => self.reach(reference.target),
            }
        }
        self.order.push(item);
    }

    /// Places an item ahead of its turn, if it may move.
    fn pull(&mut self, item: usize) {
        if self.movable[item] {
            self.place(item);
        }
    }

    /// Places an item whose functions may be called, and all that they need.
    fn reach(&mut self, item: usize) {
        if !std::mem::replace(&mut self.reached[item], true) {
            self.pull(item);
            self.references[item].iter().for_each(|reference| self.reach(reference.target));
        }
    }
}
