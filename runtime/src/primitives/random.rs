//! Pseudo-random generators, as objects that hold the state of one in `scalars`.

use scvc_abi::kind;
use scvc_scalars::random::Generator;

use crate::value::Value;

type Words = [u64; size_of::<Generator>() / 8];

fn with_state<R>(generator: Value, action: impl FnOnce(&mut Generator) -> R) -> R {
    generator.update(|words: &mut [u64]| {
        let words: &mut Words = words.try_into().expect("a generator has its size");
        // SAFETY: a `Generator` is `repr(C)` and made of 64-bit integers, for which all bits are valid.
        action(unsafe { &mut *std::ptr::from_mut(words).cast() })
    })
}

pub fn make_generator() -> Value {
    let generator = Value::object(kind::GENERATOR, &Words::default());
    with_state(generator, |state| *state = Generator::from_clock());
    generator
}

pub fn seed_generator(generator: Value, seed: Value) {
    with_state(generator, |state| *state = Generator::from_seed(seed.to_usize() as u32));
}

pub fn generator_state(generator: Value) -> Value {
    Value::list(with_state(generator, |generator| generator.state()).map(Value::from))
}

pub fn set_generator_state(generator: Value, state: Value) {
    with_state(generator, |generator| generator.set_state(state.elements().map(Value::to_usize)));
}

pub fn random_float(generator: Value) -> Value {
    Value::float(with_state(generator, Generator::next_float))
}

pub fn random_below(limit: Value, generator: Value) -> usize {
    with_state(generator, |state| state.next_below(limit.to_usize() as u64)) as usize
}
