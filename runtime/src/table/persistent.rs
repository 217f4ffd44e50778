//! Immutable tables: hash tries of sixteen ways, in the compact form of Steindorfer and Vinju (CHAMP).
//!
//! A node is a vector: a word with two bitmaps, the keys and values that end here, and then the
//! children. A child always holds at least two keys, so equal tables have the same shape. Below the
//! last bits of the hash, a node has no bitmaps and lists its colliding keys, oldest first. So adding
//! a table's entries to an empty one, in their order, gives the same order again.

use scvc_abi::kind;

use super::{Keys, Table, spread};
use crate::value::{Header, Value};

const ROOT: usize = 3;
const LEVEL_BITS: u32 = 4;
const HASH_BITS: u32 = 32;
/// The bitmap of children lies above that of entries by this much.
const CHILDREN: u32 = 16;

#[derive(Clone, Copy, PartialEq)]
struct Node(Value);

/// Where a hash leads in a node.
enum Way {
    /// An entry for it would start at this word.
    Empty(usize),
    Entry(usize),
    Child(usize),
}

/// The bit for a hash at a level, in the bitmap of entries.
#[inline(always)]
fn bit_of(hash: u32, shift: u32) -> u32 {
    1 << (hash >> shift & 15)
}

#[inline(always)]
fn count_bits(bits: u16) -> usize {
    bits.count_ones() as usize
}

impl Node {
    fn new(words: &[Value]) -> Node {
        Node(Value::object(kind::VECTOR, words))
    }

    #[inline(always)]
    fn bitmaps(self) -> u32 {
        self.0.field(0).to_usize() as u32
    }

    #[inline(always)]
    fn entry_word(self, bit: u32) -> usize {
        1 + 2 * count_bits((self.bitmaps() & (bit - 1)) as u16)
    }

    /// Counted from the end, so that the entries need no counting.
    #[inline(always)]
    fn child_word(self, bit: u32) -> usize {
        self.0.fields().len() - count_bits((self.bitmaps() >> CHILDREN & !(bit - 1)) as u16)
    }

    #[inline(always)]
    fn way(self, bit: u32) -> Way {
        match self.bitmaps() {
            bitmaps if bitmaps & bit << CHILDREN != 0 => Way::Child(self.child_word(bit)),
            bitmaps if bitmaps & bit != 0 => Way::Entry(self.entry_word(bit)),
            _ => Way::Empty(self.entry_word(bit)),
        }
    }

    /// The keys with their values, and the children.
    fn parts<'a>(self) -> (&'a [[Value; 2]], &'a [Value]) {
        let words = &self.0.fields()[1..];
        let (entries, children) = words.split_at(words.len() - count_bits((self.bitmaps() >> CHILDREN) as u16));
        (entries.as_chunks().0, children)
    }

    /// The word at which a key is in a node of colliding keys.
    fn search(self, keys: Keys, key: Value) -> Option<usize> {
        self.parts().0.iter().position(|&[found, _]| keys.same(key, found)).map(|entry| 1 + 2 * entry)
    }

    #[inline(always)]
    fn with_word(self, word: usize, value: Value) -> Node {
        let words = self.0.fields();
        Node(Value::build(Header::new(kind::VECTOR, words.len()), |copy| {
            copy.copy_from_slice(words);
            copy[word] = value;
        }))
    }

    /// A node made of these runs of words, with these bits of the bitmaps flipped.
    #[inline(always)]
    fn edited<const N: usize>(self, flipped: u32, runs: [&[Value]; N]) -> Node {
        let length = runs.iter().map(|run| run.len()).sum();
        Node(Value::build(Header::new(kind::VECTOR, length), |words| {
            let mut next = 0;
            for run in runs {
                words[next..next + run.len()].copy_from_slice(run);
                next += run.len();
            }
            words[0] = ((self.bitmaps() ^ flipped) as usize).into();
        }))
    }
}

pub fn new(keys: Keys) -> Value {
    table(keys, [Value::ZERO; 2], Node::new(&[Value::ZERO]))
}

#[inline(always)]
fn table(keys: Keys, [count, key_sum]: [Value; 2], root: Node) -> Value {
    Value::object(kind::HASH | kind::IMMUTABLE, &[keys.0, count, key_sum, root.0])
}

