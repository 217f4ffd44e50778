//! What a client does with objects and classes: `send`, `get-field`, `set-field!` and `new`.
//!
//! These are structs of the prelude (`class-objects.sch`), whose fields are found here by their names.

use scvc_core::{Operator, StructId};
use scvc_eval::{Arguments, Container, Machine, Result, Value};

use super::realize::dead_end;
use super::script::{Head, Member, Node, Term};
use super::trial::Trial;

impl<'p> Trial<'p> {
    /// A use of a value, if it is an object or a class.
    pub(super) fn use_members(&self, subject: Node, value: &Value<'p>) -> Option<Node> {
        let hole = || self.add(Term::Hole);
        if self.is_of_library(value, "class") {
            let mut names = self.entries(&self.peek(value, "accepts")?);
            names.retain(|_| self.chance(0.9));
            let parts = [subject].into_iter().chain(names.iter().map(|_| hole())).collect();
            let names = names.into_iter().map(|(name, _)| name).collect();
            return Some(self.add(Term::Form(Head::Member(Member::New(names)), parts)));
        }
        let face = self.peek(value, "face").filter(|_| self.is_of_library(value, "object"))?;
        let [methods, fields] = ["methods", "fields"].map(|name| self.peek(&face, name).map(|it| self.entries(&it)));
        let (methods, fields) = (methods?, fields?);
        let (member, parts) = match self.draw(|random| random.choice(fields)) {
            Some((name, _)) if methods.is_empty() || self.chance(0.25) => {
                (Member::Field(name), [subject].into_iter().chain(self.chance(0.6).then(hole)).collect())
            }
            _ => {
                let (name, method) = self.draw(|random| random.choice(methods))?;
                let (keywords, mut parts) = self.arguments_for(&method);
                *parts.first_mut()? = subject;
                (Member::Send(name, keywords), parts)
            }
        };
        Some(self.add(Term::Form(Head::Member(member), parts)))
    }

    /// The operands start with the object or the class.
    pub(super) fn reach_member(
        &self,
        machine: &mut Machine<'p>,
        member: &Member<'p>,
        mut operands: Vec<Value<'p>>,
    ) -> Result<'p> {
        let (record, name, keywords) = match member {
            Member::New(names) => return self.instantiate(machine, names, &operands),
            Member::Send(name, keywords) => ("methods", name, &keywords[..]),
            Member::Field(name) => ("fields", name, &[][..]),
        };
        let face = self.read(machine, &operands[0], "face")?;
        let record = self.read(machine, &face, record)?;
        let pages = self.fields_of(&record).into_iter();
        let mut pages = pages.filter(|(_, page)| self.peek(page, name).is_some_and(|entry| entry.is_true()));
        let Some((page, _)) = pages.next() else { return dead_end() };
        let page = self.read(machine, &record, page)?;
        let procedure = self.read(machine, &page, name)?;
        let keywords = keywords.iter().copied().zip(operands.split_off(operands.len() - keywords.len())).collect();
        machine.call(&procedure, Arguments { positional: operands, keywords })
    }

    /// Does what `%instantiate` does.
    fn instantiate(&self, machine: &mut Machine<'p>, names: &[&str], operands: &[Value<'p>]) -> Result<'p> {
        let class = &operands[0];
        let mut read = |name| self.read(machine, class, name);
        let face = self.of_library("face", vec![read("interface")?, read("methods")?, read("fields")?])?;
        let (accepts, build, initialise) = (read("accepts")?, read("build")?, read("initialise")?);
        let (Value::Null, Value::Small(depth, _)) = (read("abstract")?, read("depth")?) else { return dead_end() };
        let label = read("object-label")?;
        let layers = Value::cells(Container::Vector, true, vec![false.into(); depth as usize]);
        let object = self.of_library("object", vec![face, layers.clone(), label])?;
        let entry = |name: &str, _| match names.iter().position(|given| *given == name) {
            Some(index) => Value::cons(operands[1 + index].clone(), false.into()),
            None => false.into(),
        };
        let arguments = self.mapped(&accepts, |_, page| self.mapped(&page, entry));
        let mut call = |procedure, positional| machine.call(procedure, Arguments { positional, keywords: Vec::new() });
        call(&build, vec![layers, class.clone()])?;
        call(&initialise, vec![object.clone(), arguments, names.len().into()])?;
        Ok(object)
    }

    fn is_of_library(&self, value: &Value<'p>, name: &str) -> bool {
        kind_of(value).is_some_and(|kind| Some(kind) == self.library_struct(name))
    }

    fn library_struct(&self, name: &str) -> Option<StructId> {
        let index = self.survey.program.structs.iter().position(|kind| kind.predefined && kind.name == name)?;
        Some(StructId(index as u32))
    }

    fn of_library(&self, name: &str, fields: Vec<Value<'p>>) -> Result<'p> {
        self.library_struct(name).map_or_else(dead_end, |kind| Ok(Value::cells(Container::Struct(kind), false, fields)))
    }

    /// The fields of a struct, as they are behind any contract.
    fn fields_of(&self, value: &Value<'p>) -> Vec<(&'p str, Value<'p>)> {
        let Some((kind, cells)) = kind_of(value).zip(value.as_cells()) else { return Vec::new() };
        let names = self.survey.program[kind].fields.iter().map(|field| field.name.as_str());
        names.zip(cells.items.borrow().iter().cloned()).collect()
    }

    fn peek(&self, value: &Value<'p>, name: &str) -> Option<Value<'p>> {
        self.fields_of(value).into_iter().find(|(own, _)| *own == name).map(|(_, field)| field)
    }

    fn read(&self, machine: &mut Machine<'p>, value: &Value<'p>, name: &str) -> Result<'p> {
        let index = self.fields_of(value).iter().position(|(own, _)| *own == name);
        let Some((kind, index)) = kind_of(value).zip(index) else { return dead_end() };
        machine.operate(None, Operator::GetField(kind, index), vec![value.clone()])
    }

    fn mapped(&self, value: &Value<'p>, change: impl Fn(&str, Value<'p>) -> Value<'p>) -> Value<'p> {
        let fields = self.fields_of(value).into_iter().map(|(name, field)| change(name, field)).collect();
        kind_of(value).map_or_else(|| value.clone(), |kind| Value::cells(Container::Struct(kind), false, fields))
    }

    /// The entries of a record that a client can name. Any other key is written as a list.
    fn entries(&self, record: &Value<'p>) -> Vec<(&'p str, Value<'p>)> {
        let all = self.fields_of(record).into_iter().flat_map(|(_, page)| self.fields_of(&page));
        all.filter(|(key, entry)| entry.is_true() && !key.starts_with('(')).collect()
    }
}

fn kind_of(value: &Value) -> Option<StructId> {
    if let Container::Struct(kind) = value.as_cells()?.container { Some(kind) } else { None }
}
