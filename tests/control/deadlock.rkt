#lang racket
;; expect: error deadlock: every thread is waiting
;; racket: no
;; Racket waits for ever. The timer of a thread that was killed wakes nobody.
(define lock (make-semaphore))
(kill-thread (let ([sleeper (thread (λ () (sleep 1000)))]) (sleep 0) sleeper))
(displayln "waiting")
(thread-wait (thread (λ () (semaphore-wait lock))))
;;> waiting
