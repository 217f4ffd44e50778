#lang racket
;; expect: output
;; Continuations that are entered again, with winds, handlers and parameters, and the prompt around each form.
(define again #f)
(define turns 0)
(+ 1 (call/cc (λ (k) (set! again k) 1)))
(set! turns (+ turns 1))
(when (< turns 3) (again 10))
(define reassigned (let/cc k (set! again k) 'first))
(set! reassigned 'changed)
(again 'second)
reassigned

;; Runs `body` with a continuation, and enters that again with each of `values`.
(define (replay body . values)
  (let* ([saved #f] [seen '()] [result (body (λ () (let/cc k (set! saved k) 0)))])
    (set! seen (cons result seen))
    (cond
      [(null? values) (reverse seen)]
      [else (let ([next (car values)]) (set! values (cdr values)) (saved next))])))

;; What was made before a capture is shared, and what is made after it is new.
(replay (λ (here) (let ([count 0] [cell (box 0)]) (here) (set! count (+ count 1)) (set-box! cell (+ (unbox cell) 2))
                    (list count (unbox cell))))
        1 2)
(apply eq? (replay (λ (here) (let ([before (vector 1)]) (here) before)) 1))
(apply eq? (replay (λ (here) (here) (vector 1)) 1))
(replay (λ (here) (for/list ([i 3]) (if (= i 1) (here) i))) 'a 'b)
(replay (λ (here) (* 1.5 (+ 2.0 (here)))) 1 2.5)
(replay (λ (here) (call-with-values here list)) 1)
(call-with-values (λ () (let/cc k (set! again k) (k 1 2 3))) list)
(replay (λ (here) (with-handlers ([symbol? list]) (let ([x (here)]) (if (symbol? x) (raise x) x)))) 'oops 5)
(replay (λ (here) (let/ec out (when (eq? (here) 'leave) (out 'left)) 'stayed)) 'leave 1)
(define depth (make-parameter 0))
(replay (λ (here) (list (parameterize ([depth 1]) (here) (depth (+ (depth) 1)) (depth)) (depth))) 1 2)

(define (noted name thunk) (dynamic-wind (λ () (printf "<~a" name)) thunk (λ () (printf "~a>" name))))
(noted 'shared (λ () (replay (λ (here) (noted 'a (λ () (noted 'b here)))) 1)))
(let/cc out (set! again out) (noted 'x (λ () (noted 'y (λ () (again 'out))))))
(let/cc k (set! again k) (dynamic-wind void (λ () (k 'abandoned)) (λ () (k 'final))))

;; Capturing costs only what has run since the last capture, and a loop of captures needs no space.
(define (deep n) (if (= n 0) 0 (+ (let/cc k (set! again k) 1) (deep (- n 1)))))
(deep 20000)
(let loop ([n 20000]) (if (= n 0) 'done (call/cc (λ (k) (set! again k) (loop (- n 1))))))
(map continuation? (list again (let/ec k k) car))
(with-handlers ([exn:fail:contract:continuation? exn-message]) ((let/ec k k) 1))
;;> 2
;;> 11
;;> 'second
;;> '((1 2) (2 4) (3 6))
;;> #t
;;> #f
;;> '((0 0 2) (0 a 2) (0 b 2))
;;> '(3.0 4.5 6.75)
;;> '((0) (1))
;;> '(1 2 3)
;;> '(0 (oops) 5)
;;> '(stayed left stayed)
;;> '((2 0) (3 0) (4 0))
;;> <shared<a<bb>a><a<bb>a>shared>'(0 1)
;;> <x<yy>x>'out
;;> 'final
;;> 20000
;;> 'done
;;> '(#t #t #f)
;;> "continuation application: attempt to jump into an escape continuation"
