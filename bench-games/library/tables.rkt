#lang racket
;; Hash tables, sets and their like.
(require "lib/timing.rkt" racket/hash data/queue data/heap)

(time-cases size
            ([numbers (scattered size)]
             [words (map number->string numbers)]
             [names (map string->symbol words)]
             [points (map (λ (n) (list n (+ n 1))) numbers)]
             [pairs (map cons numbers words)]
             [table (make-hash pairs)]
             [fixed (make-immutable-hash pairs)]
             [twin (make-immutable-hash pairs)]
             [by-word (make-hash (map cons words numbers))]
             [by-name (make-hasheq (map cons names numbers))]
             [by-point (make-hash (map cons points numbers))]
             [by-identity (make-hasheq (map cons points numbers))]
             [members (list->set numbers)]
             [others (list->set (map add1 numbers))]
             [changing (list->mutable-set numbers)])
  (make-hash pairs)
  (make-weak-hasheq pairs)
  (make-immutable-hash pairs)
  (each n numbers (hash-ref table n))
  (each n numbers (hash-ref fixed n))
  (each w words (hash-ref by-word w))
  (each s names (hash-ref by-name s))
  (each p points (hash-ref by-point p))
  (each p points (hash-ref by-identity p))
  (each n numbers (hash-set! table n 0))
  (each n numbers (hash-set fixed n 0))
  (each n numbers (hash-remove fixed n))
  (each w words (hash-update! by-word w add1 0))
  (each n numbers (hash-ref! table n 0))
  (each n numbers (hash 1 n 2 n 3 n))
  (each n numbers (make-hash))
  (hash-copy table)
  (hash-copy fixed)
  (hash-keys table)
  (hash-values table)
  (hash-values fixed)
  (hash->list fixed)
  (hash->list fixed #t)
  (hash-keys by-name #t)
  (hash-map table cons)
  (hash-for-each fixed void)
  (hash-union fixed twin #:combine cons)
  (hash-keys-subset? fixed twin)
  (equal? fixed twin)
  (equal-hash-code fixed)
  (for/sum (((k v) (in-hash table))) k)
  (for/sum (((k v) (in-hash fixed))) k)
  (for/sum (((k v) fixed)) k)
  (for/first ((k (in-hash-keys table))) k)
  (for/hash (((k v) fixed)) (values v k))
  (list->set numbers)
  (set->list members)
  (for/sum ((n members)) n)
  (for/sum ((n changing)) n)
  (for/first ((n (in-set members))) n)
  (set-first changing)
  (set-rest members)
  (each n numbers (set-member? members n))
  (each n numbers (set-add! changing n))
  (set-union members others)
  (set-intersect members others)
  (set-subtract members others)
  (set-symmetric-difference members others)
  (subset? members others)
  (set=? members others)
  (set-map members add1)
  (set-copy changing)
  (dict-ref pairs -1 #f)
  (dict-set pairs -1 0)
  (each n numbers (dict-ref table n))
  (dict-keys fixed)
  (for/sum (((k v) (in-dict fixed))) k)
  (for/first (((k v) (in-dict table))) k)
  (let ((q (make-queue))) (each n numbers (enqueue! q n)) (each n numbers (dequeue! q)))
  (let ((h (make-heap <=))) (each n numbers (heap-add! h n)) (each n numbers (heap-remove-min! h))))
