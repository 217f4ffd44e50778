//! Doing the same work for many items, on all cores.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc;
use std::thread;

use scvc_core::address_space;

/// Gives the result for each item to `receive`, in the order of the items.
pub fn each<T: Sync, R: Send>(items: &[T], work: impl Fn(&T) -> R + Sync, mut receive: impl FnMut(R)) {
    let (next, (sender, results)) = (AtomicUsize::new(0), mpsc::channel());
    thread::scope(|scope| {
        for sender in vec![sender; address_space::workers().min(items.len())] {
            let (next, work) = (&next, &work);
            scope.spawn(move || {
                let turns = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
                let mut turns = turns.take_while(|&index| index < items.len());
                turns.try_for_each(|index| sender.send((index, work(&items[index]))).ok())
            });
        }
        let (mut early, mut due) = (BTreeMap::new(), 0);
        for (index, result) in results {
            early.insert(index, result);
            while let Some(result) = early.remove(&due) {
                due += 1;
                receive(result);
            }
        }
    })
}