fn root(table: Table) -> Node {
    Node(table.0.field(ROOT))
}

#[inline(always)]
pub fn get(table: Table, key: Value) -> Option<Value> {
    let (keys, mut node) = (table.keys(), root(table));
    let hash = keys.hash(key);
    for shift in (0..HASH_BITS).step_by(LEVEL_BITS as usize) {
        match node.way(bit_of(hash, shift)) {
            Way::Empty(_) => return None,
            Way::Entry(word) => return keys.same(key, node.0.field(word)).then(|| node.0.field(word + 1)),
            Way::Child(word) => node = Node(node.0.field(word)),
        }
    }
    node.search(keys, key).map(|word| node.0.field(word + 1))
}

pub fn colliding(table: Table, hash: u32) -> Vec<(Value, Value)> {
    let mut node = root(table);
    for shift in (0..HASH_BITS).step_by(LEVEL_BITS as usize) {
        match node.way(bit_of(hash, shift)) {
            Way::Entry(word) if table.keys().hash(node.0.field(word)) == hash => {
                return vec![(node.0.field(word), node.0.field(word + 1))];
            }
            Way::Empty(_) | Way::Entry(_) => return Vec::new(),
            Way::Child(word) => node = Node(node.0.field(word)),
        }
    }
    node.parts().0.iter().map(|&[key, value]| (key, value)).collect()
}

/// A key to add or to remove. An edit that changes nothing gives the same node.
struct Edit {
    keys: Keys,
    key: Value,
    hash: u32,
    change: i32,
}

impl Edit {
    fn of(table: Table, key: Value) -> Edit {
        Edit { keys: table.keys(), key, hash: table.keys().hash(key), change: 0 }
    }

    fn finish(self, old: Table, new_root: Node) -> Value {
        if new_root == root(old) {
            old.0
        } else {
            table(self.keys, old.summary_after(self.change, spread(self.hash)), new_root)
        }
    }

    /// The way for the key, and its bit, also in a node of colliding keys.
    #[inline(always)]
    fn way(&self, node: Node, shift: u32) -> (Way, u32) {
        if shift == HASH_BITS {
            return (node.search(self.keys, self.key).map_or(Way::Empty(node.0.fields().len()), Way::Entry), 0);
        }
        let bit = bit_of(self.hash, shift);
        (node.way(bit), bit)
    }

    fn insert(&mut self, node: Node, shift: u32, value: Value) -> Node {
        let (words, (way, bit)) = (node.0.fields(), self.way(node, shift));
        match way {
            Way::Child(word) => match self.insert(Node(words[word]), shift + LEVEL_BITS, value) {
                Node(child) if child == words[word] => node,
                Node(child) => node.with_word(word, child),
            },
            Way::Empty(word) => {
                self.change = 1;
                node.edited(bit, [&words[..word], &[self.key, value], &words[word..]])
            }
            Way::Entry(word) if self.keys.same(self.key, words[word]) => {
                if words[word + 1] == value {
                    node
                } else {
                    node.with_word(word + 1, value)
                }
            }
            Way::Entry(word) => {
                self.change = 1;
                let other = (self.keys.hash(words[word]), [words[word], words[word + 1]]);
                let child = pair_up((self.hash, [self.key, value]), other, shift + LEVEL_BITS);
                let place = node.child_word(bit);
                node.edited(
                    bit | bit << CHILDREN,
                    [&words[..word], &words[word + 2..place], &[child.0], &words[place..]],
                )
            }
        }
    }

    fn remove(&mut self, node: Node, shift: u32) -> Node {
        let (words, (way, bit)) = (node.0.fields(), self.way(node, shift));
        match way {
            Way::Entry(word) if self.keys.same(self.key, words[word]) => {
                self.change = -1;
                node.edited(bit, [&words[..word], &words[word + 2..]])
            }
            Way::Entry(_) | Way::Empty(_) => node,
            Way::Child(word) => match self.remove(Node(words[word]), shift + LEVEL_BITS) {
                Node(child) if child == words[word] => node,
                child => match child.parts() {
                    ([last], []) => {
                        let place = node.entry_word(bit);
                        node.edited(
                            bit | bit << CHILDREN,
                            [&words[..place], last, &words[place..word], &words[word + 1..]],
                        )
                    }
                    _ => node.with_word(word, child.0),
                },
            },
        }
    }
}

