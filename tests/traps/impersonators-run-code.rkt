#lang racket
;; expect: output
;; Each use of an impersonator runs the program's code, and may give what was never stored.
(define-syntax-rule (attempt action) (with-handlers ([exn:fail:contract? (λ (e) 'fails)]) action))
(struct window (items [at #:mutable]))
(define (current w) (vector-ref (window-items w) (window-at w)))
(define (advance! w) (when (< (add1 (window-at w)) (vector-length (window-items w))) (set-window-at! w (add1 (window-at w)))))
(define view (window (vector 'a 'b) 0))
(advance! view)
(current view)
(attempt (current (impersonate-struct view window-at (λ (self at) (+ at 5)) set-window-at! (λ (self at) at))))

(define share 2)
(define (spend! value) (set! share 0) value)
(define (after use) (set! share 2) (attempt (if (positive? share) (begin (use) (/ 10 share)) 0)))
(define spending (chaperone-struct view window-items (λ (self items) (spend! items))))
(define fixed (chaperone-vector #(1) (λ (v index x) (spend! x)) (λ (v index x) x)))
(list (after (λ () (window-items spending))) (after (λ () (vector-ref fixed 0))))

(define (twice b) (if (number? (unbox b)) (add1 (unbox b)) 0))
(define flaky (let ([seen? #f]) (impersonate-box (box 1) (λ (b x) (begin0 (if seen? 'gone x) (set! seen? #t))) (λ (b x) x))))
(attempt (twice flaky))
(define raw (make-hash))
(define spoiling (impersonate-hash raw (λ (h k) (values k (λ (h k v) v))) (λ (h k v) (values k 'spoilt)) (λ (h k) k) (λ (h k) k)))
(hash-set! spoiling 'one 1)
(attempt (add1 (hash-ref raw 'one 0)))

(define/contract (double n) (-> integer? integer?) (* 2 n))
(attempt ((impersonate-procedure double (λ (n) "n")) 1))
(attempt ((chaperone-procedure double values) 1 2))
(define (same n) n)
(define/contract wrapped (-> integer? integer?) same)
(list (wrapped 1) (chaperone? wrapped) (chaperone-of? same wrapped) (chaperone-of? wrapped same))
;;> 'b
;;> 'fails
;;> '(fails fails)
;;> 'fails
;;> 'fails
;;> 'fails
;;> 'fails
;;> '(1 #t #f #t)
