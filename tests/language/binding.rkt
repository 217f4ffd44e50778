#lang racket
;; expect: output
;; Definitions, functions and the `let` family.
(define ((adder n) m) (+ n m))
((adder 1) 2)
(define (greet name [greeting "Hello"] #:mark [mark (if (equal? greeting "Hi") "!" ".")] . more)
  (list greeting name mark more))
(greet "Ann")
(greet "Ann" "Hi")
(greet #:mark "?" "Ann" "Yo" 1 2)
(apply greet #:mark ";" '("Bo" "Hey" 3))
(keyword-apply greet '(#:mark) '("?") "Cy" '("Hey"))
(define (area #:width w #:height [h w]) (* w h))
(area #:height (begin (display "h") 2) #:width (begin (display "w") 3))
(map (λ (f) (f #:width 4)) (list area))
(define arity (case-lambda [() 'none] [(a) 'one] [(a b . c) (length c)]))
(list (arity) (arity 1) (arity 1 2 3 4))
(define-values (q r) (quotient/remainder 17 5))
(list q r)
(set!-values (q r) (values r q))
(list q r)
(define-values () (values))
(let-values ([(a b) (values 1 2)] [(c) 3] [() (values)]) (list a b c))
(let*-values ([(a b) (values 1 2)] [(a) (+ a b)]) (list a b))
(letrec-values ([(even? odd?) (values (λ (n) (or (= n 0) (odd? (- n 1)))) (λ (n) (and (> n 0) (even? (- n 1)))))])
  (even? 10))
(let* ([x 1] [f (λ () x)] [x 2]) (list x (f)))
(let ([x 1]) (let ([x 2] [y x]) (list x y)))
(let loop ([loop-count 0]) (if (< loop-count 3) (loop (+ loop-count 1)) loop-count))
(let again ([n 2]) (if (= n 0) 'done (let ([old again]) (set! again (λ (n) 'replaced)) (old (- n 1)))))
(local [(define a 1) (struct pt (x)) (define (f) (pt-x (pt a)))] (f))
(let ()
  (define (first-half) (second-half))
  (displayln "between")
  (define (second-half) late)
  (define late 'ready)
  (first-half))
(with-handlers ([exn:fail:contract:variable? (λ (e) 'too-early)]) (letrec ([a (λ () b)] [c (a)] [b 1]) c))
(let ([if list] [define 5]) (if define 2 3))
(let ([x 1]) (list x (begin (set! x 2) x) x))
(values 1 'two)
(call-with-values (λ () (begin0 (values 1 2) (display "after "))) list)
(call-with-values values list)
(map (λ (f) (f 1 2 3)) (list + - list list* vector max < void))
((λ (f) (f + 1 '(2 3))) apply)
(list adder greet arity car map (let ([named (λ () 0)]) named))
;;> 3
;;> '("Hello" "Ann" "." ())
;;> '("Hi" "Ann" "!" ())
;;> '("Yo" "Ann" "?" (1 2))
;;> '("Hey" "Bo" ";" (3))
;;> '("Hey" "Cy" "?" ())
;;> hw6
;;> '(16)
;;> '(none one 2)
;;> '(3 2)
;;> '(2 3)
;;> '(1 2 3)
;;> '(3 2)
;;> #t
;;> '(2 1)
;;> '(2 1)
;;> 3
;;> 'replaced
;;> 1
;;> between
;;> 'ready
;;> 'too-early
;;> '(5 2 3)
;;> '(1 2 2)
;;> 1
;;> 'two
;;> after '(1 2)
;;> '()
;;> '(6 -4 (1 2 3) (1 2 . 3) #(1 2 3) 3 #t #<void>)
;;> 6
;;> '(#<procedure:adder> #<procedure:greet> #<procedure:arity> #<procedure:car> #<procedure:map> #<procedure:named>)
