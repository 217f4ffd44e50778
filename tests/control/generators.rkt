#lang racket
;; expect: output
(require racket/generator racket/control (for-syntax racket/generator))
(define-syntax-rule (try body) (with-handlers ([exn:fail? exn-message] [symbol? values]) body))
(define-syntax-rule (all body) (call-with-values (λ () body) list))

(define echo (generator (a . more) (let loop ([got (cons a more)]) (loop (all (yield got))))))
(list (generator-state echo) (echo 1) (echo) (echo 3 4) (generator-state echo) (generator? echo) (generator? car))
(define short (generator () (yield) (yield 1 2) (yield (generator-state short)) (values 3 4)))
(list (all (short)) (all (short)) (short) (all (short)) (all (short)) (generator-state short) (try (short 1)))
(define broken (generator () (with-handlers ([number? yield]) (yield 0) (raise 1)) (raise 'failed)))
(list (broken) (broken) (try (broken)) (generator-state broken) (try (broken)))
(try (yield 1))

(define (walk tree) (if (list? tree) (for-each walk tree) (yield tree)))
(define (doubled source) (generator () (for ([x (in-producer source 'end)]) (yield (* 2 x))) 'end))
(for/list ([x (in-producer (doubled (doubled (generator () (walk '(1 (2 (3)) 4)) 'end))) 'end)]) x)
(for/list ([(k v) (in-generator #:arity 2 (yield 'a 1) (yield 'b 2))]) (cons k v))
(let ([letters (in-generator (walk '(a (b))))]) (for*/list ([x letters] [y letters]) (list x y)))
(let ([next (infinite-generator (yield 1) (yield 2))]) (for/list ([i 5]) (next)))
(let ([next (sequence->generator "ab")]) (list (next) (next) (next)))
(let ([next (sequence->repeated-generator '(x y))]) (for/list ([i 3]) (next)))

(define wound (generator () (dynamic-wind (λ () (display "in ")) (λ () (yield 1) 2) (λ () (display "out ")))))
(list (wound) (wound))
(define level (make-parameter 0))
(define levels (generator () (yield (level)) (parameterize ([level 'own]) (yield (level)) (yield (level))) (level)))
(list (parameterize ([level 1]) (levels)) (levels) (level) (parameterize ([level 2]) (levels)) (levels))
(reset (list ((generator () (yield (shift k (k 'through)))))))
(let/ec out ((generator () (out 'escaped))))

;; A contract's check of a result waits in the generator too.
(define/contract (ask question) (-> symbol? integer?) (yield question))
(define asker (generator () (+ (ask 'x) (ask 'y))))
(list (asker) (asker 1) (with-handlers ([exn:fail:contract:blame? (λ (e) 'blamed)]) (asker "two")))

(define (descend n) (if (= n 0) 0 (begin (yield n) (+ 1 (descend (- n 1))))))
(for/sum ([n (in-generator (descend 20000))]) n)
(define-syntax (squares stx) #`'#,(for/list ([n (in-generator (for ([i 4]) (yield (* i i))))]) n))
(squares)
;;> '(fresh (1) () (3 4) suspended #t #f)
;;> '(() (1 2) running (3 4) (3 4) done "generator: cannot send a value to a done generator\n  generator: #<procedure:generator>")
;;> '(0 1 failed running "generator: cannot call a running generator\n  generator: #<procedure:generator>")
;;> "yield: must be called in the context of a generator"
;;> '(4 8 12 16)
;;> '((a . 1) (b . 2))
;;> '((a b))
;;> '(1 2 1 2 1)
;;> '(#\a #\b #<void>)
;;> '(x y x)
;;> in out in out '(1 2)
;;> '(1 own 0 own 1)
;;> '(through)
;;> 'escaped
;;> '(x y blamed)
;;> 200010000
;;> '(0 1 4 9)
