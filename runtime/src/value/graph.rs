//! Making the values that `read` has read. Every object is made before any is filled, so parts can form cycles.

use scvc_abi::kind;
use scvc_scalars::print::Equality;
use scvc_scalars::read::{Graph, Node};

use super::Value;
use crate::table::{empty_hash, empty_hasheq, empty_hasheqv, hash_set};

impl From<Graph> for Value {
    fn from(Graph { nodes, root }: Graph) -> Value {
        let values: Vec<Value> = nodes.iter().map(unfilled).collect();
        for (node, &value) in nodes.iter().zip(&values) {
            match node {
                Node::Pair([car, cdr]) => {
                    value.set_fresh_car(values[*car]);
                    value.set_fresh_cdr(values[*cdr]);
                }
                Node::Vector(_) | Node::Box(_) => fill(value, node.parts().iter().map(|&part| values[part])),
                Node::Atom(_) | Node::Table(..) => {}
            }
        }
        // Tables come last, and the inner ones first, since a key must be whole before it is hashed.
        for (node, &value) in nodes.iter().zip(&values) {
            if let Node::Table(equality, parts) = node {
                let add = |table, &[key, element]: &[usize; 2]| hash_set(table, values[key], values[element]);
                let table = parts.as_chunks().0.iter().fold(empty_table(*equality), add);
                fill(value, table.fields().iter().copied());
            }
        }
        values[root]
    }
}

fn unfilled(node: &Node) -> Value {
    match node {
        Node::Atom(datum) => datum.into(),
        Node::Pair(_) => Value::cons(Value::ZERO, Value::ZERO),
        Node::Vector(parts) => Value::filled(kind::VECTOR, parts.len(), Value::ZERO),
        Node::Box(_) => Value::object(kind::BOX, &[Value::ZERO]),
        Node::Table(equality, _) => empty_table(*equality),
    }
}

fn empty_table(equality: Equality) -> Value {
    match equality {
        Equality::Equal => empty_hash(),
        Equality::Eqv => empty_hasheqv(),
        Equality::Eq => empty_hasheq(),
    }
}

fn fill(object: Value, fields: impl Iterator<Item = Value>) {
    fields.enumerate().for_each(|(index, field)| object.set_field(index, field));
}
