//! Equality, lists and containers.

use super::Requirement::*;
use super::Yield::*;
use super::*;

/// Text, and instances that print themselves, each with its mode.
const PIECES: Yield =
    List(&Either(&Of(Kind::MutableString), &Pair(&Carrier, &Either(&Of(Kind::Boolean), &Between(0, 1)))));

const ENTRY: Yield = Pair(&Key(&Operand(0)), &Element(&Operand(0)));

pub(super) static ROWS: &[Primitive] = &[
    test("not", Kind::False),
    test("boolean?", Kind::Boolean),
    test("null?", Kind::Null),
    test("pair?", Kind::Pair),
    test("list?", Kind::List),
    test("vector?", Kind::Vector),
    test("box?", Kind::Box),
    test("mpair?", Kind::MutablePair),
    test("hash?", Kind::Hash),
    test("void?", Kind::Void),
    test("%absent?", Kind::Absent),
    test("%mutable-vector?", Kind::MutableVector),
    test("%mutable-box?", Kind::MutableBox),
    test("%mutable-hash?", Kind::MutableHash),
    intrinsic("eq?", 2, Op::Eq, Of(Kind::Boolean)),
    intrinsic("eqv?", 2, Op::Eqv, Of(Kind::Boolean)),
    intrinsic("equal?", 2, Op::Equal, Of(Kind::Boolean)).effect(Effect::Reads),
    runtime("eq-hash-code", Runtime::EqHashCode, Of(Kind::Fixnum)).hashes(0),
    runtime("equal-hash-code", Runtime::EqualHashCode, Of(Kind::Fixnum)).hashes(0),
    runtime(
        "%paired-numbers",
        Runtime::PairedNumbers,
        Either(&List(&Pair(&Of(Kind::Number), &Of(Kind::Number))), &Of(Kind::False)),
    )
    .effect(Effect::Reads),
    // These serve `prelude/struct-overrides.sch`.
    runtime("%printed-pieces", Runtime::PrintedPieces, Either(&PIECES, &Of(Kind::False)))
        .checks(&[Is(0, Kind::Either(&Kind::String, &Kind::False)), Is(1, Kind::List)])
        .effect(Effect::Reads),
    runtime("%take-shown-values!", Runtime::TakeShownValues, List(&Pair(&Of(Kind::MutableString), &PIECES)))
        .effect(Effect::Writes),
    runtime("%set-message!", Runtime::SetMessage, Of(Kind::Void)).checks(&[Is(1, Kind::String)]).effect(Effect::Writes),
    runtime("%pairs-to-compare", Runtime::PairsToCompare, List(&Pair(&Carrier, &Carrier))).effect(Effect::Reads),
    runtime("%pairs-for-key", Runtime::PairsForKey, List(&Pair(&Carrier, &Carrier))).hashes(1),
    runtime("%link-instances!", Runtime::LinkInstances, Of(Kind::Void))
        .checks(&[Is(0, Kind::List), Is(1, Kind::List)])
        .effect(Effect::Writes),
    runtime("%hashed-instances", Runtime::HashedInstances, List(&Carrier)).hashes(0),
    runtime("%swap-hash-code!", Runtime::SwapHashCode, Of(Kind::Fixnum))
        .checks(&[Is(1, Kind::Fixnum)])
        .effect(Effect::Writes),
    // These serve the compiler's code for contracts, which the verifier never sees.
    runtime("%shows-proxy?", Runtime::ShowsProxy, Of(Kind::Boolean)).effect(Effect::Reads),
    runtime("%shown-parts", Runtime::ShownParts, ByRule).effect(Effect::Reads),
    runtime("%with-parts", Runtime::WithParts, ByRule).checks(&[Is(1, Kind::List)]).effect(Effect::Reads),
    intrinsic("cons", 2, Op::Cons, ByRule),
    intrinsic("car", 1, Op::Car, ByRule).checks(&[Is(0, Kind::Pair)]),
    intrinsic("cdr", 1, Op::Cdr, ByRule).checks(&[Is(0, Kind::Pair)]),
    runtime("length", Runtime::Length, LengthOf(0)).checks(&[Is(0, Kind::List)]),
    runtime("reverse", Runtime::Reverse, List(&Element(&Operand(0))))
        .checks(&[Is(0, Kind::List)])
        .length(Length::Like(0)),
    runtime("append", Runtime::Append, Appended).checks(&[Is(0, Kind::List)]).length(Length::Sum),
    runtime("list-ref", Runtime::ListRef, Element(&Operand(0))).checks(&[
        Is(0, Kind::Either(&Kind::Pair, &Kind::Null)),
        Is(1, Kind::Natural),
        Index(0, 1),
    ]),
    intrinsic("mcons", 2, Op::MutableCons, New(Kind::MutablePair, &Nothing, &Operands)).effect(Effect::Reads),
    intrinsic("mcar", 1, Op::MutableCar, Element(&Operand(0)))
        .checks(&[Is(0, Kind::MutablePair)])
        .effect(Effect::Reads),
    intrinsic("mcdr", 1, Op::MutableCdr, Element(&Operand(0)))
        .checks(&[Is(0, Kind::MutablePair)])
        .effect(Effect::Reads),
    intrinsic("set-mcar!", 2, Op::SetMutableCar, Of(Kind::Void))
        .checks(&[Is(0, Kind::MutablePair)])
        .stores(Nothing, Operand(1)),
    intrinsic("set-mcdr!", 2, Op::SetMutableCdr, Of(Kind::Void))
        .checks(&[Is(0, Kind::MutablePair)])
        .stores(Nothing, Operand(1)),
    intrinsic("box", 1, Op::Box, New(Kind::MutableBox, &Nothing, &Operand(0))).effect(Effect::Reads),
    runtime("box-immutable", Runtime::BoxImmutable, New(Kind::Box, &Nothing, &Operand(0))).effect(Effect::Reads),
    intrinsic("unbox", 1, Op::Unbox, Element(&Operand(0))).checks(&[Is(0, Kind::Box)]).effect(Effect::Reads),
    intrinsic("set-box!", 2, Op::SetBox, Of(Kind::Void)).checks(&[Is(0, Kind::MutableBox)]).stores(Nothing, Operand(1)),
    intrinsic("vector", 0, Op::Vector, New(Kind::MutableVector, &Nothing, &Operands))
        .more(More::Any)
        .length(Length::Count)
        .effect(Effect::Reads),
    runtime("make-vector", Runtime::MakeVector, New(Kind::MutableVector, &Nothing, &Operand(1)))
        .checks(&[Is(0, Kind::Natural)])
        .length(Length::Operand(0))
        .effect(Effect::Reads),
    runtime("list->vector", Runtime::ListToVector, New(Kind::MutableVector, &Nothing, &Element(&Operand(0))))
        .checks(&[Is(0, Kind::List)])
        .length(Length::Like(0))
        .effect(Effect::Reads),
    runtime(
        "%list->immutable-vector",
        Runtime::ListToImmutableVector,
        New(Kind::Vector, &Nothing, &Element(&Operand(0))),
    )
    .checks(&[Is(0, Kind::List)])
    .length(Length::Like(0))
    .effect(Effect::Reads),
    // It looks behind guards, so the prelude gives it only vectors that it has just made.
    runtime("%immutable-copy", Runtime::ImmutableCopy, New(Kind::Vector, &Nothing, &Element(&Operand(0))))
        .checks(&[Is(0, Kind::Vector)])
        .length(Length::Like(0))
        .effect(Effect::Reads),
    intrinsic("vector-length", 1, Op::VectorLength, LengthOf(0)).checks(&[Is(0, Kind::Vector)]),
    intrinsic("vector-ref", 2, Op::VectorRef, Element(&Operand(0)))
        .checks(&[Is(0, Kind::Vector), Is(1, Kind::Natural), Index(0, 1)])
        .effect(Effect::Reads),
    intrinsic("vector-set!", 3, Op::VectorSet, Of(Kind::Void))
        .checks(&[Is(0, Kind::MutableVector), Is(1, Kind::Natural), Index(0, 1)])
        .stores(Nothing, Operand(2)),
    runtime("make-hash", Runtime::MakeHash, New(Kind::MutableHash, &Nothing, &Nothing)).effect(Effect::Reads),
    runtime("hash", Runtime::EmptyHash, New(Kind::ImmutableHash, &Nothing, &Nothing)),
    runtime("make-hasheqv", Runtime::MakeHasheqv, New(Kind::MutableHash, &Nothing, &Nothing)).effect(Effect::Reads),
    runtime("hasheqv", Runtime::EmptyHasheqv, New(Kind::ImmutableHash, &Nothing, &Nothing)),
    runtime("make-hasheq", Runtime::MakeHasheq, New(Kind::MutableHash, &Nothing, &Nothing)).effect(Effect::Reads),
    runtime("hasheq", Runtime::EmptyHasheq, New(Kind::ImmutableHash, &Nothing, &Nothing)),
    runtime("%hash-lookup", Runtime::HashLookup, Either(&Element(&Operand(0)), &Of(Kind::Absent)))
        .checks(&[Is(0, Kind::Hash)])
        .who("hash-ref")
        .hashes(1),
    runtime("hash-set!", Runtime::HashInsert, Of(Kind::Void))
        .checks(&[Is(0, Kind::MutableHash)])
        .stores(Operand(1), Operand(2)),
    runtime("hash-remove!", Runtime::HashDelete, Of(Kind::Void))
        .checks(&[Is(0, Kind::MutableHash)])
        .effect(Effect::Writes),
    runtime("hash-clear!", Runtime::HashDeleteAll, Of(Kind::Void))
        .checks(&[Is(0, Kind::MutableHash)])
        .effect(Effect::Writes),
    runtime(
        "hash-set",
        Runtime::HashSet,
        New(Kind::ImmutableHash, &Either(&Key(&Operand(0)), &Operand(1)), &Either(&Element(&Operand(0)), &Operand(2))),
    )
    .checks(&[Is(0, Kind::ImmutableHash)])
    .hashes(1),
    runtime("hash-remove", Runtime::HashRemove, New(Kind::ImmutableHash, &Key(&Operand(0)), &Element(&Operand(0))))
        .checks(&[Is(0, Kind::ImmutableHash)])
        .hashes(1),
    runtime("hash-count", Runtime::HashCount, Between(0, 1 << 48)).checks(&[Is(0, Kind::Hash)]).effect(Effect::Reads),
    runtime("hash->list", Runtime::HashToList, List(&ENTRY)).checks(&[Is(0, Kind::Hash)]).effect(Effect::Reads),
    runtime("hash-keys", Runtime::HashKeys, List(&Key(&Operand(0)))).checks(&[Is(0, Kind::Hash)]).effect(Effect::Reads),
    // The entry that follows a position, and its own position. The first follows 0.
    runtime("%entry-after", Runtime::EntryAfter, Either(&Pair(&ENTRY, &Between(1, 1 << 59)), &Of(Kind::False)))
        .checks(&[Is(0, Kind::Hash), Is(1, Kind::Natural)])
        .effect(Effect::Reads),
    runtime("hash-equal?", Runtime::HashIsEqual, Of(Kind::Boolean)).checks(&[Is(0, Kind::Hash)]),
    runtime("hash-eqv?", Runtime::HashIsEqv, Of(Kind::Boolean)).checks(&[Is(0, Kind::Hash)]),
    // A retention is given by its index in `Retention::ALL`.
    // A copy of a mutable table's storage. It may give false instead, and does for a proxy or any other value.
    runtime(
        "%plain-copy",
        Runtime::PlainCopy,
        Either(&New(Kind::MutableHash, &Key(&Operand(0)), &Element(&Operand(0))), &Of(Kind::False)),
    )
    .effect(Effect::Reads),
    runtime("%weaken!", Runtime::Weaken, Of(Kind::Void))
        .checks(&[Is(0, Kind::MutableHash), Is(1, Kind::Natural)])
        .effect(Effect::Writes),
    runtime("%hash-retention", Runtime::HashRetention, Between(0, 2))
        .checks(&[Is(0, Kind::Hash)])
        .effect(Effect::Reads),
];
