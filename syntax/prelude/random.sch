;; Pseudo-random numbers, with Racket's sequence for a seed.

(define current-pseudo-random-generator
  (make-parameter (make-pseudo-random-generator)
                  (λ (generator)
                    (%expect 'current-pseudo-random-generator [generator pseudo-random-generator?])
                    generator)))

(define (%current-generator)
  (let ([generator (current-pseudo-random-generator)])
    (%known (pseudo-random-generator? generator) generator)))

(define-inline (random-seed seed)
  (%expect 'random-seed [seed "(integer-in 0 (sub1 (expt 2 31)))" (and (natural? seed) (<= seed 2147483647))])
  (%seed-generator! (%current-generator) seed))

(define-inline random
  (case-lambda
    [() (%random-fraction (%current-generator))]
    [(limit)
     (if (pseudo-random-generator? limit)
         (%random-fraction limit)
         (%random-index limit (%current-generator)))]
    [(start end)
     (if (pseudo-random-generator? end)
         (%random-index start end)
         (random start end (%current-generator)))]
    [(start end generator)
     (%expect 'random [start exact-integer?] [end exact-integer?])
     (%require "an end above the start" (< start end)
               "random: contract violation\n  expected: (>/c ~a)\n  given: ~a" start end)
     (+ start (%random-index (- end start) generator))]))

(define-inline (%random-fraction generator)
  (let ([fraction (%random-float generator)])
    (%known (< 0.0 fraction 1.0) fraction)))

(define-inline (%random-index limit generator)
  (%expect 'random [limit "(or/c (integer-in 1 4294967087) pseudo-random-generator?)"
                          (and (exact-integer? limit) (<= 1 limit 4294967087))])
  (%random-below limit generator))

(define-inline (flrandom generator) (%random-fraction generator))

(define-inline (shuffle items)
  (%expect 'shuffle [items list?])
  (if (pair? items)
      (let ([slots (list->vector items)])
        (let loop ([index 0])
          (when (< index (vector-length slots))
            (let* ([other (%random-below (+ index 1) (%current-generator))]
                   [item (vector-ref slots index)])
              (vector-set! slots index (vector-ref slots other))
              (vector-set! slots other item)
              (loop (+ index 1)))))
        (%as-long-as items (vector->list slots)))
      '()))

;; Draws once for each element after the first, as Racket does, which keeps to its sequence.
(define-inline (random-ref items [generator (%current-generator)])
  (let ([items (sequence->list items)])
    (%expect 'random-ref [items "non-empty sequence" (pair? items)])
    (let loop ([chosen (car items)] [rest (cdr items)] [count 2])
      (if (pair? rest)
          (loop (if (eq? (%random-index count generator) 0) (car rest) chosen) (cdr rest) (+ count 1))
          chosen))))
