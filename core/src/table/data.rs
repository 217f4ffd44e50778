//! Equality, lists and containers.

use super::Requirement::*;
use super::Yield::*;
use super::*;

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
    runtime("eq-hash-code", 1, "eq_hash_code", Of(Kind::Fixnum)).hashes(0),
    runtime("equal-hash-code", 1, "equal_hash_code", Of(Kind::Fixnum)).hashes(0),
    intrinsic("cons", 2, Op::Cons, ByRule),
    intrinsic("car", 1, Op::Car, ByRule).checks(&[Is(0, Kind::Pair)]),
    intrinsic("cdr", 1, Op::Cdr, ByRule).checks(&[Is(0, Kind::Pair)]),
    runtime("length", 1, "length", LengthOf(0)).checks(&[Is(0, Kind::List)]),
    runtime("reverse", 1, "reverse", List(&Element(&Operand(0)))).checks(&[Is(0, Kind::List)]).length(Length::Like(0)),
    runtime("append", 2, "append", Appended).checks(&[Is(0, Kind::List)]).length(Length::Sum),
    runtime("list-ref", 2, "list_ref", Element(&Operand(0))).checks(&[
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
    runtime("box-immutable", 1, "box_immutable", New(Kind::Box, &Nothing, &Operand(0))).effect(Effect::Reads),
    intrinsic("unbox", 1, Op::Unbox, Element(&Operand(0))).checks(&[Is(0, Kind::Box)]).effect(Effect::Reads),
    intrinsic("set-box!", 2, Op::SetBox, Of(Kind::Void)).checks(&[Is(0, Kind::MutableBox)]).stores(Nothing, Operand(1)),
    intrinsic("vector", 0, Op::Vector, New(Kind::MutableVector, &Nothing, &Operands))
        .more(More::Any)
        .length(Length::Count)
        .effect(Effect::Reads),
    runtime("make-vector", 2, "make_vector", New(Kind::MutableVector, &Nothing, &Operand(1)))
        .checks(&[Is(0, Kind::Natural)])
        .length(Length::Operand(0))
        .effect(Effect::Reads),
    runtime("list->vector", 1, "list_to_vector", New(Kind::MutableVector, &Nothing, &Element(&Operand(0))))
        .checks(&[Is(0, Kind::List)])
        .length(Length::Like(0))
        .effect(Effect::Reads),
    runtime(
        "%list->immutable-vector",
        1,
        "list_to_immutable_vector",
        New(Kind::Vector, &Nothing, &Element(&Operand(0))),
    )
    .checks(&[Is(0, Kind::List)])
    .length(Length::Like(0))
    .effect(Effect::Reads),
    intrinsic("vector-length", 1, Op::VectorLength, LengthOf(0)).checks(&[Is(0, Kind::Vector)]),
    intrinsic("vector-ref", 2, Op::VectorRef, Element(&Operand(0)))
        .checks(&[Is(0, Kind::Vector), Is(1, Kind::Natural), Index(0, 1)])
        .effect(Effect::Reads),
    intrinsic("vector-set!", 3, Op::VectorSet, Of(Kind::Void))
        .checks(&[Is(0, Kind::MutableVector), Is(1, Kind::Natural), Index(0, 1)])
        .stores(Nothing, Operand(2)),
    runtime("make-hash", 0, "make_hash", New(Kind::MutableHash, &Nothing, &Nothing)).effect(Effect::Reads),
    runtime("hash", 0, "empty_hash", New(Kind::ImmutableHash, &Nothing, &Nothing)),
    runtime("make-hasheqv", 0, "make_hasheqv", New(Kind::MutableHash, &Nothing, &Nothing)).effect(Effect::Reads),
    runtime("hasheqv", 0, "empty_hasheqv", New(Kind::ImmutableHash, &Nothing, &Nothing)),
    runtime("make-hasheq", 0, "make_hasheq", New(Kind::MutableHash, &Nothing, &Nothing)).effect(Effect::Reads),
    runtime("hasheq", 0, "empty_hasheq", New(Kind::ImmutableHash, &Nothing, &Nothing)),
    runtime("%hash-lookup", 2, "hash_lookup", Either(&Element(&Operand(0)), &Of(Kind::Absent)))
        .checks(&[Is(0, Kind::Hash)])
        .who("hash-ref")
        .hashes(1),
    runtime("hash-set!", 3, "hash_insert", Of(Kind::Void))
        .checks(&[Is(0, Kind::MutableHash)])
        .stores(Operand(1), Operand(2)),
    runtime("hash-remove!", 2, "hash_delete", Of(Kind::Void))
        .checks(&[Is(0, Kind::MutableHash)])
        .effect(Effect::Writes),
    runtime("hash-clear!", 1, "hash_delete_all", Of(Kind::Void))
        .checks(&[Is(0, Kind::MutableHash)])
        .effect(Effect::Writes),
    runtime(
        "hash-set",
        3,
        "hash_set",
        New(Kind::ImmutableHash, &Either(&Key(&Operand(0)), &Operand(1)), &Either(&Element(&Operand(0)), &Operand(2))),
    )
    .checks(&[Is(0, Kind::ImmutableHash)])
    .hashes(1),
    runtime("hash-remove", 2, "hash_remove", New(Kind::ImmutableHash, &Key(&Operand(0)), &Element(&Operand(0))))
        .checks(&[Is(0, Kind::ImmutableHash)])
        .hashes(1),
    runtime("hash-count", 1, "hash_count", Between(0, 1 << 48)).checks(&[Is(0, Kind::Hash)]).effect(Effect::Reads),
    runtime("hash->list", 1, "hash_to_list", List(&Pair(&Key(&Operand(0)), &Element(&Operand(0)))))
        .checks(&[Is(0, Kind::Hash)])
        .effect(Effect::Reads),
    runtime("hash-keys", 1, "hash_keys", List(&Key(&Operand(0)))).checks(&[Is(0, Kind::Hash)]).effect(Effect::Reads),
    runtime("%first-key", 1, "first_key", Either(&Key(&Operand(0)), &Of(Kind::Absent)))
        .checks(&[Is(0, Kind::ImmutableHash)])
        .effect(Effect::Reads),
    runtime("hash-equal?", 1, "hash_is_equal", Of(Kind::Boolean)).checks(&[Is(0, Kind::Hash)]),
    runtime("hash-eqv?", 1, "hash_is_eqv", Of(Kind::Boolean)).checks(&[Is(0, Kind::Hash)]),
];
