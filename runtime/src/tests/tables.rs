use std::collections::BTreeMap;

use super::*;
use crate::equality::equal;
use crate::table::*;

/// Keys of several kinds. The lists differ only past what a hash looks at, so they all collide.
fn key(number: usize) -> Value {
    match number % 4 {
        _ if number % 100 == 3 => Value::list_onto([Value::ZERO; 300], Value::list([number.into()])),
        0 => number.into(),
        1 => (number << 28).into(),
        2 => Value::string(&number.to_string()),
        _ => Value::cons(Value::symbol("key"), number.into()),
    }
}

/// The entries after a position.
fn stepped(table: Value, position: Value) -> Vec<(Value, Value)> {
    let after = |position| Some(entry_after(table, position)).filter(|step| step.is_true());
    let steps = std::iter::successors(after(position), |step| after(step.cdr()));
    steps.map(|step| (step.car().car(), step.car().cdr())).collect()
}

#[test]
fn a_position_survives_any_change_to_the_table() {
    let turn = turn();
    let table = make_hash();
    let (mut position, mut visited) = (Value::ZERO, None);
    let mut model: Vec<usize> = Vec::new();
    for fresh in 0..3000 {
        if turn.below(20) < [16, 3][fresh / 300 % 2] {
            hash_insert(table, fresh.into(), Value::VOID);
            model.push(fresh);
        } else if fresh % 701 == 0 {
            hash_delete_all(table);
            model.clear();
        } else if !model.is_empty() {
            hash_delete(table, model.remove(turn.below(model.len())).into());
        }
        let rest: Vec<usize> = model.iter().copied().filter(|&key| Some(key) > visited).collect();
        assert_eq!(stepped(table, position).iter().map(|entry| entry.0.to_usize()).collect::<Vec<_>>(), rest);
        if fresh % 7 == 0 && !rest.is_empty() {
            (position, visited) = (entry_after(table, position).cdr(), Some(rest[0]));
        }
    }
}

#[test]
fn both_sorts_agree_with_a_model() {
    let turn = turn();
    let [mutable, persistent, ..] = &turn.roots;
    mutable.set(make_hash());
    persistent.set(empty_hash());
    let mut model = BTreeMap::new();
    for step in 0..40_000_usize {
        let number = turn.below(600);
        // The tables fill up and drain by turns.
        if turn.below(20) < [19, 1][step / 5000 % 2] {
            model.insert(number, step);
            hash_insert(mutable.get(), key(number), step.into());
            persistent.set(hash_set(persistent.get(), key(number), step.into()));
        } else {
            model.remove(&number);
            hash_delete(mutable.get(), key(number));
            persistent.set(hash_remove(persistent.get(), key(number)));
        }
        let asked = turn.below(600);
        for table in [mutable, persistent].map(|root| Table(root.get())) {
            assert_eq!(table.get(key(asked)), model.get(&asked).map(|&value| value.into()));
            assert_eq!(table.count(), model.len());
        }
        if step % 500 == 0 {
            let rebuilt =
                model.iter().fold(empty_hash(), |table, (&number, &value)| hash_set(table, key(number), value.into()));
            assert!(equal(rebuilt, persistent.get()));
            assert_eq!(Table(mutable.get()).entries().len(), model.len());
            for table in [mutable.get(), persistent.get()] {
                assert_eq!(stepped(table, Value::ZERO), Table(table).entries());
            }
            if step % 2000 == 0 { turn.major() } else { turn.minor() }
        }
    }
}

#[test]
fn keys_by_identity_are_found_after_they_move() {
    let turn = turn();
    turn.roots[0].set(make_hasheq());
    turn.roots[1].set(Value::list((0..100).map(|_| Value::cons(int(0), int(0)))));
    turn.roots[1]
        .get()
        .elements()
        .enumerate()
        .for_each(|(index, key)| hash_insert(turn.roots[0].get(), key, index.into()));
    for collect in [Turn::minor, Turn::major, Turn::minor] {
        for (index, key) in turn.roots[1].get().elements().enumerate() {
            assert_eq!(Table(turn.roots[0].get()).get(key), Some(index.into()));
        }
        collect(&turn);
        // New pairs lie where the keys lay, and must not inherit their hashes.
        let hashes = (0..1000).map(|_| eq_hash_code(Value::cons(int(0), int(0))).to_usize());
        assert!(hashes.collect::<Vec<_>>().is_sorted_by(|a, b| a + 1 == *b));
    }
}

#[test]
fn small_integers_are_listed_in_rackets_order() {
    let _turn = turn();
    let table = [100, 5, 21, 37, -1, 1000, 16, 256]
        .into_iter()
        .fold(empty_hash(), |table, key| hash_set(table, int(key), int(0)));
    assert_eq!(hash_keys(table).for_message(), "'(100 1000 -1 256 16 5 21 37)");
}
