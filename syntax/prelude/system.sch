;; The process and the clock.

(define current-command-line-arguments
  (make-parameter (%list->immutable-vector (%command-line-arguments))))

(define-inline (exit [status #t])
  (%exit (if (byte? status) status 0)))

(define (current-milliseconds)
  (exact-floor (current-inexact-milliseconds)))

(define-alias current-inexact-monotonic-milliseconds current-inexact-milliseconds)

(define (current-seconds)
  (quotient (current-milliseconds) 1000))

(define-inline (collect-garbage request) (collect-garbage))

(define-inline (sleep [seconds 0])
  (%expect 'sleep [seconds "(>=/c 0)" (and (real? seconds) (>= seconds 0))])
  (%sleep seconds))