/// A node for two entries, each with its key's hash.
fn pair_up(a: (u32, [Value; 2]), b: (u32, [Value; 2]), shift: u32) -> Node {
    let bit = |hash| if shift == HASH_BITS { 0 } else { bit_of(hash, shift) };
    let (a_bit, b_bit) = (bit(a.0), bit(b.0));
    if a_bit == b_bit && shift < HASH_BITS {
        return Node::new(&[((a_bit << CHILDREN) as usize).into(), pair_up(a, b, shift + LEVEL_BITS).0]);
    }
    let (first, second) = if a_bit < b_bit { (a.1, b.1) } else { (b.1, a.1) };
    Node::new(&[((a_bit | b_bit) as usize).into(), first[0], first[1], second[0], second[1]])
}

pub fn insert(table: Table, key: Value, value: Value) -> Value {
    let mut edit = Edit::of(table, key);
    let root = edit.insert(root(table), 0, value);
    edit.finish(table, root)
}

pub fn remove(table: Table, key: Value) -> Value {
    let mut edit = Edit::of(table, key);
    let root = edit.remove(root(table), 0);
    edit.finish(table, root)
}

pub fn for_each(table: Table, visit: &mut impl FnMut(Value, Value)) {
    fn walk(node: Node, visit: &mut impl FnMut(Value, Value)) {
        let (entries, children) = node.parts();
        entries.iter().for_each(|&[key, value]| visit(key, value));
        children.iter().for_each(|&child| walk(Node(child), visit));
    }
    walk(root(table), visit);
}

/// A position has a digit for each level, the root's lowest: the number of the child on the way, from 1, or 0 where
/// the way has ended. Above them it counts the entries that have been visited in the last node.
const DIGIT_BITS: u32 = 5;
const WAY_BITS: u32 = DIGIT_BITS * (HASH_BITS / LEVEL_BITS);

/// The entry that [`for_each`] visits after the one at a position, and its own position.
#[inline]
pub fn entry_after(table: Table, position: usize) -> Option<([Value; 2], usize)> {
    let (mut node, way, visited) = (root(table), position % (1 << WAY_BITS), position >> WAY_BITS);
    // The nearest subtree to the right of the way, with the way to it and the shift of the digit below it.
    let (mut shift, mut right) = (0, None);
    loop {
        let (children, digit) = (node.parts().1, (way >> shift) % (1 << DIGIT_BITS));
        if let Some(&child) = children.get(digit) {
            right = Some((Node(child), (way % (1 << shift)) | ((digit + 1) << shift), shift + DIGIT_BITS));
        }
        let Some(index) = digit.checked_sub(1) else { break };
        (node, shift) = (Node(*children.get(index)?), shift + DIGIT_BITS);
    }
    if let Some(&entry) = node.parts().0.get(visited) {
        return Some((entry, (visited + 1) << WAY_BITS | way));
    }
    let (mut node, mut way, mut shift) = right?;
    while node.parts().0.is_empty() {
        (node, way, shift) = (Node(node.parts().1[0]), way | 1 << shift, shift + DIGIT_BITS);
    }
    Some((node.parts().0[0], 1 << WAY_BITS | way))
}

/// Compares node by node, which hashes no key and skips all that the tables share.
pub fn same_entries(a: Table, b: Table, same: &mut impl FnMut(Value, Value) -> bool) -> bool {
    fn same_nodes(keys: Keys, a: Node, b: Node, same: &mut impl FnMut(Value, Value) -> bool) -> bool {
        if a == b {
            return true;
        }
        let ((entries, children), (other_entries, other_children)) = (a.parts(), b.parts());
        if a.bitmaps() != b.bitmaps() || entries.len() != other_entries.len() {
            return false;
        }
        if a.bitmaps() == 0 {
            return entries
                .iter()
                .all(|&[key, value]| b.search(keys, key).is_some_and(|word| same(value, b.0.field(word + 1))));
        }
        entries.iter().zip(other_entries).all(|(a, b)| keys.same(a[0], b[0]) && same(a[1], b[1]))
            && children.iter().zip(other_children).all(|(&a, &b)| same_nodes(keys, Node(a), Node(b), same))
    }
    same_nodes(a.keys(), root(a), root(b), same)
}
