//! Programs that each grow in one way.

pub struct Shape {
    pub name: &'static str,
    /// A size that a program written by hand may well have.
    pub usual: usize,
    forms: fn(usize) -> String,
}

impl Shape {
    pub fn program(&self, size: usize) -> String {
        format!("#lang racket\n{}\n", (self.forms)(size))
    }
}

const fn shape(name: &'static str, usual: usize, forms: fn(usize) -> String) -> Shape {
    Shape { name, usual, forms }
}

pub const SHAPES: &[Shape] = &[
    shape("keywords", 4, keywords),
    shape("optional-arguments", 4, optional_arguments),
    shape("shared-contracts", 4, shared_contracts),
    shape("shared-arrows", 3, shared_arrows),
    shape("quoted-table", 5000, quoted_table),
    shape("computed-table", 100, computed_table),
    shape("node-types", 20, node_types),
    shape("wide-struct", 10, wide_struct),
    shape("shared-state", 50, shared_state),
    shape("nested-closures", 30, nested_closures),
    shape("mutual-recursion", 100, mutual_recursion),
    shape("local-functions", 30, local_functions),
    shape("long-function", 50, long_function),
    shape("long-match", 30, long_match),
    shape("modules", 20, modules),
    shape("callbacks", 30, callbacks),
    shape("interpreter", 30, interpreter),
    shape("languages", 1, languages),
];

/// The text for each index below `n`, one a line.
fn each(n: usize, text: impl Fn(usize) -> String) -> String {
    (0..n).map(text).collect::<Vec<_>>().join("\n")
}

/// One function with many optional keywords.
fn keywords(n: usize) -> String {
    let (parameters, domains) = (each(n, |i| format!("#:k{i} [k{i} {i}]")), each(n, |i| format!("#:k{i} integer?")));
    let (terms, calls) = (each(n, |i| format!("k{i}")), each(n, |i| format!("(f #:k{i} x)")));
    format!(
        "(define/contract (f {parameters}) (->* () ({domains}) integer?) (+ {terms}))
         (provide f) (define x (read)) {calls}"
    )
}

/// One function with many optional arguments, whose defaults use the ones before.
fn optional_arguments(n: usize) -> String {
    let parameters = each(n, |i| format!("[a{} (if (even? a{i}) a{i} {i})]", i + 1));
    let domains = "integer? ".repeat(n);
    format!(
        "(define/contract (f a0 {parameters}) (->* (integer?) ({domains}) integer?) a{n})
         (provide f) (apply f (read))"
    )
}

/// Each contract uses the one before it twice.
fn shared_contracts(n: usize) -> String {
    let contracts = each(n, |i| format!("(define c{} (or/c #f (cons/c c{i} c{i})))", i + 1));
    format!("(define c0 integer?) {contracts} (define/contract (f x) (-> c{n} any) x) (provide f) (f (read))")
}

/// The same with contracts on functions.
fn shared_arrows(n: usize) -> String {
    let contracts = each(n, |i| format!("(define c{} (-> c{i} c{i}))", i + 1));
    format!(
        "(define c0 integer?) {contracts} (define/contract (f x) c{n} x) (provide f)
         (let loop ([g f]) (if (procedure? g) (loop (g (if (read) values 1))) g))"
    )
}

/// A long constant list of rows.
fn quoted_table(n: usize) -> String {
    let rows = each(n, |i| format!("(k{i} {i} \"s{i}\")"));
    format!("(define table '({rows})) (define (f k) (+ 1 (cadr (assq k table)))) (provide f) (f (read))")
}

/// A long list of rows that are built when the program runs.
fn computed_table(n: usize) -> String {
    let rows = each(n, |i| format!("(item 'k{i} (* {i} scale) (list {i} scale))"));
    format!(
        "(struct item (name price parts)) (define scale (read)) (define table (list {rows}))
         (for/sum ([row table]) (+ (item-price row) (car (item-parts row))))"
    )
}

/// A syntax tree with many kinds of node, under one recursive contract.
fn node_types(n: usize) -> String {
    let child = "(recursive-contract tree/c #:flat)";
    let structs = each(n, |i| format!("(struct n{i} (l r))"));
    let contracts = each(n, |i| format!("(struct/c n{i} {child} {child})"));
    let sums = each(n, |i| format!("[(n{i} l r) (+ (total l) (total r))]"));
    let nodes = each(n, |i| format!("[({i}) (n{i} (grow (- d 1)) 2)]"));
    format!(
        "{structs} (define tree/c (or/c integer? {contracts}))
         (define/contract (total e) (-> tree/c integer?) (match e [(? integer?) e] {sums}))
         (define/contract (grow d) (-> natural? tree/c) (if (= d 0) 1 (case (modulo d {n}) {nodes} [else 0])))
         (provide total grow) (total (grow (read)))"
    )
}

/// A struct with many fields, each of which may be missing, under a contract.
fn wide_struct(n: usize) -> String {
    let (fields, contracts) = (each(n, |i| format!("f{i}")), "(or/c #f integer?) ".repeat(n));
    let (values, terms) = ("(read) ".repeat(n), each(n, |i| format!("(or (record-f{i} r) 0)")));
    format!(
        "(struct record ({fields}))
         (define/contract (total r) (-> (struct/c record {contracts}) integer?) (+ {terms}))
         (total (struct-copy record (record {values}) [f0 1]))"
    )
}

