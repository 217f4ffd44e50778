use scvc_abi::kind;

use super::*;
use crate::equality::{equal, eqv};
use crate::hashing::equal_hash;
use crate::table::{empty_hash, hash_insert, hash_set, make_hash};

fn assert_equal(a: Value, b: Value) {
    assert!(equal(a, b) && equal(b, a));
    assert_eq!(equal_hash(a), equal_hash(b));
}

#[test]
fn numbers_are_compared_by_value_and_exactness() {
    let _turn = turn();
    assert!(eqv(Value::float(1e300), Value::float(1e300)));
    assert_equal(Value::float(f64::NAN), Value::float(-f64::NAN));
    assert_equal(Value::integer(1 << 100), Value::integer(1 << 100));
    assert!(!equal(Value::float(0.0), Value::float(-0.0)));
    assert!(!equal(int(1), Value::float(1.0)));
    assert!(!equal(Value::integer(1 << 100), Value::integer(-(1 << 100))));
}

#[test]
fn only_transparent_structs_show_their_fields() {
    let _turn = turn();
    let make = |number| Value::new_struct(number, &[Value::string("a")]);
    assert_equal(make(TRANSPARENT), make(TRANSPARENT));
    assert!(!equal(make(OPAQUE), make(OPAQUE)));
    assert!(!equal(make(OPAQUE), make(TRANSPARENT)));
}

#[test]
fn proxies_and_wrappers_stand_for_what_they_guard() {
    let _turn = turn();
    let vector = || Value::object(kind::VECTOR, &[int(1)]);
    assert_equal(Value::new_struct(PROXY, &[vector(), int(0)]), vector());
    let closure = || Value::object(kind::CLOSURE, &[Value::ZERO]);
    let inner = closure();
    let wrapper = Value::object(kind::WRAPPER, &[Value::ZERO, closure(), inner, Value::FALSE]);
    assert_equal(wrapper, inner);
    assert!(!equal(wrapper, closure()));
}

#[test]
fn cycles_are_compared_by_their_unfolding() {
    // The test's own stack is too small for the steps before cycles are suspected.
    let test = || {
        let _turn = turn();
        let ring = |labels: &[i64]| {
            let nodes: Vec<_> = labels.iter().map(|&label| Value::filled(kind::VECTOR, 3, int(label))).collect();
            for (node, next) in nodes.iter().zip(nodes.iter().cycle().skip(1)) {
                node.set_field(0, *next);
                node.set_field(1, *next);
            }
            nodes[0]
        };
        assert_equal(ring(&[1]), ring(&[1, 1, 1]));
        assert!(!equal(ring(&[1]), ring(&[1, 2])));
    };
    std::thread::Builder::new().stack_size(1 << 30).spawn(test).unwrap().join().unwrap();
}

#[test]
fn the_order_of_insertion_does_not_matter() {
    let _turn = turn();
    let entry = |index: i64| (Value::string(&index.to_string()), Value::list([int(index)]));
    let persistent = |order: &[i64]| {
        order.iter().map(|&index| entry(index)).fold(empty_hash(), |table, (key, value)| hash_set(table, key, value))
    };
    let mutable = |order: &[i64]| {
        let table = make_hash();
        order.iter().map(|&index| entry(index)).for_each(|(key, value)| hash_insert(table, key, value));
        table
    };
    let (up, down): (Vec<_>, Vec<_>) = ((0..100).collect(), (0..100).rev().collect());
    assert_equal(persistent(&up), persistent(&down));
    assert_equal(mutable(&up), mutable(&down));
    assert_equal(Value::new_struct(SET, &[persistent(&up)]), Value::new_struct(SET, &[persistent(&down)]));
    assert!(!equal(persistent(&up), mutable(&up)));
    assert!(!equal(persistent(&up), hash_set(persistent(&up), entry(7).0, int(0))));
}
