//! The records and module-level variables that hold floats without tags.
//!
//! One qualifies if inference found that every value ever stored there is a float. The collector never looks into it.

use std::ops::Range;

use rustc_hash::FxHashSet;

use crate::ir::*;

pub struct Unboxed {
    layouts: FxHashSet<Layout>,
    pub globals: Vec<GlobalId>,
}

impl Unboxed {
    pub fn of(unit: &Unit) -> Unboxed {
        let tables = &unit.tables;
        let floats = tables.field_types.iter().filter(|(_, known)| known.is(Kinds::FLOAT));
        let cells = floats.map(|(field, _)| field.layout).filter(|layout| matches!(layout, Layout::Cell(_)));
        let layouts = cells.chain(float_structs(tables)).chain([Layout::Packed(Packing::Floats)]).collect();
        // An early read must be able to find the absent value.
        let early = unit.functions.values().flat_map(Function::instructions).filter_map(|next| match next.operation {
            Operation::GetGlobal { global, early: true } => Some(global),
            _ => None,
        });
        let early: FxHashSet<GlobalId> = early.collect();
        let is_float = |global: &GlobalId| tables.global_types.get(global).is_some_and(|known| known.is(Kinds::FLOAT));
        Unboxed { layouts, globals: tables.globals.keys().filter(is_float).filter(|id| !early.contains(id)).collect() }
    }

    /// The form of every field of such a record.
    pub fn in_record(&self, layout: Layout) -> Form {
        if self.layouts.contains(&layout) { Form::Float } else { Form::Word }
    }

    pub fn in_global(&self, global: GlobalId) -> Form {
        if self.globals.binary_search(&global).is_ok() { Form::Float } else { Form::Word }
    }
}

/// Code that reads a field does not know the subtype, so a type qualifies only together with all its relatives.
/// Inference does not follow the predefined types, so nothing is known of their fields.
fn float_structs(tables: &Tables) -> impl Iterator<Item = Layout> {
    let holds_floats = |member: &StructType| {
        let is_float =
            |(field, _): &(Field, bool)| tables.field_types.get(field).is_some_and(|known| known.is(Kinds::FLOAT));
        member.is_plain() && member.fields.iter().all(is_float)
    };
    // Each type comes right before its descendants.
    let root_at = |number: u16| tables.structs.get(usize::from(number));
    let roots = std::iter::successors(root_at(0), move |root| root_at(root.family.end));
    let families = roots.filter(|root| !root.fields.is_empty()).map(|root| root.family.first..root.family.end);
    let qualifies =
        move |family: &Range<u16>| family.clone().all(|number| holds_floats(&tables.structs[usize::from(number)]));
    families.filter(qualifies).flatten().map(Layout::Struct)
}
