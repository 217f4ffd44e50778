;; The process and the clock.

;; A copy, whose strings are immutable.
(define-inline (%checked-arguments arguments)
  (let ([items (and (vector? arguments) (vector->list arguments))])
    (%expect 'current-command-line-arguments [arguments "(vectorof string?)" (%all-strings? items)])
    (%frozen-vector items)))

(define (%frozen-vector strings) (list->vector (map string->immutable-string strings)))

(define %current-command-line-arguments
  (make-parameter (list->vector (%command-line-arguments)) (λ (arguments) (%checked-arguments arguments))))
(define-inline current-command-line-arguments (%checked-parameter %current-command-line-arguments %checked-arguments))

(define-inline (exit [status #t])
  (%exit (if (byte? status) status 0)))

(define (current-milliseconds)
  (let ([now (exact-floor (current-inexact-milliseconds))])
    (%known (< -1000000000000000 now 1000000000000000) now)))

(define-alias current-inexact-monotonic-milliseconds current-inexact-milliseconds)

(define (current-seconds)
  (quotient (current-milliseconds) 1000))

(define-inline (collect-garbage request) (collect-garbage))

(define-inline (sleep [seconds 0])
  (%expect 'sleep [seconds "(>=/c 0)" (and (real? seconds) (>= seconds 0))])
  (%if-uses threads (%pause seconds) (%sleep seconds)))