/// Many exports that write one list and one table.
fn shared_state(n: usize) -> String {
    let exports = each(n, |i| {
        format!(
            "(define (f{i} x)
               (set! log (cons (list x {i}) log))
               (hash-set! table x (λ () (+ x {i})))
               (+ (caar log) ((hash-ref table x))))
             (provide (contract-out [f{i} (-> exact-integer? exact-integer?)]))"
        )
    });
    let calls = each(n, |i| format!("(f{i} x)"));
    format!("(define log '()) (define table (make-hash)) {exports} (define x (read)) {calls}")
}

/// A curried function of many arguments.
fn nested_closures(n: usize) -> String {
    let (lambdas, terms) = (each(n, |i| format!("(λ (x{})", i + 1)), each(n, |i| format!("x{i}")));
    format!(
        "(define (f x0) {lambdas} (+ {terms}){}) (provide f)
         (let loop ([g (f (read))]) (if (procedure? g) (loop (g 1)) g))",
        ")".repeat(n)
    )
}

fn cycle_of_functions(n: usize, base: &str) -> String {
    each(n, |i| {
        let (near, far) = ((i + 1) % n, (i * 7 + 3) % n);
        format!(
            "(define (f{i} n l)
               (cond [(<= n 0) {base}] [(even? n) (f{near} (- n 1) (cons {i} l))] [else (f{far} (- n 1) l)]))"
        )
    })
}

/// Many small functions in one cycle of calls.
fn mutual_recursion(n: usize) -> String {
    format!("{} (provide f0) (f0 (read) '(1))", cycle_of_functions(n, "(car l)"))
}

/// The same inside one function, whose argument they all use.
fn local_functions(n: usize) -> String {
    format!("(define (run start) {} (f0 start '(1))) (run (read))", cycle_of_functions(n, "(+ start (car l))"))
}

/// One function of many steps, each with a branch.
fn long_function(n: usize) -> String {
    let steps = each(n, |i| {
        format!("(define x{} (if (< x{i} (vector-ref v {})) (+ x{i} {i}) (quotient x{i} 2)))", i + 1, i % 7)
    });
    format!("(define (f x0 v) {steps} x{n}) (f (read) (read))")
}

/// One `match` with many patterns for lists.
fn long_match(n: usize) -> String {
    let clauses = each(n, |i| format!("[(list 'op{i} a (list b c)) (+ {i} (run a) (run b) (run c))]"));
    format!("(define (run e) (match e [(? number?) e] {clauses})) (run (read))")
}

/// A chain of modules, each of which calls the one before through a contract.
fn modules(n: usize) -> String {
    let modules = each(n, |i| {
        format!(
            "(module m{next} racket (require (submod \"..\" m{i}))
               (define (f{next} g l) (f{i} g (map g l)))
               (provide (contract-out [f{next} (-> (-> real? real?) (listof real?) (listof real?))])))",
            next = i + 1
        )
    });
    format!("(module m0 racket (define (f0 g l) l) (provide f0)) {modules} (require 'm{n}) (f{n} add1 (read))")
}

/// Many handlers in one table, each of which may call any other.
fn callbacks(n: usize) -> String {
    let handlers = each(n, |i| {
        format!("(on! 'e{i} (λ (x) (if (< (unbox x) {i}) (unbox x) (send 'e{} (box (- (unbox x) 1))))))", (i + 1) % n)
    });
    format!(
        "(define handlers (make-hasheq))
         (define/contract (on! event handler) (-> symbol? (-> box? real?) void?) (hash-set! handlers event handler))
         (define (send event x) ((hash-ref handlers event) x))
         {handlers} (send (read) (box (read)))"
    )
}

/// A language whose forms become closures, so that each kind of node can call every other.
fn interpreter(n: usize) -> String {
    const BODIES: [&str; 6] = [
        "(if (a env) (b env) (c env))",
        "((a env) (b env))",
        "(λ (x) (a (vector env x)))",
        "((a env) (b env) (c env))",
        "(λ (x y) (b (vector env x y)))",
        "(vector-set! env 1 (a env))",
    ];
    let nodes = each(n, |i| format!("(define (node{i} a b c) (λ (env) {}))", BODIES[i % BODIES.len()]));
    let cases = each(n, |i| format!("[({i}) (node{i} a b c)]"));
    format!(
        "{nodes}
         (define (translate e)
           (cond [(number? e) (λ (env) e)]
                 [(symbol? e) (λ (env) (vector-ref env 1))]
                 [else (define-values (a b c) (apply values (map translate (cdr e))))
                       (case (car e) {cases} [else (λ (env) (+ (a env) (b env)))])]))
         ((translate (read)) (vector #f 1))"
    )
}

/// Copies of an interpreter of nearly a thousand lines, from its scanner to its library.
fn languages(n: usize) -> String {
    let forms = include_str!("../interpreter.rkt").trim_start_matches("#lang racket");
    each(n, |i| format!("(module language{i} racket {forms})\n(require 'language{i})"))
}
