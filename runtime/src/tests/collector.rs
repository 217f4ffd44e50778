use scvc_abi::kind;
use scvc_scalars::Retention;

use super::*;
use crate::heap::{identity_hash, is_list};
use crate::table::{Table, hash_insert, make_hasheq, weaken};

/// What an object should be, with the objects that it points to by their numbers.
enum Model {
    Pair(usize, usize),
    Vector(Vec<usize>),
    String(String),
    Float(f64),
    Fixnum(i64),
}

/// Checks all that `value` reaches against the model, and that what was shared still is.
fn check(value: Value, number: usize, models: &[Model], seen: &mut [Option<Value>]) {
    let mut pending = vec![(value, number)];
    while let Some((value, number)) = pending.pop() {
        if let Some(before) = seen[number].replace(value) {
            assert_eq!(before, value);
            continue;
        }
        match &models[number] {
            Model::Pair(car, cdr) => pending.extend([(value.car(), *car), (value.cdr(), *cdr)]),
            Model::Vector(items) => {
                assert_eq!(value.fields().len(), items.len());
                pending.extend(value.fields().iter().copied().zip(items.iter().copied()));
            }
            Model::String(text) => assert_eq!(&value.text(), text),
            Model::Float(float) => assert_eq!(value.as_float(), Some(*float)),
            Model::Fixnum(integer) => assert_eq!(value.as_fixnum(), Some(*integer)),
        }
    }
}

#[test]
fn a_random_graph_survives_mutation_and_collection() {
    let turn = turn();
    let (mut models, mut numbers) = (vec![Model::Fixnum(0)], [0; 64]);
    for step in 0..60_000 {
        let [target, a, b] = [(); 3].map(|()| turn.below(64));
        let (first, second) = (turn.roots[a].get(), turn.roots[b].get());
        let (value, model) = match (turn.below(10), &mut models[numbers[a]]) {
            (0..=5, Model::Vector(items)) if !items.is_empty() => {
                let index = turn.below(items.len());
                items[index] = numbers[b];
                first.set_field(index, second);
                continue;
            }
            (0..=3, _) => (Value::cons(first, second), Model::Pair(numbers[a], numbers[b])),
            (4..=6, _) => {
                let length = if turn.below(2000) == 0 { 40_000 } else { turn.below(150) >> turn.below(6) };
                (Value::filled(kind::VECTOR, length, first), Model::Vector(vec![numbers[a]; length]))
            }
            (7, _) => (Value::string(&"λx".repeat(b)), Model::String("λx".repeat(b))),
            (8, _) => (Value::float(1e300 / step as f64), Model::Float(1e300 / step as f64)),
            // A fixnum that looks like an address in the heap.
            _ => (int(first.address() as i64 >> 3), Model::Fixnum(first.address() as i64 >> 3)),
        };
        turn.roots[target].set(value);
        numbers[target] = models.len();
        models.push(model);
        match turn.below(1000) {
            0..=1 => turn.major(),
            2..=9 => turn.minor(),
            _ => continue,
        }
        let mut seen = vec![None; models.len()];
        turn.roots.iter().zip(numbers).for_each(|(root, number)| check(root.get(), number, &models, &mut seen));
    }
}

#[test]
fn a_major_collection_frees_all_that_is_dead() {
    let turn = turn();
    turn.roots[0].set(Value::list((0..100_000).map(|index| Value::string(&index.to_string()))));
    turn.roots[1].set(Value::cons(int(1), int(2)));
    turn.minor();
    turn.roots[0].set(Value::NULL);
    turn.major();
    assert_eq!(heap::bytes_in_use(), 16);
    assert_eq!(turn.roots[1].get().cdr(), int(2));
}

#[test]
fn identity_hashes_stay_when_objects_move() {
    let turn = turn();
    let objects =
        [Value::cons(int(1), int(2)), Value::cons(int(1), int(2)), Value::string("a"), Value::new_struct(OPAQUE, &[])];
    turn.roots[0].set(Value::list([int(0); 10]));
    turn.roots[1..].iter().zip(objects).for_each(|(root, object)| root.set(object));
    let hashes = || [1, 2, 3, 4].map(|root| identity_hash(turn.roots[root].get()));
    let before = hashes();
    assert_ne!(before[0], before[1]);
    turn.minor();
    assert_eq!(hashes(), before);
    turn.roots[0].set(Value::NULL);
    turn.major();
    assert_eq!(hashes(), before);
}

#[test]
fn what_is_known_of_lists_is_forgotten_when_they_move() {
    let turn = turn();
    turn.major();
    for round in 0..8 {
        let proper = round % 2 == 0;
        turn.roots[0].set(Value::list_onto((0..100).map(int), if proper { Value::NULL } else { int(0) }));
        assert_eq!(is_list(turn.roots[0].get()), proper);
        turn.minor();
        assert_eq!(is_list(turn.roots[0].get()), proper);
        assert_eq!(is_list(turn.roots[0].get().cdr()), proper);
        turn.roots[0].set(Value::NULL);
        turn.major();
    }
}

fn weak_table(retention: Retention) -> Value {
    let table = make_hasheq();
    weaken(table, (retention as usize).into());
    table
}

#[test]
fn a_value_keeps_its_own_key_only_in_a_weak_table() {
    let turn = turn();
    for (retention, left) in [(Retention::Strong, 3), (Retention::Weak, 2), (Retention::Ephemeron, 1)] {
        let [kept, circular, lost] = ["kept", "circular", "lost"].map(Value::string);
        let table = weak_table(retention);
        for (key, value) in [(kept, Value::string("value")), (circular, Value::list([circular])), (lost, int(0))] {
            hash_insert(table, key, value);
        }
        turn.roots[0].set(table);
        turn.roots[1].set(kept);
        turn.major();
        let table = Table(turn.roots[0].get());
        assert_eq!((table.count(), table.entries().len()), (left, left));
        assert_eq!(table.get(turn.roots[1].get()).map(Value::text).as_deref(), Some("value"));
    }
}

#[test]
fn a_chain_of_ephemerons_lives_and_dies_with_its_first_key() {
    const LINKS: usize = 100_000;
    let turn = turn();
    let table = weak_table(Retention::Ephemeron);
    // Each entry comes before the one that brings its key to life.
    let first = (0..LINKS).fold(Value::NULL, |next, _| {
        let key = Value::object(kind::BOX, &[int(0)]);
        hash_insert(table, key, next);
        key
    });
    turn.roots[0].set(table);
    turn.roots[1].set(first);
    turn.major();
    let table = Table(turn.roots[0].get());
    assert_eq!(std::iter::successors(Some(turn.roots[1].get()), |&key| table.get(key)).count(), LINKS + 1);
    turn.roots[1].set(Value::NULL);
    turn.major();
    assert_eq!(Table(turn.roots[0].get()).count(), 0);
}
