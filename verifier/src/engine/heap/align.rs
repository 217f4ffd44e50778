//! Keeping what is known of a struct in line with what is known of the structs and procedures inside it.
//!
//! A call runs on one path for each procedure that the callee may be. If the callee came out of a struct, then on that
//! path the struct is one of those that hold this procedure, and its other fields are those that go with it. That is
//! how a method knows the class of `this`, and how `is-a?` tells which methods an object has.
//!
//! One object can have several addresses, so two sets of them cannot be intersected in general. But a value that has
//! not moved loses an address only when that is shown not to describe it. If a cell lists only such addresses, the
//! value is not in that cell.

use rustc_hash::FxHashSet;

use super::path::Part;
use super::{Address, Path, Value};
use crate::domain::{AbstractValue, Kinds, Member};
use crate::engine::Engine;

/// How many structs may lie between a value and the part that tells about it.
const DEEPEST: usize = 4;

fn is_address(member: Member) -> bool {
    Kinds::ADDRESSED.contains(member.kind())
}

impl Engine<'_> {
    pub(super) fn align_with_parts(&mut self, path: &mut Path, whole: Value) -> Option<()> {
        self.narrow_to_parts(path, whole, DEEPEST)
    }

    fn named_parts(&self, path: &Path, whole: Value) -> Vec<(usize, Part)> {
        let parts = self.node(path, whole).parts.iter().enumerate();
        parts.filter_map(|(index, part)| Some((index, part.clone()?))).collect()
    }

    /// Drops the addresses of a struct that cannot hold its parts.
    fn narrow_to_parts(&mut self, path: &mut Path, whole: Value, depth: usize) -> Option<()> {
        let abstraction = self.abstraction(path, whole);
        if depth == 0 || abstraction.kinds() != Kinds::STRUCT || abstraction.member_count() < 2 {
            return Some(());
        }
        let mut parts = self.named_parts(path, whole);
        for (_, part) in &parts {
            self.narrow_to_parts(path, part.value, depth - 1)?;
        }
        parts.retain(|(_, part)| {
            let now = self.abstraction(path, part.value);
            part.stored.kinds().intersects(Kinds::STRUCT | Kinds::PROCEDURE)
                && (now.member_count() < part.stored.member_count() || now.kinds() != part.stored.kinds())
        });
        if parts.is_empty() {
            return Some(());
        }
        let abstraction = self.abstraction(path, whole).clone();
        let holds_them = |&address: &Address| {
            parts.iter().all(|(index, part)| {
                let contents = self.read_field(address, *index).clone();
                self.may_be_among(path, part.value, &contents)
            })
        };
        let fitting: FxHashSet<Address> = Address::all(&abstraction, Kinds::STRUCT).filter(holds_them).collect();
        if fitting.len() == abstraction.member_count() {
            return Some(());
        }
        self.set_abstraction(path, whole, abstraction.retain(|member| fitting.contains(&Address(member.id))))?;
        self.narrow_to_whole(path, whole, DEEPEST)
    }

    fn may_be_among(&self, path: &Path, value: Value, contents: &AbstractValue) -> bool {
        let (now, first) = (self.node(path, value), &self.origin(value).node.abstraction);
        let is_ruled_out =
            |member| !now.moved && is_address(member) && first.has(member) && !now.abstraction.has(member);
        contents.retain(|member| !is_ruled_out(member)).overlaps(&now.abstraction)
    }

    /// Narrows the parts of a struct to what its remaining addresses hold.
    fn narrow_to_whole(&mut self, path: &mut Path, whole: Value, depth: usize) -> Option<()> {
        let abstraction = self.abstraction(path, whole).clone();
        if depth == 0 || abstraction.kinds() != Kinds::STRUCT {
            return Some(());
        }
        for (index, Part { value, .. }) in self.named_parts(path, whole) {
            let held = self.field_of(&abstraction, index);
            let (now, first) = (self.node(path, value), &self.origin(value).node.abstraction);
            if now.moved || !held.members(Kinds::ADDRESSED).all(|member| first.has(member)) {
                continue;
            }
            let narrowed = now.abstraction.meet(&held).retain(|member| !is_address(member) || held.has(member));
            if narrowed != now.abstraction {
                self.refine(path, value, narrowed)?;
                self.narrow_to_whole(path, value, depth - 1)?;
            }
            self.node_mut(path, whole).parts[index] = Some(Part { value, stored: held });
        }
        Some(())
    }
}
