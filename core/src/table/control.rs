//! Procedures, contracts, errors and multiple values.

use super::Requirement::*;
use super::Yield::*;
use super::*;
use crate::Property;

const fn reflection(name: &'static str, question: Reflection) -> Primitive {
    intrinsic(name, 1, Op::Reflect(question), Of(Kind::Boolean))
}

pub(super) static ROWS: &[Primitive] = &[
    test("procedure?", Kind::Procedure),
    runtime("procedure-arity-mask", Runtime::ArityMask, Of(Kind::ExactInteger)).checks(&[Is(0, Kind::Procedure)]),
    runtime("procedure-arity-includes?", Runtime::ArityIncludes, Of(Kind::Boolean))
        .checks(&[Is(0, Kind::Procedure), Is(1, Kind::Natural)]),
    runtime(
        "%procedure-keywords",
        Runtime::ProcedureKeywords,
        Pair(&List(&Of(Kind::Keyword)), &List(&Of(Kind::Keyword))),
    )
    .checks(&[Is(0, Kind::Procedure)])
    .who("procedure-keywords"),
    runtime("object-name", Runtime::ObjectName, Either(&Of(Kind::Symbol), &Of(Kind::False))),
    runtime("struct-predicate-procedure?", Runtime::IsStructPredicate, Of(Kind::Boolean)),
    intrinsic("%wrap", 3, Op::Wrap, ByRule),
    intrinsic("%wrapped", 1, Op::Wrapped, ByRule),
    intrinsic("%wrapper-checks", 1, Op::WrapperChecks, ByRule),
    intrinsic("%immediate-mark", 0, Op::ImmediateMark, ByRule).effect(Effect::Reads),
    intrinsic("%delimit", 1, Op::Delimit, ByRule).effect(Effect::World),
    intrinsic("%suspend", 1, Op::Suspend, ByRule).effect(Effect::World),
    intrinsic("%resume", 1, Op::Resume, ByRule).effect(Effect::World),
    reflection("contract?", Reflection::IsContract),
    reflection("flat-contract?", Reflection::Has(Property::Flat)),
    reflection("chaperone-contract?", Reflection::Has(Property::Chaperone)),
    reflection("list-contract?", Reflection::Has(Property::List)),
    intrinsic("%contract-name", 1, Op::Reflect(Reflection::Name), ByRule),
    intrinsic("%attached", 1, Op::Reflect(Reflection::Attached), ByRule),
    intrinsic("%below", 1, Op::Reflect(Reflection::Below), ByRule),
    intrinsic("raise", 1, Op::Raise, Nothing).effect(Effect::World),
    intrinsic("%place", 0, Op::Place, Either(&Of(Kind::String), &Of(Kind::False))),
    intrinsic("%list->values", 1, Op::ListToValues, ByRule).checks(&[Is(0, Kind::List)]),
];
