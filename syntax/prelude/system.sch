;; The process and the clock.

(define current-command-line-arguments
  (make-parameter (list->vector (%command-line-arguments))
                  (λ (arguments) (list->vector (%checked-arguments arguments)))))

(define (%checked-arguments arguments)
  (define (refuse) (%wrong-argument 'current-command-line-arguments "(vectorof string?)" arguments #f))
  (if (vector? arguments)
      (for/list ([argument (in-vector arguments)])
        (if (string? argument) (string->immutable-string argument) (refuse)))
      (refuse)))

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
