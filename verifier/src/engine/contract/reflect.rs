//! What a program can ask about contracts, and about the names of procedures.

use scvc_core::table::Reflection;
use scvc_core::{Contract, Name, Property};

use crate::domain::{AbstractValue, Kinds, Predicate};
use crate::engine::Engine;
use crate::engine::heap::{Address, Constructor, Outcomes, Path, Value, booleans};

impl Engine<'_> {
    pub fn reflect(&mut self, path: Path, question: Reflection, value: Value) -> Outcomes {
        let answers = match question {
            Reflection::IsContract => return booleans(self.test_contract(path, value)),
            Reflection::Has(property) => {
                let [contract, other] = self.test_contract(path, value);
                let [yes, no] = contract.map_or([None, None], |path| self.test_property(path, value, property));
                return booleans([yes, self.join_paths(no.into_iter().chain(other).collect())]);
            }
            Reflection::Name => {
                self.note_as_name(&path, value);
                self.any_name()
            }
            Reflection::Attached => {
                self.note_identity(&path, value, Kinds::ADDRESSED);
                let foreign = self.foreign_answers();
                self.read(self.world.contracts).join(&AbstractValue::of(Kinds::FALSE)).join(&foreign)
            }
            // Asking further about an unknown object keeps every wrapper that it could be.
            Reflection::Below => {
                self.note_identity(&path, value, Kinds::ADDRESSED);
                let may_be_made = self.kinds(&path, value).intersects(Kinds::ADDRESSED);
                if may_be_made { self.world.anything.clone() } else { AbstractValue::of(Kinds::FALSE) }
            }
        };
        self.give(path, answers)
    }

    /// Unknown code makes contracts too, and so do those that the engine has lost track of.
    fn foreign_answers(&mut self) -> AbstractValue {
        let is_foreign = self.world.is_open || !self.read(self.world.lost_contracts).is_empty();
        if is_foreign { self.world.anything.clone() } else { AbstractValue::default() }
    }

    /// The name of any contract, or data with such names in it.
    pub(super) fn any_name(&mut self) -> AbstractValue {
        let foreign = self.foreign_answers();
        let names = self.read(self.world.contract_names).join(&foreign).join(&self.world.data);
        let nested = self.store.address(Constructor::Pair, self.label(), 2);
        let any = names.join(&self.store.abstraction(nested));
        (0..2).for_each(|cell| self.write(self.store.cell(nested, cell), &any, false));
        any
    }

    /// Any contract may be the answer to a question about any value, and any name that about any contract.
    pub(super) fn offer_to_reflection(&mut self, path: &mut Path, form: &Contract, contract: Value, parts: &[Value]) {
        parts.iter().for_each(|&part| self.note_as_name(path, part));
        if self.outline.reflects {
            self.put(path, self.world.contracts, contract, self.label());
            if let Name::Operand(slot) = form.meaning.name {
                self.put(path, self.world.contract_names, parts[slot], self.label().part(slot));
            }
        }
    }

    /// A string that serves as a contract is its own name, and can be changed through that.
    fn note_as_name(&mut self, path: &Path, contract: Value) {
        if self.outline.reflects || self.world.is_open {
            self.may_alter(self.kinds(path, contract));
        }
    }

    pub(super) fn test_contract(&mut self, path: Path, value: Value) -> [Option<Path>; 2] {
        self.note_as_name(&path, value);
        let [plain, other] = self.split(path, value, Kinds::LITERAL_CONTRACT | Kinds::CONTRACT);
        let [predicate, no] = other.map_or([None, None], |path| self.test_accepts(path, value, 1));
        [self.join_paths(plain.into_iter().chain(predicate).collect()), no]
    }

    fn property_of(&self, made: Constructor, property: Property) -> Option<bool> {
        match (made, property) {
            (Constructor::Contract(_, properties), _) => properties[property as usize],
            (Constructor::Unknown(_), _) => None,
            (Constructor::Closure(site), Property::List) => {
                let name = self.outline.functions[&site].lambda.name.as_deref();
                Some(name.is_some_and(|name| Property::LIST_PREDICATES.contains(&name)))
            }
            (_, Property::List) => None,
            _ => Some(true),
        }
    }

    /// The kinds of the literal contracts that have a property.
    fn literals_with(property: Property) -> Kinds {
        if property == Property::List { Kinds::NULL } else { !Kinds::CALLABLE }
    }

    /// Whether a contract has a property, if that is known.
    pub(super) fn has_property(&self, path: &Path, contract: Value, property: Property) -> Option<bool> {
        let abstraction = self.abstraction(path, contract);
        if let Some(answer) = abstraction.answer(Predicate::Has(property as u32)) {
            return Some(answer);
        }
        let literals = abstraction.kinds() - Kinds::CALLABLE;
        let made =
            Address::all(abstraction, Kinds::CALLABLE).map(|it| self.property_of(self.store.constructor(it), property));
        let answers = literals.iter().map(|kind| Some(kind.within(Self::literals_with(property)))).chain(made);
        answers.reduce(|first, second| first.filter(|_| first == second)).flatten()
    }

    pub(super) fn test_property(&mut self, path: Path, contract: Value, property: Property) -> [Option<Path>; 2] {
        match self.has_property(&path, contract, property) {
            Some(true) => return [Some(path), None],
            Some(false) => return [None, Some(path)],
            None => {}
        }
        let (abstraction, literals) = (self.abstraction(&path, contract), Self::literals_with(property));
        let [yes, no] = [(true, literals), (false, !literals)].map(|(answer, literals)| {
            let may_answer = |made| self.property_of(made, property) != Some(!answer);
            let fitting = self.store.filter(&abstraction.only(literals | Kinds::CALLABLE), Kinds::CALLABLE, may_answer);
            fitting.marked(Predicate::Has(property as u32), answer)
        });
        self.fork(path, contract, yes, no)
    }

    /// What `object-name` gives, if the value is one of some known functions, however they are wrapped.
    pub fn procedure_names(&mut self, path: &mut Path, procedure: Value) -> Option<AbstractValue> {
        self.kinds(path, procedure).within(Kinds::PROCEDURE).then_some(())?;
        let (mut waiting, mut seen) = (vec![self.generalize(path, procedure, self.label())], Vec::new());
        let mut names = AbstractValue::default();
        while let Some(abstraction) = waiting.pop() {
            for address in Address::all(&abstraction, Kinds::CALLABLE | Kinds::STRUCT) {
                match self.store.constructor(address) {
                    Constructor::Closure(site) => {
                        let name = self.outline.functions[&site].lambda.name.as_deref();
                        names =
                            names.join(&name.map_or(AbstractValue::of(Kinds::FALSE), |name| {
                                self.constants.named(Kinds::SYMBOL, name)
                            }));
                    }
                    Constructor::Wrapper(..) if seen.contains(&address) => {}
                    Constructor::Wrapper(..) => {
                        seen.push(address);
                        waiting.push(self.read_field(address, 0).clone());
                    }
                    _ => return None,
                }
            }
        }
        Some(names)
    }
}
