//! Struct types, numbered so that each is followed by its descendants, and their operators.

use scvc_core::{Program, SiteId, StructId, StructRole};

use super::Lowering;
use crate::ir::*;

/// Fills in the table of types, and gives the number of each type of the program.
pub fn number(program: &Program, tables: &mut Tables) -> Vec<u16> {
    let ids = (0..program.structs.len() as u32).map(StructId);
    let mut children = vec![Vec::new(); program.structs.len()];
    for id in ids.clone() {
        if let Some(parent) = program[id].parent {
            children[parent.index()].push(id);
        }
    }
    let mut numbering = Numbering { program, children: &children, numbers: vec![0; children.len()], types: Vec::new() };
    ids.filter(|&id| program[id].parent.is_none()).for_each(|root| numbering.visit(root, &[]));
    tables.structs = numbering.types;
    tables.predefined_structs = numbering.numbers[..=StructId::SET.index()].to_vec();
    numbering.numbers
}

struct Numbering<'a> {
    program: &'a Program,
    children: &'a [Vec<StructId>],
    numbers: Vec<u16>,
    types: Vec<StructType>,
}

impl Numbering<'_> {
    fn visit(&mut self, id: StructId, inherited: &[(Field, bool)]) {
        let (declared, first) = (&self.program[id], self.types.len() as u16);
        let own = declared.fields.iter().enumerate().skip(inherited.len());
        let own = own.map(|(index, field)| (Layout::Struct(first).field(index), field.mutable));
        let fields: Vec<_> = inherited.iter().copied().chain(own).collect();
        self.numbers[id.index()] = first;
        let family = StructRange { first, end: first };
        self.types.push(StructType {
            name: declared.name.clone(),
            style: declared.style,
            is_carrier: declared.role == StructRole::Carrier,
            family,
            fields: fields.clone(),
        });
        self.children[id.index()].iter().for_each(|&child| self.visit(child, &fields));
        self.types[usize::from(first)].family.end = self.types.len() as u16;
    }
}

impl Lowering<'_> {
    pub fn struct_layout(&self, id: StructId) -> Layout {
        Layout::Struct(self.struct_numbers[id.index()])
    }

    pub fn instance_test(&self, id: StructId) -> Test {
        Test::Instance(self.unit.tables.structs[usize::from(self.struct_numbers[id.index()])].family)
    }

    /// Reads the field, or writes it if there is a second operand.
    pub fn access_field(&mut self, site: SiteId, id: StructId, index: usize, operands: &[Atom]) -> Atom {
        let declared = &self.program[id];
        let accessor = format!("{}-{}", declared.name, declared.fields[index].name);
        let who = if operands.len() == 1 { accessor } else { format!("set-{accessor}!") };
        let failure = self.wrong_argument(site, &who, format!("{}?", declared.name));
        self.check((site, 0), self.instance_test(id), &[operands[0], operands[0]], failure);
        let field = self.unit.tables.field(self.struct_layout(id), index);
        if operands.len() == 1 {
            self.code.load(field, operands[0])
        } else {
            self.code.perform(Operation::Store(field), operands)
        }
    }
}
