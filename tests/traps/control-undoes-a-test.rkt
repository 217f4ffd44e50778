#lang racket
;; expect: output
;; What a test has shown of mutable state is lost wherever the computation may be suspended.
(require racket/generator racket/control)
(define-syntax-rule (attempt action) (with-handlers ([exn:fail:contract? (λ (e) 'fails)]) action))

;; Runs `body`, which calls `here` once, and then enters it again at that call.
(define-syntax-rule (twice here body ...)
  (attempt (reset (define (here) (shift k (k #f) (k #f))) body ...)))

(twice here (let ([n 1]) (here) (begin0 (/ 6 n) (set! n 0))))
(twice here (let ([items (box '(1))]) (when (pair? (unbox items)) (here) (begin0 (car (unbox items)) (set-box! items '())))))
(twice here (let ([table (make-hash)]) (hash-set! table 'a 1) (here) (begin0 (hash-ref table 'a) (hash-clear! table))))
(twice here (let ([at 0] [row (vector 1)]) (for ([i 1]) (here) (vector-ref row at) (set! at (+ at 1)))))
(twice here (let ([text "a"]) (dynamic-wind (λ () (string-length text)) (λ () (set! text 0) (here)) void)))
(let ([level (make-parameter 1)])
  (twice here (parameterize ([level 2]) (here) (begin0 (/ 6 (level)) (level 0)))))

;; A definition that runs again changes a variable that nothing assigns.
(twice here
       (let ([first-round? #t])
         (define (fits? at) (< at size))
         (when (not first-round?) (fits? 0))
         (define size (begin (here) (if first-round? 2 1)))
         (set! first-round? #f)
         (vector-ref (make-vector size) 1)))

(define divisor 1)
(define (after pause) (set! divisor 1) (attempt (if (positive? divisor) (begin (pause) (/ 6 divisor)) 0)))
(define dividing (generator () (after yield)))
(begin (dividing) (set! divisor 0) (dividing))
(after (infinite-generator (set! divisor 0) (yield)))
(after (λ () (thread-wait (thread (λ () (sleep 0) (set! divisor 0))))))

;; The second value that comes back is of another kind.
(attempt (reset (+ 1 (shift k (k 1) (k 'one)))))
(attempt (let ([next (generator () (yield (+ 1 (yield 0))))]) (next) (next 'one)))
(attempt (let ([line (make-channel)]) (thread (λ () (channel-put line 1) (channel-put line 'one))) (+ (channel-get line) (sync line))))

;; This form is left half way, so it has not shown that `subject` is a pair.
(define subject (if (zero? divisor) 5 '(5)))
(define leave #f)
(void (let/cc k (set! leave k)))
(begin0 (leave #f) (car subject))
(attempt (cdr subject))
;;> 'fails
;;> 'fails
;;> 'fails
;;> 'fails
;;> 'fails
;;> 'fails
;;> 'fails
;;> 'fails
;;> 'fails
;;> 'fails
;;> 'fails
;;> 'fails
;;> 'fails
;;> 'fails
