;; Pseudo-random numbers, with Racket's sequence for a seed.

(define-inline (%checked-generator generator)
  (%expect 'current-pseudo-random-generator [generator pseudo-random-generator?])
  generator)

(define %current-pseudo-random-generator
  (make-parameter (make-pseudo-random-generator) (λ (generator) (%checked-generator generator))))
(define-inline current-pseudo-random-generator (%checked-parameter %current-pseudo-random-generator %checked-generator))

(define (%current-generator)
  (let ([generator (current-pseudo-random-generator)])
    (%known (pseudo-random-generator? generator) generator)))

(define-inline (random-seed seed)
  (%expect 'random-seed [seed "(integer-in 0 (sub1 (expt 2 31)))" (and (natural? seed) (<= seed 2147483647))])
  (%seed-generator! (%current-generator) seed))

;; The last three values of each of two recurrences, which may not all be zero.
(define (pseudo-random-generator-vector? state)
  (define (fits? start limit)
    (let ([numbers (vector->list (vector-copy state start (+ start 3)))])
      (and (andmap (λ (number) (and (natural? number) (< number limit))) numbers)
           (not (equal? numbers '(0 0 0))))))
  (and (vector? state) (= (vector-length state) 6) (fits? 0 4294967087) (fits? 3 4294944443)))

(define-inline (%restore-generator! who generator state)
  (%require "pseudo-random-generator-vector?" (pseudo-random-generator-vector? state)
            "~a: not a valid pseudo-random generator state vector ~e" who state)
  (%set-generator-state! generator (vector->list state)))

(define-inline (vector->pseudo-random-generator state)
  (let ([generator (make-pseudo-random-generator)])
    (%restore-generator! 'vector->pseudo-random-generator generator state)
    generator))

(define-inline (vector->pseudo-random-generator! generator state)
  (%expect 'vector->pseudo-random-generator! [generator pseudo-random-generator?])
  (%restore-generator! 'vector->pseudo-random-generator! generator state))

(define-inline (pseudo-random-generator->vector generator)
  (list->vector (%generator-state generator)))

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

(define-inline (random-ref items [generator (%current-generator)])
  (let ([items (sequence->list items)])
    (%expect 'random-ref [items "non-empty sequence" (pair? items)] [generator pseudo-random-generator?])
    (car (%sample items 1 generator #t))))

(define-inline (random-sample items count [generator (%current-generator)] #:replacement? [replacement? #t])
  (%expect 'random-sample [count exact-nonnegative-integer?] [generator pseudo-random-generator?])
  (let ([items (sequence->list items)])
    (%expect 'random-sample [items "a longer sequence" (>= (length items) (if replacement? (min count 1) count))])
    (if (> count 0) (%sample items count generator replacement?) '())))

;; Each later element may take the place of an earlier choice.
(define (%sample items count generator replacement?)
  (let ([chosen (if replacement? (make-vector count (car items)) (list->vector (take items count)))]
        [skipped (if replacement? 1 count)])
    (for ([item (in-list (drop items skipped))] [seen (in-naturals (+ skipped 1))])
      (cond
        [replacement? (for ([slot (in-range count)] #:when (eq? (random seen generator) 0)) (vector-set! chosen slot item))]
        [(< (random seen generator) count) (vector-set! chosen (random count generator) item)]))
    (vector->list chosen)))
