;; The paper's names.

(define-alias num? number?)
(define-alias int? exact-integer?)
(define-alias bool? boolean?)
(define-alias str? string?)
(define-alias proc? procedure?)
(define-alias str-len string-length)
(define-alias ≥ >=)
(define-alias ≤ <=)
(define-alias arity≥? arity>=?)

(define-inline (true? value) (eq? value #t))
(define-inline (nelistof element) (nelistof element))
(define-inline (=>/c premise conclusion) (=>/c premise conclusion))

(define-inline (%paper:arity=? f count) (= (procedure-arity-mask f) (arithmetic-shift 1 count)))
(define-inline (%paper:arity-includes? f count) (procedure-arity-includes? f count))

;; Whether it takes any number of arguments from `count` on.
(define-inline (arity>=? f count) (= (arithmetic-shift (procedure-arity-mask f) (- count)) -1))
