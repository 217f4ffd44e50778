//! The paper's `havoc`: all that unknown code can do with a value.

use scvc_core::{Operator, StructId, VarId};

use crate::Model;
use crate::domain::{AbstractValue, Kinds, Predicate, Range};
use crate::engine::Engine;
use crate::engine::contract::Purpose;
use crate::engine::heap::{Address, Constructor, Outcomes, Path, Value};
use crate::engine::run::{Arguments, Effects, Signature, covers};
use crate::engine::tasks::Job;

impl Engine<'_> {
    pub fn escape(&mut self, abstraction: &AbstractValue) {
        self.note_escape(abstraction);
        self.may_alter(abstraction.kinds());
        let now = self.earliest();
        for address in Address::all(abstraction, Kinds::ADDRESSED) {
            let is_foreign =
                matches!(self.store.constructor(address), Constructor::Unknown(_) | Constructor::Deterministic(_));
            if !is_foreign {
                self.trace_escape(address);
            }
            let is_covered =
                |is_direct| self.world.escaped.get(&(address, is_direct)).is_some_and(|&since| since <= now);
            if !(is_foreign || is_covered(false) || is_covered(self.run.is_direct)) {
                self.world.escaped.insert((address, self.run.is_direct), now);
                self.start(Job::Havoc(address));
            }
        }
    }

    /// A procedure that was made on this path is tried here and now, where the relations between what
    /// it holds are known. Those are immutable, so this covers each later call as well.
    pub fn escape_value(&mut self, path: &mut Path, value: Value) {
        let node = self.node(path, value);
        if node.unstored
            && node.abstraction.kinds() == Kinds::PROCEDURE
            && self.run.havocking < self.run.level.havoc_depth
        {
            let (mut later, constructor) =
                (path.clone(), self.store.constructors(&node.abstraction, Kinds::PROCEDURE)[0]);
            later.forget(u64::MAX);
            self.note_escape(&self.abstraction(path, value).clone());
            self.run.havocking += 1;
            self.as_unknown_code(|engine| engine.call_in_every_way(later, value, constructor, None));
            self.run.havocking -= 1;
        } else if node.abstraction.kinds().intersects(Kinds::ADDRESSED | Kinds::NUMERAL) {
            let abstraction = self.generalize(path, value, self.label());
            self.escape(&abstraction);
        }
    }

    /// Runs code on behalf of unknown code, whose every call may then write what this does. Unknown code also gets
    /// the requests that this suspends with.
    fn as_unknown_code(&mut self, action: impl FnOnce(&mut Self)) {
        let (effects, site) = (std::mem::take(&mut self.run.effects), self.run.site);
        action(self);
        let Effects { writes, requests, .. } = std::mem::replace(&mut self.run.effects, effects);
        let requests = self.requests_among(requests);
        self.escape(&requests);
        self.run.site = site;
        let readers = self.world.havoc.add(Effects { writes, ..Effects::default() });
        self.tasks.wake(readers);
    }

    fn escape_results(&mut self, outcomes: Outcomes) {
        for (mut path, result) in outcomes {
            self.escape_value(&mut path, result);
        }
    }

    pub fn run_export(&mut self, variable: VarId) {
        let mut path = Path::default();
        let Some(value) = self.variable(&mut path, variable) else { return };
        let abstraction = self.abstraction(&path, value).clone();
        if !self.world.names_arguments {
            return self.escape(&abstraction);
        }
        self.escape(&abstraction.only(!Kinds::PROCEDURE));
        for (path, constructor) in self.by_constructor(&path, value, Kinds::PROCEDURE) {
            self.as_unknown_code(|engine| engine.call_in_every_way(path, value, constructor, Some(variable)));
        }
    }

    pub fn run_havoc(&mut self, address: Address) {
        let (path, abstraction) = (Path::default(), self.store.abstraction(address));
        self.pass_on_interposition(address);
        self.as_unknown_code(|engine| match engine.store.constructor(address) {
            Constructor::Pair | Constructor::Values(_) => {
                for index in 0..engine.store.cell_count(address) {
                    let part = engine.read_field(address, index).clone();
                    engine.escape(&part);
                }
            }
            Constructor::Sealed(seal) => {
                let (abroad, content) = (engine.sealed_abroad(seal), engine.read_field(address, 0).clone());
                engine.write(engine.store.cell(abroad, 0), &content, false);
            }
            Constructor::Struct(kind) => engine.havoc_instances(address, kind),
            Constructor::Container(..) | Constructor::Guarded { .. } => {
                engine.note_removal(&abstraction);
                for indices in
                    [Some(Range::ALL)].into_iter().chain(abstraction.kinds().within(Kinds::HASH).then_some(None))
                {
                    engine.havoc_contents(&abstraction, indices, true, true);
                }
            }
            Constructor::Contract(..) => {
                let (contract, value) = (engine.fresh(abstraction), engine.fresh(engine.world.anything.clone()));
                // A test wraps nothing, so the later parts of an `and/c` see other values than in a monitor.
                engine.apply_contract(path.clone(), contract, value);
                let outcomes = engine.check_contract(path, Purpose::UNKNOWN, contract, value);
                engine.escape_results(outcomes);
            }
            constructor => {
                let procedure = engine.fresh(abstraction);
                engine.call_in_every_way(path, procedure, constructor, None);
            }
        });
    }

    fn havoc_contents(&mut self, containers: &AbstractValue, indices: Option<Range>, reads: bool, writes: bool) {
        if reads {
            let contents = self.contents(containers, indices);
            self.escape(&contents);
        }
        if writes {
            self.add_contents(containers, indices, &self.world.anything.clone(), false);
        }
    }

    /// Unknown code may hand an instance back, and use those of its fields that it has operators for.
    fn havoc_instances(&mut self, address: Address, kind: StructId) {
        let (abroad, is_rebuilt) = (self.instances_abroad(kind), self.may_be_rebuilt(kind));
        if is_rebuilt {
            self.forget_fields(abroad, kind);
        }
        for index in 0..self.program[kind].fields.len() {
            let contents = self.read_field(address, index).clone();
            self.write(self.store.cell(abroad, index), &contents, false);
            if self.client_has(Operator::GetField, kind, index) {
                let is_boxed = self.outline.is_boxed(self.program, kind, index);
                let held = if is_boxed { self.contents(&contents, Some(Range::ALL)) } else { contents.clone() };
                self.make_interposable(&held);
            }
            let owners = self.program.lineage(kind).take_while(|&owner| index < self.program[owner].fields.len());
            let [reads, writes] = [Operator::GetField, Operator::SetField]
                .map(|operator| is_rebuilt || owners.clone().any(|owner| self.is_usable(operator(owner, index))));
            if self.outline.is_boxed(self.program, kind, index) {
                self.havoc_contents(&contents, Some(Range::ALL), reads, writes);
            } else if reads {
                self.escape(&contents);
            }
        }
    }

    /// Calls a procedure with anything that each of its clauses or cases takes. The functions that
    /// are passed to an `export` get names.
    fn call_in_every_way(&mut self, path: Path, procedure: Value, constructor: Constructor, export: Option<VarId>) {
        let outcomes = self.call_with_anything(path, procedure, constructor, export);
        self.escape_results(outcomes);
    }

    pub fn call_with_anything(
        &mut self,
        path: Path,
        procedure: Value,
        constructor: Constructor,
        export: Option<VarId>,
    ) -> Outcomes {
        if let Constructor::Forwarder(purpose, site) = constructor {
            return self.forward(
                path,
                (purpose, site),
                procedure,
                (None, &Arguments { is_any: true, ..Arguments::default() }),
            );
        }
        if let Constructor::Closure(site) | Constructor::Wrapper(_, site) = constructor {
            self.run.site = site;
        }
        let is_contract = constructor.kind() == Kinds::CONTRACT;
        let signatures = if is_contract { vec![Signature::exactly(1)] } else { self.signatures(constructor) };
        if let Constructor::Wrapper(blame, site) = constructor
            && (self.options.model == Model::Racket || !self.world.is_open)
            && self.accepts_more_than(&path, procedure, &signatures)
        {
            self.blame_for_count(&path, blame, site);
        }
        let call = |(index, signature)| {
            let parameters = self.any_parameters(signature, export);
            self.enter(path.clone(), procedure, constructor, index, parameters)
        };
        signatures.iter().enumerate().flat_map(call).collect()
    }

    /// Whether the procedure inside a wrapper may accept a call that none of its arrows takes.
    fn accepts_more_than(&mut self, path: &Path, wrapper: Value, arrows: &[Signature]) -> bool {
        let mut path = path.clone();
        let Some(inner) = self.part(&mut path, wrapper, 0) else { return false };
        self.store.constructors(self.abstraction(&path, inner), Kinds::CALLABLE | Kinds::STRUCT).into_iter().any(
            |made| match made {
                Constructor::Closure(_) => !self.signatures(made).iter().all(|own| covers(arrows, own)),
                _ => true,
            },
        )
    }

    fn any_parameters(&mut self, signature: &Signature, export: Option<VarId>) -> Vec<Value> {
        let required = (0..signature.fixed()).map(|index| index < signature.required);
        let required = required.chain(signature.keywords.iter().map(|keyword| keyword.1));
        let parameter = |(index, required): (usize, bool)| {
            let abstraction = match export {
                Some(export) => self.anything_named(Predicate::Argument(export, index as u32)),
                None => self.world.anything.clone(),
            };
            self.fresh(if required { abstraction } else { abstraction.join(&AbstractValue::of(Kinds::ABSENT)) })
        };
        let mut parameters: Vec<Value> = required.enumerate().map(parameter).collect();
        parameters.extend(signature.has_rest.then(|| self.any_list()));
        parameters
    }
}
