#lang racket/base
;; expect: output
;; Syntax classes, of this module and of another, and the forms of `syntax/parse/define`.
(require "lib/parse-checks.rkt" syntax/parse/define (for-syntax racket/base "lib/parse-classes.rkt"))

(begin-for-syntax
  (define-syntax-class (between low #:high [high 10])
    #:description (format "a number from ~a to ~a" low high)
    (pattern n:nat #:when (<= low (syntax-e #'n) high)))
  (define-splicing-syntax-class option
    (pattern (~seq key:keyword value:expr))
    (pattern key:keyword #:with value #'#t))
  (define-syntax-class table
    #:auto-nested-attributes
    (pattern (row:binding ...) #:attr whole this-syntax))
  (define-syntax-class greedy #:commit (pattern (a ... b ...)))
  (define-syntax-class strict #:no-delimit-cut (pattern (#:strict ~! _:id))))

(parsed ([a 1] b) [(x:binding ...) #'((x.name x.value) ...)])
(parsed [a 1] [:binding #'(value name)])
(parsed (([a 1]) (b c)) [(t:table ...) #'((t.row.name ... t.whole) ...)])
(parsed (#:a 1 #:b #:c 2) [(o:option ...) #'((o o.value) ...)])
(parsed (3 20) [(a (~var b (between (syntax-e #'a) #:high 20))) #'b.n])
(parsed (3 20) [(a b) #:declare b (between 1) #:role "the size" 'ok])
(parsed (+ 1 (* 2 3)) [e:arithmetic (attribute e.value)])
(parsed (+ 1 (- 2)) [e:arithmetic (attribute e.value)])
(parsed (* 1) #:literal-sets (operators) [(+ _) 'sum] [(times _) 'product])
(parsed (* -) [(a b) (map (literal-set->predicate operators) (list #'a #'b))])
(parsed (if a) #:literal-sets (kernel-literals) [(quote _) 'quote] [(if _) 'if])
(parsed (a b 1 2) #:conventions (names) [(names ... count ...) #'(count ...)])
(parsed (5 6 1) #:local-conventions ([big (between 5)]) [(big ... rest ...) #'(rest ...)])
(parsed (1 2) [g:greedy #:when (pair? (attribute g.b)) 'split] [_ 'committed])
(parsed (#:strict 1) [_:strict 'strict] [_ 'other])

(define-syntax limit 12)
(define-syntax-parser value-of
  [(_ (~var name (static number? "a constant"))) #`'#,(attribute name.value)]
  [(_ _) #''unknown])
(list (value-of limit) (value-of car))

(define-syntax-parse-rule (let/default (b:binding ...) body:expr ...+)
  #:fail-when (check-duplicate-identifier (attribute b.name)) "bound twice"
  (let ([b.name b.value] ...) body ...))
(let/default ([fail 1] cut start) (list fail cut start))

;; The variables of the generated code do not capture the user's.
(parsed (1) [(x) (let ([mine (λ (fail cut start) (syntax-parse #'x [_ (list fail cut start)]))]) (mine 1 2 3))])

(define-simple-macro (swap! a:id b:id) (let ([old a]) (set! a b) (set! b old)))
(let ([old 1] [new 2]) (swap! old new) (list old new))
;;> ((a 1) (b #f))
;;> (1 a)
;;> ((a ((a 1))) (b c (b c)))
;;> (((#:a 1) 1) ((#:b) #t) ((#:c 2) 2))
;;> 20
;;> ?: expected a number from 1 to 10 for the size
;;>   at: 20
;;>   in: (3 20)
;;> 7
;;> +: expected one of these identifiers: `+' or `*'
;;>   at: -
;;>   in: (+ 1 (- 2))
;;>   parsing context: 
;;>    while parsing arithmetic
;;>     term: (- 2)
;;>    while parsing operand
;;>     term: (- 2)
;;>    while parsing arithmetic
;;>     term: (+ 1 (- 2))
;;> product
;;> (#t #f)
;;> if
;;> (1 2)
;;> (1)
;;> committed
;;> ?: expected identifier
;;>   at: 1
;;>   in: (#:strict 1)
;;>   parsing context: 
;;>    while parsing strict
;;>     term: (#:strict 1)
;;> '(12 unknown)
;;> '(1 #f #f)
;;> (1 2 3)
;;> '(2 1)
