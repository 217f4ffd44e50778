use scvc_scalars::Number;

use super::process::Process;
use super::*;

const X: Unknown = Unknown { number: 0, integer: true };
const Y: Unknown = Unknown { number: 1, integer: true };
const REAL: Unknown = Unknown { number: 2, integer: false };

fn sum(constant: i128, terms: &[(i128, Unknown)]) -> Sum {
    Sum { constant, terms: terms.to_vec() }
}

fn linear(constant: i128, terms: &[(i128, Unknown)], relation: Relation) -> Constraint {
    Constraint::Linear(sum(constant, terms), relation)
}

/// Z3, and whichever of the others is installed.
fn for_each_solver(test: impl Fn(&mut dyn Solver)) {
    let others = [(SolverChoice::Cvc5, "cvc5"), (SolverChoice::Cvc4, "cvc4")];
    let installed = others.into_iter().filter(|(_, tool)| scvc_test_tools::is_installed(tool));
    for choice in [SolverChoice::Z3].into_iter().chain(installed.map(|(choice, _)| choice)) {
        let mut solver = choice.start();
        test(&mut *solver);
        assert_eq!(solver.trouble(), None);
    }
}

#[test]
fn only_reals_lie_between_zero_and_one() {
    let between = |x| [linear(0, &[(1, x)], Relation::AboveZero), linear(1, &[(-1, x)], Relation::AboveZero)];
    for_each_solver(|solver| {
        assert!(solver.refutes(&between(X)));
        assert!(!solver.refutes(&between(REAL)));
        assert!(!solver.refutes(&between(Unknown { integer: false, ..X })));
    });
}

#[test]
fn a_query_is_forgotten() {
    for_each_solver(|solver| {
        assert!(solver.refutes(&[linear(0, &[], Relation::NotZero)]));
        assert!(!solver.refutes(&[linear(0, &[], Relation::AtLeastZero)]));
    });
}

#[test]
fn values_may_be_negative_fractions_or_huge() {
    for_each_solver(|solver| {
        let values = solver.satisfy(&[
            linear(7, &[(1, X)], Relation::Zero),
            linear(-(1 << 100), &[(1, Y)], Relation::Zero),
            linear(0, &[(3, REAL), (-1, X)], Relation::Zero),
        ]);
        let huge = Number::Big("1267650600228229401496703205376".parse().unwrap());
        let fraction = Number::Fraction(Box::new("-7/3".parse().unwrap()));
        assert_eq!(values, Some(vec![(X, Number::Small(-7)), (Y, huge), (REAL, fraction)]));
    });
}

#[test]
fn a_product_is_solved_rightly_or_not_at_all() {
    for_each_solver(|solver| {
        let square = Constraint::Product(Y, sum(0, &[(1, X)]), sum(0, &[(1, X)]));
        let query = [square, linear(-9, &[(1, Y)], Relation::Zero), linear(0, &[(1, X)], Relation::AboveZero)];
        let right = vec![(X, Number::Small(3)), (Y, Number::Small(9))];
        assert!(solver.satisfy(&query).is_none_or(|values| values == right));
        assert!(!solver.refutes(&query));
    });
}

#[test]
fn the_solvers_agree_wherever_they_answer() {
    let mut random = fastrand::Rng::with_seed(0);
    let mut constraint = || {
        let relation = random.choice([Relation::Zero, Relation::NotZero, Relation::AtLeastZero, Relation::AboveZero]);
        let terms = [X, Y, REAL].map(|unknown| (random.i128(-3..=3) * random.i128(0..=1), unknown));
        linear(random.i128(-6..=6), &terms, relation.unwrap())
    };
    let queries: Vec<_> = (0..200).map(|_| [(); 4].map(|()| constraint())).collect();
    let mut z3 = SolverChoice::Z3.start();
    let refuted: Vec<_> = queries.iter().map(|query| z3.refutes(query)).collect();
    assert!(refuted.contains(&true) && refuted.contains(&false));
    let satisfied: Vec<_> = queries.iter().map(|query| z3.satisfy(query).is_some()).collect();
    for_each_solver(|solver| {
        for (index, query) in queries.iter().enumerate() {
            let contradicts = if refuted[index] {
                solver.satisfy(query).is_some()
            } else {
                satisfied[index] && solver.refutes(query)
            };
            assert!(!contradicts, "{query:?}");
        }
    });
}

#[test]
fn the_step_limit_is_for_each_query() {
    let mut solver = SolverChoice::Z3.start();
    for bound in 0..5000 {
        let below = linear(bound, &[(-1, X), (-2, Y)], Relation::AboveZero);
        assert!(solver.refutes(&[below, linear(-bound, &[(1, X), (2, Y)], Relation::AtLeastZero)]));
    }
}

#[test]
fn a_hypothesis_lasts_until_the_next_and_axioms_until_a_fresh_start() {
    use formula::{Formula, Operation, Setting, Sort};
    let node = |operation, operands: &[usize], sort| Formula { operation, operands: operands.to_vec(), sort };
    let formulas = [
        node(Operation::Function(0), &[], Sort::Value),
        node(Operation::Function(1), &[], Sort::Value),
        node(Operation::Function(2), &[0], Sort::Int),
        node(Operation::Function(2), &[1], Sort::Int),
        node(Operation::Sum([(-7).into()].into()), &[], Sort::Int),
        node(Operation::Equal, &[0, 1], Sort::Bool),
        node(Operation::Equal, &[2, 4], Sort::Bool),
        node(Operation::And, &[], Sort::Bool),
        node(Operation::AtMostZero, &[3], Sort::Bool),
        node(Operation::Not, &[8], Sort::Bool),
    ];
    for_each_solver(|solver| {
        let mut ask = |known, setting: Option<(bool, usize, usize)>, goal, wanted| {
            let setting =
                setting.map(|(starts_afresh, axioms, hypothesis)| Setting { starts_afresh, axioms, hypothesis });
            solver.decide(&Question { formulas: &formulas[..known], setting, goal, wanted })
        };
        assert_eq!(ask(9, Some((true, 6, 5)), 8, &[]), Reply::Follows);
        assert_eq!(ask(10, None, 9, &[3, 8]), Reply::CounterModel(vec![(-7).into(), 1.into()]));
        assert_eq!(ask(10, Some((false, 7, 9)), 5, &[2, 5]), Reply::CounterModel(vec![(-7).into(), 0.into()]));
        assert_eq!(ask(9, Some((true, 7, 5)), 8, &[6]), Reply::CounterModel(vec![0.into()]));
    });
}

#[test]
fn a_broken_solver_knows_nothing_and_says_why() {
    let missing = Sessions::new(|_| Process::start("scvc-no-such-solver", &[]));
    let dying = Sessions::new(|_| Process::start("true", &[]));
    let babbling = Sessions::new(|_| Process::start("echo", &["unsatisfactory"]));
    let absurd = [linear(1, &[], Relation::Zero)];
    for (mut solver, why) in [(missing, "not installed"), (dying, "ended"), (babbling, "unexpected reply")] {
        assert!(!solver.refutes(&absurd));
        assert_eq!(solver.satisfy(&[]), None);
        assert!(solver.trouble().unwrap().contains(why));
    }
}
