//! Running an operator: its checks, its effects, and its result.

use scvc_core::table::{Comparison, Implementation, Kind, Op, Primitive, Requirement, Runtime};
use scvc_core::{Operator, SiteId, StructRole};

use crate::CheckId;
use crate::domain::{AbstractValue, Kinds, Member, Range};
use crate::engine::Engine;
use crate::engine::heap::{Constructor, Outcomes, Path, Question, Value, booleans};
use crate::engine::numbers::Sum;
use crate::solver::Relation;

impl Engine<'_> {
    pub fn operate(&mut self, path: Path, site: SiteId, operator: Operator, operands: &[Value]) -> Outcomes {
        match operator {
            Operator::Primitive(row) => {
                let mut checks = row.checks.iter().enumerate();
                let passed = checks.try_fold(path, |path, (index, &requirement)| {
                    self.require(path, CheckId::Primitive(site, index), row, requirement, operands)
                });
                passed.map(|path| self.primitive(path, row, operands)).unwrap_or_default()
            }
            Operator::IsInstance(kind) => booleans(self.test_instance(path, operands[0], kind)),
            Operator::Construct(kind) => {
                let mut path = path;
                let instance = self.make_instance(&mut path, kind, operands);
                vec![(path, instance)]
            }
            Operator::GetField(kind, _) if self.program[kind].role == StructRole::Interface => {
                vec![self.access_foreign_field(path, operator, operands)]
            }
            Operator::GetField(kind, index) | Operator::SetField(kind, index) => {
                let paths = self.test_instance(path, operands[0], kind);
                let passed = self.check(CheckId::Primitive(site, 0), paths, operands[0]);
                let [own, foreign] = passed.map_or([None, None], |path| self.split(path, operands[0], Kinds::STRUCT));
                let foreign = foreign.map(|path| self.access_foreign_field(path, operator, operands));
                let outcome = own.and_then(|mut path| {
                    self.pass_field_chaperone(&mut path, operands[0], (kind, index));
                    self.uphold_invariant(&mut path, operands[0], (kind, index), operands.get(1).copied())?;
                    let field = self.part(&mut path, operands[0], index)?;
                    let result = match operands.get(1) {
                        Some(&value) => self.assign(&mut path, field, Sum::default(), value),
                        None if self.outline.is_boxed(self.program, kind, index) => {
                            self.read_element(&mut path, field, Sum::default())?
                        }
                        None => field,
                    };
                    Some((path, result))
                });
                outcome.into_iter().chain(foreign).collect()
            }
        }
    }

    /// The path on which a predicate without checks holds, and that on which it does not.
    pub fn test_operator(&mut self, path: Path, operator: Operator, value: Value) -> [Option<Path>; 2] {
        match operator {
            Operator::IsInstance(kind) => self.test_instance(path, value, kind),
            Operator::Primitive(row) if let Implementation::Test(kind) = row.implementation => {
                self.test_kind(path, value, kind)
            }
            _ => [Some(path.clone()), Some(path)],
        }
    }

    pub fn assign(&mut self, path: &mut Path, container: Value, index: Sum, value: Value) -> Value {
        self.write_element(path, container, index, value);
        Value::VOID
    }

    /// Makes one check of a row, and gives the path on which it passes.
    fn require(
        &mut self,
        path: Path,
        check: CheckId,
        row: &Primitive,
        requirement: Requirement,
        operands: &[Value],
    ) -> Option<Path> {
        match requirement {
            Requirement::Is(index, kind) => {
                if kind == Kind::MutableString {
                    self.may_alter(self.kinds(&path, operands[index]));
                }
                let paths = self.test_kind(path, operands[index], kind);
                self.check(check, paths, operands[index])
            }
            Requirement::Index(whole, index) => {
                self.note_thresholds(&path, &[operands[whole]]);
                let (at, size) = (self.sum_of(&path, operands[index]), self.size_of(&path, operands[whole]));
                // The size of an improper list counts more than its pairs.
                let is_improper = self.kinds(&path, operands[whole]).contains(Kinds::PAIR)
                    && self.test_list(path.clone(), operands[whole])[1].is_some();
                let [yes, no] = self.compare_sums(path.clone(), &at, Relation::AboveZero, &size);
                if let Some(failed) = if is_improper { Some(path) } else { no } {
                    self.fail(&failed, check, |engine, path| {
                        engine.doubt_about_index(path, operands[whole], operands[index])
                    });
                }
                yes
            }
            Requirement::Range(whole, start, end) => {
                let [from, to] = [start, end].map(|index| self.sum_of(&path, operands[index]));
                let size = self.size_of(&path, operands[whole]);
                let paths = self.compare_sums(path, &from, Relation::AtLeastZero, &to);
                let path = self.check(check, paths, operands[start])?;
                let paths = self.compare_sums(path, &to, Relation::AtLeastZero, &size);
                self.check(check, paths, operands[end])
            }
            Requirement::Divisor(index) | Requirement::IntegerDivisor(index) => {
                let op = if matches!(requirement, Requirement::Divisor(_)) {
                    Op::Eqv
                } else {
                    Op::Compare(Comparison::Equal)
                };
                let zero = self.integer(0);
                let [is_zero, is_not] = self.test(path, op, &[operands[index], zero]);
                self.check(check, [is_not, is_zero], operands[index])
            }
            Requirement::Own(_) => {
                let doubt = (!self.meets_own_check(&path, row, operands)).then(|| path.clone());
                self.check(check, [Some(path), doubt], operands[operands.len().min(2) - 1])
            }
        }
    }

    fn meets_own_check(&mut self, path: &Path, row: &Primitive, operands: &[Value]) -> bool {
        let text = |index: usize| self.abstraction(path, operands[index]).constant().map(|id| self.constants.text(id));
        match row.implementation {
            Implementation::Runtime(Runtime::IntegerToChar) => {
                let code = self.bounds(path, &self.sum_of(path, operands[0]));
                code.within(Range::between(0.0, 0xD7FF.into()))
                    || code.within(Range::between(0xE000.into(), 0x10_FFFF.into()))
            }
            Implementation::Runtime(Runtime::Format) => text(1)
                .and_then(scvc_scalars::print::format_arity)
                .is_some_and(|count| self.abstraction(path, operands[2]).size() == Range::point(count as f64)),
            Implementation::Runtime(Runtime::NamedColour) => {
                let (names, texts) = (self.abstraction(path, operands[1]), Kinds::SYMBOL | Kinds::STRING);
                let is_colour =
                    |name: Member| scvc_scalars::image::colour::named(self.constants.text(name.id).chars()).is_some();
                names.lists_all(texts) && names.members(texts).all(is_colour)
            }
            _ => false,
        }
    }

    fn primitive(&mut self, mut path: Path, row: &'static Primitive, operands: &[Value]) -> Outcomes {
        self.note_effects(&path, row, operands);
        match row.implementation {
            Implementation::Intrinsic(Op::Delimit) => return self.delimit(path, operands[0]),
            Implementation::Intrinsic(Op::Suspend) => return self.suspend(path, operands[0]),
            Implementation::Intrinsic(Op::Resume) => return self.resume(path, operands[0]).unwrap_or_default(),
            _ => self.run_callbacks(&mut path, row, operands),
        }
        let op = match row.implementation {
            Implementation::Test(kind) => return booleans(self.test_kind(path, operands[0], kind)),
            Implementation::Runtime(Runtime::StringEqual) => Op::Equal,
            Implementation::Runtime(Runtime::ArityIncludes) => {
                return self.arity_includes(path, operands[0], operands[1]);
            }
            Implementation::Intrinsic(Op::Reflect(question)) => return self.reflect(path, question, operands[0]),
            Implementation::Intrinsic(op) => op,
            Implementation::Runtime(Runtime::ObjectName)
                if let Some(names) = self.procedure_names(&mut path, operands[0]) =>
            {
                return self.give(path, names);
            }
            // A client's `prop:object-name` may give anything, and so may its `prop:equal+hash` for true.
            Implementation::Runtime(Runtime::ObjectName) if self.may_hold_client_instance(&mut path, operands[0]) => {
                self.call_unknown_code(&mut path);
                return self.give(path, self.world.anything.clone());
            }
            Implementation::Runtime(Runtime::ArityMask) if let Some(masks) = self.arity_masks(&path, operands[0]) => {
                return self.give(path, masks);
            }
            Implementation::Runtime(Runtime::MakeVector)
                if let Some(size) = self.size_of_record(&path, operands[0]) =>
            {
                let vector =
                    self.make_container(&mut path, Kinds::MUTABLE_VECTOR, self.label(), &vec![operands[1]; size]);
                return vec![(path, vector)];
            }
            _ => {
                let result = match operands.first() {
                    Some(&table) if self.kinds(&path, table).within(Kinds::HASH) => {
                        self.use_table(&mut path, row, operands)
                    }
                    _ => self.result_by_row(&mut path, row, operands),
                };
                return result.map(|result| (path, result)).into_iter().collect();
            }
        };
        let (label, here) = (self.label(), &mut path);
        let result = match (op, operands) {
            (Op::Equal, _) if operands.iter().all(|&operand| self.may_hold_client_instance(here, operand)) => {
                let [yes, no] = self.test(path, op, operands);
                let answer = self.fresh(self.world.anything.only(!Kinds::FALSE));
                return yes.map(|path| (path, answer)).into_iter().chain(booleans([None, no])).collect();
            }
            (Op::Compare(_) | Op::Sign(_) | Op::IsEven | Op::IsOdd | Op::Eq | Op::Eqv | Op::Equal, _)
            | (Op::CompareChars(Comparison::Equal), _) => return booleans(self.test(path, op, operands)),
            (Op::ListToValues, &[list]) => return self.list_to_values(path, list),
            (Op::Float(_), _) => Some(self.fresh(AbstractValue::of(Kinds::FLOAT))),
            (_, &[operand]) if is_arithmetic(op) => return self.unary(path, op, operand),
            (_, &[first, second]) if is_arithmetic(op) => return self.binary(path, op, first, second),
            (Op::Cons, _) => Some(self.construct(here, Constructor::Pair, label, operands)),
            (Op::Car | Op::Cdr, &[pair]) => self.part(here, pair, usize::from(op == Op::Cdr)),
            (Op::MutableCons, _) => Some(self.make_container(here, Kinds::MUTABLE_PAIR, label, operands)),
            (Op::Box, _) => Some(self.make_container(here, Kinds::MUTABLE_BOX, label, operands)),
            (Op::Vector, _) => Some(self.make_container(here, Kinds::MUTABLE_VECTOR, label, operands)),
            (Op::Unbox | Op::MutableCar | Op::MutableCdr, &[container]) => {
                self.read_element(here, container, Sum::constant((op == Op::MutableCdr).into()))
            }
            (Op::SetBox | Op::SetMutableCar | Op::SetMutableCdr, &[container, value]) => {
                Some(self.assign(here, container, Sum::constant((op == Op::SetMutableCdr).into()), value))
            }
            (Op::VectorRef, &[vector, index]) => self.read_element(here, vector, self.sum_of(here, index)),
            (Op::VectorSet, &[vector, index, value]) => {
                Some(self.assign(here, vector, self.sum_of(here, index), value))
            }
            (Op::AsGroups, &[pattern, groups, is_fresh]) => self.as_groups(here, pattern, groups, is_fresh),
            (Op::CharToInteger, &[character]) => Some(self.code_of(here, character)),
            (Op::CompareChars(comparison), &[first, second]) => {
                let [first, second] = [first, second].map(|character| self.code_of(here, character));
                return booleans(self.compare(path, comparison, first, second));
            }
            // The prelude only asks whether it is true, so any plain value can stand for a contract's mark.
            (Op::ImmediateMark, _) => {
                self.run.effects.reads_mark = true;
                Some(self.fresh(self.world.anything.only(!Kinds::ADDRESSED)))
            }
            (Op::Raise, &[value]) => {
                self.raise(here, value);
                None
            }
            _ => self.result_by_row(here, row, operands),
        };
        result.map(|result| (path, result)).into_iter().collect()
    }

    /// The path on which a test holds, and that on which it does not.
    pub fn test(&mut self, path: Path, op: Op, operands: &[Value]) -> [Option<Path>; 2] {
        match op {
            Op::Compare(comparison) => self.compare(path, comparison, operands[0], operands[1]),
            Op::Sign(comparison) => {
                let zero = self.integer(0);
                self.compare(path, comparison, operands[0], zero)
            }
            Op::IsEven => self.split(path, operands[0], Kinds::EVEN | Kinds::EVEN_FLOAT),
            Op::IsOdd => self.split(path, operands[0], Kinds::ODD | Kinds::ODD_FLOAT),
            Op::Eq | Op::Eqv => self.equality(path, op, operands[0], operands[1]),
            _ => self.equality(path, Op::Equal, operands[0], operands[1]),
        }
    }

    /// The code point of a character, under one name along a path.
    fn code_of(&mut self, path: &mut Path, character: Value) -> Value {
        if let Some(code) = path.answer(&Question::Code(character)) {
            return code;
        }
        let abstraction = self.abstraction(path, character);
        let codes = match abstraction.lists_all(Kinds::CHAR) {
            true => {
                abstraction.members(Kinds::CHAR).fold(Range::EMPTY, |all, one| all.join(Range::point(one.id.into())))
            }
            false => Range::between(0.0, u32::from(char::MAX).into()),
        };
        let code = self.fresh(AbstractValue::number(Kinds::EXACT_INTEGER, codes));
        if codes.as_point().is_none() {
            path.remember(Question::Code(character), code);
        }
        code
    }

    fn arity_includes(&mut self, path: Path, procedure: Value, count: Value) -> Outcomes {
        match self.abstraction(&path, count).range().as_integer().and_then(|count| u32::try_from(count).ok()) {
            Some(count) => booleans(self.test_accepts(path, procedure, count as usize)),
            None => self.give(path, AbstractValue::of(Kinds::BOOLEAN)),
        }
    }
}

fn is_arithmetic(op: Op) -> bool {
    use Op::*;
    matches!(
        op,
        Add | Subtract | Multiply | Divide | Negate | Add1 | Sub1 | Quotient | Remainder | Modulo | Abs | Min | Max
    ) || matches!(op, Sqrt | Floor | Ceiling | Round | Truncate | ToInexact | ToExact | BitAnd | BitOr | BitXor | Shift)
}
