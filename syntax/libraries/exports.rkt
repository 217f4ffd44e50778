#lang racket/base
;; Prints exports.txt: what each library that scvc knows exports, by asking Racket.
;; Run it with `make library-exports`.

(require racket/list racket/string)

;; The order matters. A binding's home is the first library that exports it, so a library comes
;; before those that include it. Of two bindings with one name, the first has that name in the prelude.
(define racket-libraries
  '(racket/base racket/bool racket/bytes racket/class racket/cmdline racket/contract/base racket/contract/region
    racket/contract/parametric racket/contract/combinator racket/contract racket/dict racket/file racket/fixnum
    racket/flonum racket/format racket/function racket/future racket/hash racket/include racket/keyword racket/list
    racket/local racket/match racket/math
    racket/path racket/performance-hint racket/port racket/pretty racket/promise racket/random
    racket/sequence racket/set racket/stream racket/string racket/symbol racket/unsafe/ops racket/vector racket
    racket/date racket/generator racket/generic racket/provide racket/provide-syntax racket/provide-transform
    racket/require racket/require-syntax racket/require-transform racket/runtime-path racket/splicing racket/struct
    racket/struct-info racket/stxparam racket/syntax racket/trace racket/undefined racket/control
    racket/syntax-srcloc racket/block racket/async-channel))

(define other-libraries
  '(data/heap data/queue 2htdp/image 2htdp/universe lang/posn json rackunit rackunit/log rackunit/text-ui
    syntax/stx syntax/parse syntax/parse/define syntax/parse/pre syntax/transformer syntax/strip-context
    syntax/macro-testing syntax/kerncase syntax/id-table syntax/for-body syntax/location syntax/define
    compatibility/defmacro compatibility/mlist racket/mpair math/number-theory srfi/1
    mzlib/defmacro mzlib/list mzlib/string))

;; This one cannot be run without a display, so the arities of its functions stay unknown.
(define needs-display '(2htdp/universe))

(define (scheme-twin library)
  (let ([twin (string->symbol (string-replace (symbol->string library) "racket" "scheme" #:all? #f))])
    (and (with-handlers ([exn:fail? (λ (e) #f)]) (module-declared? twin #t)) twin)))

(current-namespace (make-base-empty-namespace))

(define libraries
  (append racket-libraries other-libraries (filter-map scheme-twin (append racket-libraries '(racket/mpair)))))

;; What these export for the code of macros is listed as a further library, such as `racket+1`.
(define with-higher-phases
  '(racket/base racket/match racket/stxparam racket/require-syntax racket/provide-syntax syntax/parse syntax/parse/pre
    syntax/parse/define racket scheme/base scheme))

(define (exported-names library level)
  (module-declared? library #t)
  (define-values (variables macros) (module->exports library))
  (for*/list ([phase (append variables macros)] #:when (eqv? (car phase) level) [export (cdr phase)])
    (car export)))

;; Imports the library under a prefix of its own, and gives the identifier for a name of it.
(define (import library)
  (let ([prefix (string->symbol (format "~a:" library))])
    (namespace-require (if (memq library needs-display)
                           `(for-label (prefix ,prefix ,library))
                           `(prefix ,prefix ,library)))
    (λ (name) (namespace-symbol->identifier (string->symbol (format "~a~a" prefix name))))))

;; The module that defines an identifier, and its name there.
(define (origin identifier level)
  (let ([binding (or (identifier-binding identifier level) (identifier-label-binding identifier))])
    (cons (module-path-index-resolve (first binding)) (second binding))))

;; The words that say how a function can be called. A function with keywords or a contract is
;; exported as a macro, so the only way to tell is to evaluate the name.
(define (signature identifier)
  (let ([value (with-handlers ([exn:fail? void]) (eval identifier))])
    (if (procedure? value) (append (counts (procedure-arity-mask value) 0) (keywords value)) '())))

(define (counts mask count)
  (cond
    [(= mask 0) '()]
    [(= mask -1) (list (format "~a+" count))]
    [(odd? mask) (cons count (counts (arithmetic-shift mask -1) (+ count 1)))]
    [else (counts (arithmetic-shift mask -1) (+ count 1))]))

(define (keywords function)
  (define-values (required accepted) (procedure-keywords function))
  (append (for/list ([keyword required]) (format "!~a" keyword))
          (if accepted (remq* required accepted) '("#:..."))))

;; A binding under one name: its line, and the libraries that export it, the latest first.
(struct export (line [libraries #:mutable]))

(define exports (make-hash))

(namespace-require '(only racket/base #%app #%datum #%top))

;; Gives the name that the exports are listed under, if there are any.
(define (add-exports! library level)
  (define identifier-for (import library))
  (define label (if (= level 0) library (string->symbol (format "~a+~a" library level))))
  (for/last ([name (exported-names library level)])
    (define identifier (identifier-for name))
    (define (new) (export (cons name (if (= level 0) (signature identifier) '())) '()))
    (define found (hash-ref! exports (cons name (origin identifier level)) new))
    (set-export-libraries! found (cons label (export-libraries found)))
    label))

(define labels
  (filter values (for*/list ([level 3] [library (if (= level 0) libraries with-higher-phases)])
                   (add-exports! library level))))

(define (spaced items) (string-join (map (λ (item) (format "~a" item)) items)))

(define (heading group) (reverse (export-libraries (first group))))

(define (rank group)
  (list->string (map (λ (library) (integer->char (index-of labels library))) (heading group))))

(printf "; What the libraries of Racket ~a export. Do not edit: `make library-exports` writes this file.\n" (version))
(printf "; The first heading lists every library. README.md describes the format.\n\n[~a]\n" (spaced labels))
(for ([group (sort (group-by export-libraries (hash-values exports)) string<? #:key rank)])
  (printf "\n[~a]\n" (spaced (heading group)))
  (for ([line (sort (map export-line group) symbol<? #:key first)])
    (displayln (spaced line))))
