#lang racket
;; Arguments at the edges of what a function takes, where a simple definition gives another answer than Racket's.
(require "lib/probe.rkt")

(define huge (expt 10 400))
(define odd-parts '(0.0 -0.0 800.0 +inf.0 -inf.0 +nan.0))
(define (complex f) (λ (x y) (f (make-rectangular x y))))

(probe (sinh cosh tanh) (list 0 -0.0 1e-17 -1e-5 0.1 1/10 0.3 -0.7 2 25.0 huge (/ huge) +inf.0 +nan.0 +i 0.5-2.0i))
(probe ((complex exp) (complex sinh) (complex cosh) (complex tanh) (complex sin) (complex cos)) odd-parts odd-parts)
(probe ((complex sqrt) (complex asin) (complex acos) (complex tan)) odd-parts '(+inf.0 -inf.0))
(define exact-sides (list 1 2 1/3 -5/2 huge (* -10 huge) (/ huge) (/ -1/10 huge)))
(probe (atan) exact-sides (cons 0 exact-sides))

(define (with-places x places) (~r x #:precision places))
(probe (with-places) (list 0.1 2.675 0.999 -1e-7 123456.789 1e22 1/3 0.5 1.005) '(0 2 (= 3) 17 20 30))
(try (~r 1234.5 #:base 2 #:notation 'exponential) (~r 0.1 #:precision 20 #:notation 'exponential))

(probe (dict-remove) '(((a . 1) (b . 2) (a . 3)) ()) '(a b c))
(probe/values (path-replace-extension path-add-extension) '("a/" "d/a.b//" "a.b.c" ".a" "a." "/" "d/.." ".") '(".x" #""))
(probe (sequence? sequence->list sequence-length) (list (mcons 1 (mcons 2 '()))))

(define (among choice value) (contract-first-order-passes? (one-of/c 'a choice) value))
(probe/values (among) (list (void) 1 '() "a") (list 'a (void) 1 'b))

(define-syntax-rule (streams form ...) (try (stream->list form) ...))
(streams (for/stream ([i (in-naturals)] #:break (> i 2)) i) (for/stream ([i 9] #:final (= i 2)) i)
         (for*/stream ([i 3] #:final (= i 1) [j 2]) (list i j)) (for*/stream ([i 3] [j 3] #:break (= i j 1)) (list i j))
         (for/stream ([i 5] #:final (= i 2) #:when (odd? i)) i) (for/stream ([i 9]) (define j (* i i)) #:break (> j 5) j)
         (for/stream ([i 9]) #:final (= i 1) i) (for/stream ([i 3] #:do [(define j (- i))] [k (list j)]) k)
         (for/stream ([(key value) (hash 1 2)] [i (in-naturals)]) (list key value i)) (for/stream () 1)
         (for/stream ([i 100000] #:unless (< i 99999)) i))
(let ([items (for/stream ([i 3] #:when (display "w")) (display "b") i)])
  (display "made")
  (stream-first (stream-rest items)))
