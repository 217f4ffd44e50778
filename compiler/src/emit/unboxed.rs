//! The records and module-level variables that hold numbers without tags.
//!
//! One qualifies if inference found that every value ever stored there is a float, or for a variable that all have
//! one [`Form`]. The collector never looks into it.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::ir::*;

pub struct Unboxed {
    layouts: FxHashMap<Layout, Form>,
    globals: FxHashMap<GlobalId, Form>,
}

impl Unboxed {
    pub fn of(unit: &Unit) -> Unboxed {
        let tables = &unit.tables;
        let cells = tables.field_types.iter().filter(|(field, _)| matches!(field.layout, Layout::Cell(_)));
        let floats = float_structs(tables).chain([Layout::Packed(Packing::Floats)]).map(|layout| (layout, Form::Float));
        let layouts = cells.map(|(field, known)| (field.layout, known.form())).chain(floats).collect();
        let mut globals: FxHashMap<_, _> = tables.global_types.iter().map(|(&id, known)| (id, known.form())).collect();
        for instruction in unit.functions.values().flat_map(Function::instructions) {
            // An early read must be able to find the absent value.
            if let Operation::GetGlobal { global, early: true } = instruction.operation {
                globals.remove(&global);
            }
        }
        Unboxed { layouts, globals }
    }

    /// The form of every field of such a record.
    pub fn in_record(&self, layout: Layout) -> Form {
        self.layouts.get(&layout).copied().unwrap_or(Form::Word)
    }

    pub fn in_global(&self, global: GlobalId) -> Form {
        self.globals.get(&global).copied().unwrap_or(Form::Word)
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
